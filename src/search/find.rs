//! `find` and `captures`.

use core::ops::Range;

use super::about::About;
use super::matcher::{Try, Wish, match_at, try_at};
use super::parts::{Captures, Ends, Matcher, Nfa, Reader, Seek, Span, Sweep, Tries};
use super::seek::Seeker;
use crate::base::probes::BRIEF;
use crate::base::scan::{Rest, Stop};
use crate::base::simd::has_vectors;
use crate::base::walk::{Goal, Outcome, Slot};
use crate::base::work::{self, Strategy};
use crate::engine::sieve::{MANY_STARTS, Sieve};

/// A sieve reads all of its input, which an anchored pattern only repays if that is short.
const SIFTED_INPUT: usize = 1024;

/// An NFA whose step costs no more than this is quicker than a few failed tries.
const QUICK_NFA: usize = 4;
/// How far such a scan goes past a candidate before it asks the filter again.
const BRIEF_STRETCH: usize = 32;

/// The first match from `at` on, with such groups as its matcher records unless `tags` is empty.
#[inline(never)]
pub(crate) fn span(
    plan: &Span,
    about: &About,
    bytes: &[u8],
    at: usize,
    tags: &mut [Slot],
) -> Option<Range<usize>> {
    once(plan, about, bytes, at, &mut Wish::new(tags, Goal::Preferred))
}

/// The same, with all its groups.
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
            Some(with_groups(matcher, bytes, span(plan, about, bytes, at, &mut [])?, tags))
        }
    }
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
    // These are by far the commonest, and two branches are quicker than a table.
    match plan {
        Span::Seek(seek) => seek_once(seek, bytes, at, wish),
        Span::AtStart(None, matcher) if at == 0 => Some(0..match_at(matcher, bytes, 0, wish)?),
        _ => anchored(plan, bytes, at, wish),
    }
}

#[inline(never)]
fn anchored(plan: &Span, bytes: &[u8], at: usize, wish: &mut Wish<'_>) -> Option<Range<usize>> {
    match plan {
        Span::AtStart(sieve, matcher) => at_start(*sieve, matcher, bytes, at, wish),
        Span::AtEnd(reverse) => {
            Some(reverse.walk_back(bytes, at, bytes.len(), wish.goal)?..bytes.len())
        }
        Span::NearEnd(loose, seek) => {
            work::run(Strategy::NearEnd);
            seek_afresh(
                seek,
                bytes,
                loose.walk_back(bytes, at, bytes.len(), Goal::Preferred)?,
                wish,
            )
        }
        Span::Seek(seek) => seek_afresh(seek, bytes, at, wish),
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
    Some(0..match_at(matcher, bytes, 0, wish)?)
}

/// Whether there is a match from `at` on.
#[inline(never)]
pub(super) fn exists(seek: &Seek, bytes: &[u8], at: usize) -> bool {
    let wish = || Wish::new(&mut [], Goal::Any);
    match seek.sieve {
        Some(sieve) if has_vectors() => {
            sieve.first.first_candidate(bytes, at).is_some_and(|candidate| {
                matches!(seek.tries, Tries::Needless(_))
                    || seek_from_candidate(seek, sieve, bytes, at..candidate, &mut wish()).is_some()
            })
        }
        _ => seek_afresh(seek, bytes, at, &mut wish()).is_some(),
    }
}

/// Most single searches fail, so this asks the sieve before it sets up anything.
#[cfg_attr(not(unoptimized), inline(always))]
fn seek_once(seek: &Seek, bytes: &[u8], at: usize, wish: &mut Wish<'_>) -> Option<Range<usize>> {
    match seek.sieve {
        Some(sieve) if has_vectors() => {
            let candidate = sieve.first.first_candidate(bytes, at)?;
            match seek.tries {
                Tries::Needless(len) if wish.tags.is_empty() => Some(candidate..candidate + len),
                _ => seek_from_candidate(seek, sieve, bytes, at..candidate, wish),
            }
        }
        _ => seek_afresh(seek, bytes, at, wish),
    }
}

/// The search from the start of `skipped` on, whose end is the first candidate.
#[inline(never)]
fn seek_from_candidate(
    seek: &Seek,
    sieve: &Sieve,
    bytes: &[u8],
    skipped: Range<usize>,
    wish: &mut Wish<'_>,
) -> Option<Range<usize>> {
    // A walker turns one start down about as quickly as the second filter would.
    let mut start = sieve.first.first_start(bytes, skipped.start, skipped.end);
    if let Some(second) = &sieve.second
        && (!matches!(seek.matcher, Matcher::Walker(_))
            || skipped.end - start.min(skipped.end) > MANY_STARTS)
    {
        let other = second.first_candidate(bytes, start)?;
        start = if second.reach.is_empty() { other } else { start };
    }
    match seek.tries {
        Tries::Never => return seek_afresh(seek, bytes, start, wish),
        Tries::Each(Some(openers)) | Tries::Strides(Some(openers)) => {
            start = openers.next(bytes, start, skipped.end + 1);
        }
        _ => {}
    }
    // Most first candidates match, and from the first start that they leave.
    match if start <= skipped.end {
        try_at(&seek.matcher, bytes, start, wish)
    } else {
        Try::Failed(0)
    } {
        Try::Match(end, _) => Some(start..end),
        Try::Undecided(_) => Seeker::new().sweeping_from(start).find(seek, bytes, start, wish),
        Try::Died(died) if died > start && matches!(seek.tries, Tries::Strides(_)) => {
            seek_once_more(seek, bytes, died, wish)
        }
        _ => seek_once_more(seek, bytes, start + usize::from(start <= skipped.end), wish),
    }
}

/// A line mostly has no second candidate. If it has, it may have many, and is too short for a
/// seeker to learn that, so one scan tells whether any is worth trying.
#[inline]
fn seek_once_more(
    seek: &Seek,
    bytes: &[u8],
    mut at: usize,
    wish: &mut Wish<'_>,
) -> Option<Range<usize>> {
    if bytes.len().checked_sub(at)? <= BRIEF {
        let sieve = seek.sieve?;
        match scan_brief(seek, sieve, bytes, at..sieve.first.first_candidate(bytes, at)?) {
            Outcome::Nothing => return None,
            Outcome::Found(span) if wish.goal == Goal::Any => return Some(span),
            Outcome::Found(Range { start, .. }) | Outcome::NotBefore(start) => at = start,
        }
    }
    seek_afresh(seek, bytes, at, wish)
}

/// A stretch that holds the start of the leftmost match, if the sweep is quick to tell. `skipped`
/// ends with the first candidate.
#[inline(never)]
fn scan_brief(seek: &Seek, sieve: &Sieve, bytes: &[u8], mut skipped: Range<usize>) -> Outcome {
    if !sieve.second_admits(bytes, skipped.start) {
        return Outcome::Nothing;
    }
    let mut from = sieve.first.first_start(bytes, skipped.start, skipped.end);
    // A machine for ends leaves this where it is, since it knows nothing of starts.
    let mut floor = from;
    work::run(Strategy::BriefScan);
    loop {
        let rest = Rest::from(skipped.end + BRIEF_STRETCH);
        let outcome = match seek.sweep {
            Sweep::Fixed(Ends { reader: Reader::Machine(machine), .. }, _)
            | Sweep::FirstEnd(Ends { reader: Reader::Machine(machine), .. }, _) => {
                match machine.first_end(bytes, from, rest) {
                    Ok(end) => return Outcome::Found(floor..end),
                    Err(Stop::Quiet(at)) => Err(at),
                    Err(_) => return Outcome::Nothing,
                }
            }
            Sweep::Leftmost(machine, _) => Ok(machine.last_end(bytes, from, rest, Goal::Any)),
            Sweep::Nfa(Nfa::Words(words)) if words.cost() <= QUICK_NFA => {
                Ok(words.find(bytes, from, rest, &mut [], Goal::Any))
            }
            _ => return Outcome::NotBefore(floor),
        };
        let at = match outcome {
            Ok(Outcome::Found(span)) => return Outcome::Found(from..span.end),
            Ok(Outcome::Nothing) => return Outcome::Nothing,
            Ok(Outcome::NotBefore(at)) => {
                floor = at;
                at
            }
            Err(quiet) => quiet,
        };
        let Some(candidate) = sieve.first.first_candidate(bytes, at) else {
            return Outcome::Nothing;
        };
        skipped = at..candidate;
        from = sieve.first.first_start(bytes, at, candidate);
    }
}

#[inline(never)]
fn seek_afresh(seek: &Seek, bytes: &[u8], at: usize, wish: &mut Wish<'_>) -> Option<Range<usize>> {
    Seeker::new().find(seek, bytes, at, wish)
}

#[inline]
pub(super) fn with_groups(
    matcher: &Matcher,
    bytes: &[u8],
    span: Range<usize>,
    tags: &mut [Slot],
) -> Range<usize> {
    if !tags.is_empty() {
        match_at(matcher, bytes, span.start, &mut Wish::new(tags, Goal::Preferred));
    }
    span
}
