//! Many matches at once, where they are so dense that starting a search for each would be most of the work.
//!
//! The DFA that restarts itself does what an iterator would, from the start of a chunk up to its first
//! doubt. There the anchored DFA goes back to the last restart, and tries start after start as a search
//! does. Once it comes to a later restart, the events are right again up to the next doubt.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::cost::Cost;

use crate::base::account::Account;
use crate::base::anchored::{Anchored, Goal, Walk, walk_from};
use crate::base::buffer::next_bit;
use crate::base::work::{self, Strategy};
use crate::engine::restarts::{Bits, CHUNK, Events, Restarts, WORDS};

/// So many matches show how dense they are.
const SAMPLE: usize = 8;

pub struct Dense {
    pub restarts: Restarts,
    pub anchored: &'static dyn Anchored,
    /// Matches that are on average further apart than this, in bytes, are found one by one.
    pub gap: usize,
    /// The same where the prefilter is suspended.
    pub scanned_gap: usize,
}

/// Lets a program that has no [`Dense`] do without its code.
pub trait Batches: Sync + RefUnwindSafe {
    /// Finds the matches in a chunk from `at` on, if that is likely to pay. Gives the position to
    /// search from after them. `skips` is the account of the prefilter.
    fn fill(
        &self,
        bytes: &[u8],
        at: usize,
        skips: &Account,
        density: &mut Density,
        batch: &mut Option<Batch>,
    ) -> usize;
}

/// What an iterator has seen of its matches.
#[derive(Clone)]
pub struct Density {
    /// There have been so many since this position.
    matches: usize,
    since: usize,
    /// For the doubts.
    account: Account,
}

impl Density {
    pub(crate) const NEW: Self = Self { matches: 0, since: 0, account: Account::NEW };

    /// Counts a search from `at`, and says whether a batch is to be thought of.
    #[inline]
    pub(crate) fn is_due(&mut self, bytes: &[u8], at: usize) -> bool {
        self.matches += 1;
        self.matches > SAMPLE && bytes.len().saturating_sub(at) >= CHUNK
    }
}

/// The matches of a chunk. Each starts at the last restart before its end.
#[derive(Clone)]
pub struct Batch {
    restarts: Bits,
    ends: Bits,
    /// The index of the next word.
    next: usize,
}

/// The matches that end in one word of a batch.
#[derive(Clone, Copy, Default)]
pub(crate) struct Word {
    restarts: u64,
    pub ends: u64,
    /// The position of its first bit, and of the last restart before that.
    first: usize,
    earlier: usize,
}

impl Word {
    /// What comes before the first word of a chunk at `at`.
    #[inline]
    pub fn before(at: usize) -> Self {
        Self { first: at.wrapping_sub(64), ..Self::default() }
    }

    /// There has to be one.
    #[inline]
    pub fn pop(&mut self) -> Range<usize> {
        let (before, end) =
            (self.restarts & (self.ends - 1) & !self.ends, self.ends.trailing_zeros());
        self.ends &= self.ends - 1;
        self.last_of(before)..self.first + end as usize
    }

    #[inline]
    fn last_of(&self, restarts: u64) -> usize {
        let last = self.first.wrapping_add((restarts | 1).ilog2() as usize);
        core::hint::select_unpredictable(restarts == 0, self.earlier, last)
    }
}

impl Batch {
    /// Moves `word` on to the next that has a match, if there is one. A new batch follows the word
    /// that [`Word::before`] gives.
    #[inline]
    pub(crate) fn advance(&mut self, word: &mut Word) -> bool {
        while self.next < WORDS {
            let (restarts, ends) = (self.restarts[self.next], self.ends[self.next]);
            *word = Word {
                restarts,
                ends,
                first: word.first.wrapping_add(64),
                earlier: word.last_of(word.restarts),
            };
            self.next += 1;
            if ends != 0 {
                return true;
            }
        }
        false
    }
}

impl Batches for Dense {
    fn fill(
        &self,
        bytes: &[u8],
        at: usize,
        skips: &Account,
        density: &mut Density,
        batch: &mut Option<Batch>,
    ) -> usize {
        let gap = if skips.allows(at) { self.gap } else { self.scanned_gap };
        let is_dense = at - density.since <= gap * density.matches;
        (density.matches, density.since) = (0, at);
        if !is_dense || !density.account.allows(at) {
            return at;
        }
        work::run(Strategy::Restarts);
        let mut events = self.restarts.events(bytes, at);
        let (len, spent) = self.settle(&mut events, bytes, at);
        let matches = events.ends.iter().map(|word| word.count_ones() as usize).sum();
        if matches > 0 && len <= gap * matches {
            (density.matches, density.since) = (SAMPLE, at + len);
        }
        let saved = Cost::MATCH.times(matches).plus(Cost::BYTE.times(len));
        density.account.enter(saved, spent.plus(Cost::BYTE.times(CHUNK)), at + len, Cost::BYTE);
        *batch = Some(Batch { restarts: events.restarts, ends: events.ends, next: 0 });
        at + len
    }
}

impl Dense {
    /// Settles the doubts of the chunk at `origin`, as far as the chunk goes and as that costs less
    /// than a scan of it. Gives the length of what is then right, and the cost.
    #[inline]
    fn settle(&self, events: &mut Events, bytes: &[u8], origin: usize) -> (usize, Cost) {
        let (mut at, mut spent) = (0, Cost::ZERO);
        while let Some(doubt) = next_bit(&events.doubts, at + 1) {
            work::run(Strategy::Doubt);
            at = last_bit(&events.restarts, doubt);
            loop {
                let Walk { end, at: read } =
                    walk_from(self.anchored, bytes, origin + at, &mut [], Goal::Preferred);
                let next = end.get().unwrap_or_else(|| {
                    self.restarts.0.alphabet.boundary_from(bytes, origin + at + 1)
                }) - origin;
                spent = spent.plus(Cost::SCAN).plus(Cost::BYTE.times(read - origin - at));
                if next >= CHUNK || spent > Cost::BYTE.times(4 * CHUNK) {
                    clear(&mut events.ends, at + 1..CHUNK);
                    return (at, spent);
                }
                let (word, bit) = (next / 64, 1 << (next % 64));
                let agrees = next >= doubt && events.restarts[word] & bit != 0;
                clear(&mut events.restarts, at + 1..next);
                clear(&mut events.ends, at + 1..next + 1);
                events.restarts[word] |= bit;
                events.ends[word] |= if end.get().is_some() { bit } else { 0 };
                at = next;
                if agrees {
                    break;
                }
            }
        }
        (last_bit(&events.restarts, CHUNK), spent)
    }
}

/// The last bit before `end` that is set, or 0.
#[inline]
fn last_bit(bits: &Bits, end: usize) -> usize {
    let mut index = (end - 1) / 64;
    let mut word = bits[index] & u64::MAX >> (63 - (end - 1) % 64);
    while word == 0 && index > 0 {
        index -= 1;
        word = bits[index];
    }
    64 * index + (word | 1).ilog2() as usize
}

#[inline]
fn clear(bits: &mut Bits, Range { mut start, end }: Range<usize>) {
    while start < end {
        let count = (end - start).min(64 - start % 64);
        bits[start / 64] &= !(u64::MAX >> (64 - count) << (start % 64));
        start += count;
    }
}
