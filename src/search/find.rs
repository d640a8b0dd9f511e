//! `find` and `captures`, once or one after another.

use core::ops::Range;

use super::about::About;
use super::matcher::{Try, Wish, match_at, try_at};
use super::parts::{Captures, Matcher, Seek, Span, Tries};
use super::seek::Seeker;
use crate::base::simd::has_vectors;
use crate::base::walk::{Goal, Slot};
use crate::engine::sieve::Sieve;

/// A sieve reads all of its input, which an anchored pattern only repays if that is short.
const SIFTED_INPUT: usize = 1024;

/// The first match from `at` on.
#[inline]
pub(crate) fn span(plan: &Span, about: &About, bytes: &[u8], at: usize) -> Option<Range<usize>> {
    once(plan, about, bytes, at, &mut Wish::new(&mut [], Goal::Preferred))
}

/// The same, with its groups in `tags` unless that is empty.
#[inline]
pub(crate) fn captures(
    plan: &Captures,
    about: &About,
    bytes: &[u8],
    at: usize,
    tags: &mut [Slot],
) -> Option<Range<usize>> {
    match plan {
        Captures::Along(plan) => {
            once(plan, about, bytes, at, &mut Wish::new(tags, Goal::Preferred))
        }
        Captures::After(plan, matcher) => {
            Some(with_groups(matcher, bytes, span_of(plan, about, bytes, at)?, tags))
        }
    }
}

#[inline(never)]
fn span_of(plan: &Span, about: &About, bytes: &[u8], at: usize) -> Option<Range<usize>> {
    span(plan, about, bytes, at)
}

#[inline]
pub(super) fn once(
    plan: &Span,
    about: &About,
    bytes: &[u8],
    at: usize,
    wish: &mut Wish<'_>,
) -> Option<Range<usize>> {
    let at = about.first_start(bytes, at)?;
    match plan {
        Span::AtStart(sieve, matcher) => at_start(*sieve, matcher, bytes, at, wish),
        Span::AtEnd(reverse) => {
            Some(reverse.walk_back(bytes, at, bytes.len(), wish.goal)?..bytes.len())
        }
        Span::Seek(seek) => seek_once(seek, bytes, at, wish),
    }
}

#[inline]
fn at_start(
    sieve: Option<&Sieve>,
    matcher: &Matcher,
    bytes: &[u8],
    at: usize,
    wish: &mut Wish<'_>,
) -> Option<Range<usize>> {
    if at > 0 || sieve.is_some_and(|sieve| bytes.len() <= SIFTED_INPUT && !sieve.admits(bytes)) {
        return None;
    }
    Some(0..match_at(matcher, bytes, 0, wish, None)?)
}

/// Most single searches fail, so this asks the sieve before it sets up anything.
fn seek_once(seek: &Seek, bytes: &[u8], at: usize, wish: &mut Wish<'_>) -> Option<Range<usize>> {
    #[inline(never)]
    fn go_on(seek: &Seek, bytes: &[u8], at: usize, wish: &mut Wish<'_>) -> Option<Range<usize>> {
        Seeker::new(Some(seek)).find(seek, bytes, at, wish)
    }
    match seek.sieve {
        Some(sieve) if sieve.is_sparse && has_vectors() => {
            let start = sieve.first_start(bytes, at)?;
            match seek.tries {
                Tries::Needless(len) if wish.tags.is_empty() => Some(start..start + len),
                // With no openers to ask, the start is a candidate, and most candidates match.
                Tries::Each(None) | Tries::Strides(None) | Tries::Needless(_) => {
                    match try_at(&seek.matcher, bytes, start, wish) {
                        Try::Match(end) => Some(start..end),
                        Try::Undecided(_) => go_on(seek, bytes, start, wish),
                        _ => go_on(seek, bytes, start + 1, wish),
                    }
                }
                _ => go_on(seek, bytes, start, wish),
            }
        }
        _ => go_on(seek, bytes, at, wish),
    }
}

#[inline]
fn with_groups(
    matcher: &Matcher,
    bytes: &[u8],
    span: Range<usize>,
    tags: &mut [Slot],
) -> Range<usize> {
    if !tags.is_empty() {
        match_at(matcher, bytes, span.start, &mut Wish::new(tags, Goal::Preferred), None);
    }
    span
}

/// Successive matches that do not overlap, in one haystack.
#[derive(Clone)]
pub(crate) struct Spans {
    pub about: &'static About,
    plan: &'static Span,
    /// Reads each match again for its groups.
    after: Option<&'static Matcher>,
    seeker: Seeker,
    /// Where to search from, until there are no more.
    at: Slot,
    last_end: Slot,
}

impl Spans {
    #[inline]
    pub fn new(plan: &'static Span, about: &'static About) -> Self {
        let seeker = Seeker::new(if let Span::Seek(seek) = plan { Some(seek) } else { None });
        Self { about, plan, after: None, seeker, at: Slot::at(0), last_end: Slot::UNSET }
    }

    #[inline]
    pub fn with_groups(plan: &'static Captures, about: &'static About) -> Self {
        match plan {
            Captures::Along(plan) => Self::new(plan, about),
            Captures::After(plan, matcher) => {
                Self { after: Some(matcher), ..Self::new(plan, about) }
            }
        }
    }

    /// `tags` is empty, unless these spans are with groups.
    #[inline]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        loop {
            let at = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
            let along = if self.after.is_some() { &mut [] } else { &mut *tags };
            let wish = &mut Wish::new(along, Goal::Preferred);
            let span = match self.plan {
                Span::Seek(seek) => {
                    self.seeker.find(seek, bytes, self.about.first_start(bytes, at)?, wish)
                }
                plan => anchored(plan, self.about, bytes, at, wish),
            }?;
            // An empty match may not touch the end of the match before it.
            if Slot::at(span.end) == self.last_end {
                self.at = Slot::at(at + 1);
                continue;
            }
            (self.at, self.last_end) = (Slot::at(span.end), Slot::at(span.end));
            return Some(match self.after {
                Some(matcher) => with_groups(matcher, bytes, span, tags),
                None => span,
            });
        }
    }
}

#[inline(never)]
fn anchored(
    plan: &Span,
    about: &About,
    bytes: &[u8],
    at: usize,
    wish: &mut Wish<'_>,
) -> Option<Range<usize>> {
    once(plan, about, bytes, at, wish)
}
