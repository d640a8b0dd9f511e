//! The match at one position.

use super::parts::{Matcher, Nfa};
use crate::base::walk::{Goal, Slot, Walk};
use crate::base::work;
use crate::engine::backtrack::{Backtracker, Verdict};
use crate::engine::threads::Marks;

/// So many bytes that a DFA reads past the end of its match count as a step.
const BYTES_PER_STEP: usize = 32;

/// What is wanted of a match.
pub(crate) struct Wish<'a> {
    /// Room for every group, or empty.
    pub tags: &'a mut [Slot],
    pub goal: Goal,
}

impl<'a> Wish<'a> {
    #[inline]
    pub fn new(tags: &'a mut [Slot], goal: Goal) -> Self {
        Self { tags, goal }
    }
}

/// How a try at one start went.
#[derive(Clone, Copy)]
pub(super) enum Try {
    /// The end, and the steps that went past it, which later tries may take again.
    Match(usize, usize),
    /// No match, after reading up to this position.
    Died(usize),
    /// No match, after so many steps of backtracking.
    Failed(usize),
    /// Only an NFA can tell. So many steps were spent.
    Undecided(usize),
}

/// Tries one start with the quick part of a matcher.
#[inline]
pub(super) fn try_at(matcher: &Matcher, bytes: &[u8], start: usize, wish: &mut Wish<'_>) -> Try {
    let Walk { end, at } = match matcher {
        Matcher::Walker(walk) => walk.walk(bytes, start, wish.tags, wish.goal),
        Matcher::Table(table) => table.walk(bytes, start, wish.goal),
        Matcher::Backtracker(backtracker, _) => return backtrack(backtracker, bytes, start, wish),
        Matcher::Nfa(_) => return Try::Undecided(0),
    };
    work::touch(at + 1 - start);
    end.get().map_or(Try::Died(at), |end| Try::Match(end, (at - end) / BYTES_PER_STEP))
}

#[inline]
fn backtrack(backtracker: &Backtracker, bytes: &[u8], start: usize, wish: &mut Wish<'_>) -> Try {
    match backtracker.attempt(bytes, start, wish.tags, wish.goal) {
        (Verdict::Match(end), steps) => Try::Match(end, steps),
        (Verdict::NoMatch, steps) => Try::Failed(steps),
        (Verdict::GaveUp, steps) => Try::Undecided(steps),
    }
}

/// The end of the match at `start`.
#[inline]
pub(super) fn match_at(
    matcher: &Matcher,
    bytes: &[u8],
    start: usize,
    wish: &mut Wish<'_>,
) -> Option<usize> {
    if let Matcher::Walker(walk) = matcher {
        let Walk { end, at } = walk.walk(bytes, start, wish.tags, wish.goal);
        work::touch(at + 1 - start);
        return end.get();
    }
    match_from_tables(matcher, bytes, start, wish)
}

#[inline(never)]
fn match_from_tables(
    matcher: &Matcher,
    bytes: &[u8],
    start: usize,
    wish: &mut Wish<'_>,
) -> Option<usize> {
    match (try_at(matcher, bytes, start, wish), matcher) {
        (Try::Match(end, _), _) => Some(end),
        (Try::Undecided(_), Matcher::Backtracker(_, nfa) | Matcher::Nfa(nfa)) => match nfa {
            Nfa::Words(words) => words.match_at(bytes, start, wish.tags, wish.goal),
            Nfa::Threads(threads) => {
                threads.match_at(bytes, start, wish.tags, wish.goal, &mut Marks::default())
            }
        },
        _ => None,
    }
}
