//! Finds the matches of a whole chunk at once, where they are so dense that starting a search for each would
//! be most of the work.
//!
//! A *restarting DFA* (`engine/restarts.rs`) is the anchored DFA, except that where it would die it takes the
//! same symbol from the start state. It leaves a bit mask of the positions at which it has restarted, and one
//! of those at which a match has ended. Each match starts at the last restart before its end.
//!
//! That DFA never goes back, but a search sometimes has to. Such a restart is *speculative*, and is marked in
//! a third mask, `speculative_restarts`. Up to the first speculative restart, the masks are what an iterator would find.
//! There the anchored DFA goes back to the previous restart, and tries start after start as a search does.
//! Once it comes to a position at which the restarting DFA also restarted, the masks are right again up to
//! the next speculation.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::cost::Cost;

use crate::base::account::Account;
use crate::base::anchored::{Anchored, Goal, Walk, walk_from};
use crate::base::buffer::next_bit;
use crate::base::work::{self, Strategy};
use crate::engine::restarts::{Bits, CHUNK, Events, Restarts, WORDS};

/// An iterator finds so many matches one by one before it judges how dense they are.
const SAMPLE_MATCHES: usize = 8;
/// Verifying the speculation in a chunk is given up once it has cost as much as scanning so many bytes.
const VERIFY_BUDGET_BYTES: usize = 4 * CHUNK;
/// How many positions one `u64` of a mask covers.
const WORD_BITS: usize = u64::BITS as usize;

/// The engines that find a batch, and the thresholds for using them.
pub struct Dense {
    pub restarts: Restarts,
    /// The anchored DFA, which verifies speculative restarts.
    pub anchored: &'static dyn Anchored,
    /// Matches that are on average further apart than this, in bytes, are found one by one.
    pub gap: usize,
    /// The threshold that takes the place of `gap` while the prefilter is suspended.
    pub scanned_gap: usize,
}

/// The interface of [`Dense`]. It is a trait so that a program without dense patterns links none of its code.
pub trait Batches: Sync + RefUnwindSafe {
    /// Puts the matches of the chunk at `at` in `batch`, if that is likely to pay.
    ///
    /// It gives the position from which to search after those matches, which is `at` if it has made no batch.
    fn fill(
        &self,
        bytes: &[u8],
        at: usize,
        prefilter_account: &Account,
        density: &mut Density,
        batch: &mut Option<Batch>,
    ) -> usize;
}

/// What an iterator knows of how dense its matches are.
#[derive(Clone)]
pub struct Density {
    /// How many matches there have been from the position `since` on.
    matches: usize,
    since: usize,
    /// Suspends batches if they cost more than they save, as they do where speculation keeps failing.
    account: Account,
}

impl Density {
    pub(crate) const NEW: Self = Self { matches: 0, since: 0, account: Account::NEW };

    /// Counts a search from `at`. Says whether the sample is complete, and a whole chunk of input is left.
    pub(crate) fn is_due(&mut self, bytes: &[u8], at: usize) -> bool {
        self.matches += 1;
        self.matches > SAMPLE_MATCHES && bytes.len().saturating_sub(at) >= CHUNK
    }
}

/// The matches of a chunk, with a bit for each position. Each match starts at the last restart before its end.
#[derive(Clone)]
pub struct Batch {
    restarts: Bits,
    ends: Bits,
    /// The index in the masks of the next `u64` to be handed out.
    next: usize,
}

/// The matches that end within 64 positions of a batch. It is small enough to stay in registers.
#[derive(Clone, Copy, Default)]
pub(crate) struct MatchMasks {
    restarts: u64,
    /// A bit for the end of each match that has yet to be given.
    pub ends: u64,
    /// The position that bit 0 stands for.
    base: usize,
    /// The position of the last restart before `base`.
    earlier_restart: usize,
}

impl MatchMasks {
    /// Empty masks for the 64 positions before a chunk at `at`, from which [`Batch::next_masks`] moves into it.
    pub fn before(at: usize) -> Self {
        Self { base: at.wrapping_sub(WORD_BITS), ..Self::default() }
    }

    /// Takes out the first match. There has to be one.
    #[inline]
    pub fn pop(&mut self) -> Range<usize> {
        // `(ends - 1) & !ends` has all the bits below the lowest end.
        let restarts_before_end = self.restarts & (self.ends - 1) & !self.ends;
        let end = self.ends.trailing_zeros();
        self.ends &= self.ends - 1;
        self.last_restart(restarts_before_end)..self.base + end as usize
    }

    /// The position of the highest bit of `restarts`, or else of the last restart before these masks.
    #[inline]
    fn last_restart(&self, restarts: u64) -> usize {
        // The `| 1` keeps `ilog2` defined, so that neither case needs a branch.
        let last = self.base.wrapping_add((restarts | 1).ilog2() as usize);
        core::hint::select_unpredictable(restarts == 0, self.earlier_restart, last)
    }
}

impl Batch {
    /// Moves `masks` on to the next 64 positions in which a match ends, and says whether there were any.
    ///
    /// For a new batch, `masks` has to come from [`MatchMasks::before`].
    #[inline]
    pub(crate) fn next_masks(&mut self, masks: &mut MatchMasks) -> bool {
        while self.next < WORDS {
            let restarts = self.restarts[self.next];
            let ends = self.ends[self.next];
            *masks = MatchMasks {
                restarts,
                ends,
                base: masks.base.wrapping_add(WORD_BITS),
                earlier_restart: masks.last_restart(masks.restarts),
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
        prefilter_account: &Account,
        density: &mut Density,
        batch: &mut Option<Batch>,
    ) -> usize {
        let gap = if prefilter_account.allows(at) { self.gap } else { self.scanned_gap };
        let is_dense = at - density.since <= gap * density.matches;
        density.matches = 0;
        density.since = at;
        if !is_dense || !density.account.allows(at) {
            return at;
        }
        work::run(Strategy::Restarts);
        let mut events = self.restarts.events(bytes, at);
        let Verified { len, spent } = self.verify(&mut events, bytes, at);
        let matches = events.ends.iter().map(|word| word.count_ones() as usize).sum();
        if matches > 0 && len <= gap * matches {
            // This chunk was dense too, so the next batch is due without a new sample.
            density.matches = SAMPLE_MATCHES;
            density.since = at + len;
        }
        let saved = Cost::MATCH.times(matches).plus(Cost::BYTE.times(len));
        let spent = spent.plus(Cost::BYTE.times(CHUNK));
        density.account.enter(saved, spent, at + len, Cost::BYTE);
        *batch = Some(Batch { restarts: events.restarts, ends: events.ends, next: 0 });
        at + len
    }
}

/// How far the masks of a chunk have been verified.
struct Verified {
    /// The masks are right for so many bytes, and a search can begin after those.
    len: usize,
    /// What the anchored DFA has cost.
    spent: Cost,
}

impl Dense {
    /// Corrects `events` around each speculative restart of the chunk at `origin`.
    ///
    /// It stops early if a try leaves the chunk, or once the budget is spent.
    fn verify(&self, events: &mut Events, bytes: &[u8], origin: usize) -> Verified {
        // `at`, `next` and `speculative` count from `origin`.
        let mut at = 0;
        let mut spent = Cost::ZERO;
        while let Some(speculative) = next_bit(&events.speculative_restarts, at + 1) {
            work::run(Strategy::SpeculativeRestart);
            at = last_bit(&events.restarts, speculative);
            loop {
                let Walk { end, at: read } =
                    walk_from(self.anchored, bytes, origin + at, &mut [], Goal::Preferred);
                // The next try begins at the end of the match, or else at the next symbol.
                let next_symbol = || self.restarts.0.alphabet.boundary_from(bytes, origin + at + 1);
                let next = end.get().unwrap_or_else(next_symbol) - origin;
                spent = spent.plus(Cost::SCAN).plus(Cost::BYTE.times(read - origin - at));
                if next >= CHUNK || spent > Cost::BYTE.times(VERIFY_BUDGET_BYTES) {
                    clear(&mut events.ends, at + 1..CHUNK);
                    return Verified { len: at, spent };
                }
                let word = next / WORD_BITS;
                let bit = 1 << (next % WORD_BITS);
                let is_back_in_step = next >= speculative && events.restarts[word] & bit != 0;
                // The outcome of this try replaces what the restarting DFA found up to `next`.
                clear(&mut events.restarts, at + 1..next);
                clear(&mut events.ends, at + 1..next + 1);
                events.restarts[word] |= bit;
                events.ends[word] |= if end.get().is_some() { bit } else { 0 };
                at = next;
                if is_back_in_step {
                    break;
                }
            }
        }
        // The try that begins at the last restart may go on beyond the chunk.
        Verified { len: last_bit(&events.restarts, CHUNK), spent }
    }
}

/// The index of the last set bit before `end`, or 0 if there is none.
fn last_bit(bits: &Bits, end: usize) -> usize {
    let mut index = (end - 1) / WORD_BITS;
    let before_end = u64::MAX >> (WORD_BITS - 1 - (end - 1) % WORD_BITS);
    let mut word = bits[index] & before_end;
    while word == 0 && index > 0 {
        index -= 1;
        word = bits[index];
    }
    WORD_BITS * index + (word | 1).ilog2() as usize
}

/// Clears a range of bits.
fn clear(bits: &mut Bits, Range { mut start, end }: Range<usize>) {
    while start < end {
        let count = (end - start).min(WORD_BITS - start % WORD_BITS);
        let ones = u64::MAX >> (WORD_BITS - count);
        bits[start / WORD_BITS] &= !(ones << (start % WORD_BITS));
        start += count;
    }
}
