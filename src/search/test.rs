//! The searches that give no span: `is_match`, `shortest_match` and `is_full_match`.

use super::about::About;
use super::ends::{self, Scanner};
use super::find;
use super::matcher::{Wish, match_at};
use super::parts::{Ends, FirstEnd, Matcher, Span, Test, Whole};
use crate::base::scan::{BATCH, Hit, Input};
use crate::base::walk::{Goal, Walker};
use crate::base::work::{self, Strategy};

/// In longer input, a gap that has lost its bound could keep a scan from going back to its filter.
const LOOSE_INPUT: usize = 512;

#[cfg_attr(not(unoptimized), inline(always))]
pub(crate) fn is_match(plan: &Test, about: &About, bytes: &[u8], at: usize) -> bool {
    about.first_start(bytes, at).is_some_and(|at| is_match_from(plan, about, bytes, at))
}

fn is_match_from(plan: &Test, about: &About, bytes: &[u8], at: usize) -> bool {
    // Each way is a call of its own, so that none pays for the others' registers.
    match plan {
        Test::Span(Span::Seek(seek)) => find::exists(seek, bytes, at),
        Test::FirstEnd(FirstEnd::AtStart(Matcher::Walker(walk))) => at == 0 && walks(*walk, bytes),
        Test::FirstEnd(FirstEnd::AtEnd(reverse)) => {
            reverse.walk_back(bytes, at, bytes.len(), Goal::Any).is_some()
        }
        _ => is_match_otherwise(plan, about, bytes, at),
    }
}

#[inline]
fn walks(walk: Walker, bytes: &[u8]) -> bool {
    match_at(&Matcher::Walker(walk), bytes, 0, &mut Wish::new(&mut [], Goal::Any)).is_some()
}

#[inline(never)]
fn is_match_otherwise(plan: &Test, about: &About, bytes: &[u8], at: usize) -> bool {
    let span = match plan {
        Test::FirstEnd(plan) => return first_end(plan, about, bytes, at).is_some(),
        Test::Loose(loose, exact, span) if bytes.len() - at <= LOOSE_INPUT => {
            let is_sifted_out =
                matches!(span, Span::AtStart(Some(sieve), _) if !sieve.admits(bytes));
            match (!is_sifted_out).then(|| first_end(loose, about, bytes, at)).flatten() {
                Some(end) if end - at > *exact => span,
                end => {
                    work::run(Strategy::Loose);
                    return end.is_some();
                }
            }
        }
        Test::Span(span) | Test::Loose(_, _, span) => span,
    };
    find::once(span, about, bytes, at, &mut Wish::new(&mut [], Goal::Any)).is_some()
}

pub(crate) fn first_end(plan: &FirstEnd, about: &About, bytes: &[u8], at: usize) -> Option<usize> {
    let at = about.first_start(bytes, at)?;
    match plan {
        FirstEnd::AtStart(_) if at > 0 => None,
        FirstEnd::AtStart(matcher) => {
            match_at(matcher, bytes, 0, &mut Wish::new(&mut [], Goal::Any))
        }
        FirstEnd::AtEnd(reverse) => {
            reverse.walk_back(bytes, at, bytes.len(), Goal::Any).map(|_| bytes.len())
        }
        FirstEnd::Scan(ends) => ends::first(ends, bytes, at),
    }
}

pub(crate) fn is_full_match(plan: &Whole, about: &About, bytes: &[u8]) -> bool {
    let len = bytes.len();
    (about.lengths.min..=about.lengths.max).contains(&len)
        && match plan {
            Whole::Test(plan) => is_match(plan, about, bytes, 0),
            Whole::Reverse(reverse) => reverse.walk_back(bytes, 0, len, Goal::Preferred) == Some(0),
            Whole::LastEnd(ends) => last_end(ends, bytes) == Some(len),
            Whole::Matcher(matcher) => {
                match_at(matcher, bytes, 0, &mut Wish::new(&mut [], Goal::Whole)).is_some()
            }
        }
}

/// For a pattern `\A(?:..)\z` that does not match: a byte of the first character with which no
/// match can go on, or the length if the input ends too soon.
#[cfg(feature = "derive")]
pub(crate) fn stall(plan: &FirstEnd, bytes: &[u8]) -> usize {
    use super::matcher::{Try, try_at};
    use super::parts::{Nfa, Reader};
    match plan {
        FirstEnd::AtStart(matcher) => {
            match try_at(matcher, bytes, 0, &mut Wish::new(&mut [], Goal::Any)) {
                Try::Died(at) | Try::Match(at, _) => at,
                Try::Failed(_) | Try::Undecided(_) => unreachable!("this matcher is a DFA"),
            }
        }
        FirstEnd::AtEnd(_) => unreachable!("the pattern is anchored at the start"),
        FirstEnd::Scan(Ends { reader: Reader::Nfa(Nfa::Threads(nfa)), .. })
            if !nfa.arounds.is_empty() =>
        {
            nfa.stall(bytes)
        }
        FirstEnd::Scan(ends) => {
            let mut scanner = Scanner::new(ends, 0);
            let dies_on = |&at: &usize| {
                scanner.fill(
                    ends,
                    Input { bytes, limit: at + 1, is_last: false },
                    &mut [Hit::default()],
                );
                scanner.is_done()
            };
            (0..bytes.len()).find(dies_on).unwrap_or(bytes.len())
        }
    }
}

/// For a scan without bit streams, each of whose hits is one end.
fn last_end(ends: &Ends, bytes: &[u8]) -> Option<usize> {
    let (mut scanner, mut hits) = (Scanner::new(ends, 0), [Hit::default(); BATCH]);
    let mut last = None;
    while let count @ 1.. = scanner.fill(ends, Input::whole(bytes), &mut hits) {
        last = Some(hits[count - 1].at);
    }
    last
}
