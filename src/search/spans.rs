//! `find` and `captures`, one after another.

use core::ops::Range;

use super::about::About;
use super::find;
use super::matcher::{Wish, match_at};
use super::parts::{Captures, Matcher, Seek, Span};
use super::seek::Seeker;
use crate::base::walk::{Goal, Slot};

/// In a haystack up to this long, setting up a seeker costs more than it could save.
const SHORT_HAYSTACK: usize = 256;

/// Successive matches that do not overlap, in one haystack.
#[derive(Clone)]
pub(crate) struct Spans {
    pub about: &'static About,
    plan: &'static Span,
    /// Reads each match again for its groups.
    after: Option<&'static Matcher>,
    seeker: Option<Seeker>,
    /// Where to search from, until there are no more.
    at: Slot,
    last_end: Slot,
}

impl Spans {
    #[inline]
    pub fn new(plan: &'static Span, about: &'static About) -> Self {
        Self { about, plan, after: None, seeker: None, at: Slot::at(0), last_end: Slot::UNSET }
    }

    #[inline]
    pub fn with_groups(plan: &'static Captures, about: &'static About) -> Self {
        let (plan, after) = match plan {
            Captures::Along(plan) => (plan, None),
            Captures::After(plan, matcher) => (plan, Some(matcher)),
        };
        Self { about, plan, after, seeker: None, at: Slot::at(0), last_end: Slot::UNSET }
    }

    /// `tags` is empty, unless these spans are with groups.
    #[inline]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        loop {
            let at = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
            let wanted = if self.after.is_some() { &mut [] } else { &mut *tags };
            let span = match (self.plan, &mut self.seeker) {
                (Span::Seek(seek), Some(seeker)) if at <= bytes.len() => {
                    seeker.find(seek, bytes, at, &mut Wish::new(wanted, Goal::Preferred))
                }
                (Span::Seek(seek), _)
                    if bytes.len() > SHORT_HAYSTACK
                        || (at > 0 && seek.sieve.is_none_or(|sieve| !sieve.is_sparse)) =>
                {
                    self.start_seeking(seek, bytes, at, wanted)
                }
                (Span::AtStart(..), _) if at > 0 => None,
                (Span::AtStart(None, Matcher::Walker(walk)), _)
                    if self.about.first_start(bytes, 0) == Some(0) =>
                {
                    match_at(
                        &Matcher::Walker(*walk),
                        bytes,
                        0,
                        &mut Wish::new(wanted, Goal::Preferred),
                    )
                    .map(|end| 0..end)
                }
                (plan, _) => find::span(plan, self.about, bytes, at, wanted),
            }?;
            // An empty match may not touch the end of the match before it.
            if Slot::at(span.end) == self.last_end {
                self.at = Slot::at(at + 1);
                continue;
            }
            // From the end of an empty match, a search would find it again.
            let next = span.end + usize::from(span.is_empty());
            (self.at, self.last_end) = (Slot::at(next), Slot::at(span.end));
            return Some(match self.after {
                Some(matcher) => find::with_groups(matcher, bytes, span, tags),
                None => span,
            });
        }
    }

    #[inline(never)]
    fn start_seeking(
        &mut self,
        seek: &Seek,
        bytes: &[u8],
        at: usize,
        tags: &mut [Slot],
    ) -> Option<Range<usize>> {
        let at = self.about.first_start(bytes, at)?;
        self.seeker.insert(Seeker::new()).find(
            seek,
            bytes,
            at,
            &mut Wish::new(tags, Goal::Preferred),
        )
    }
}
