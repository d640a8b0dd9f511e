//! The loop of every unanchored search: skip with the prefilter while no match is under way, and scan while
//! one is.
//!
//! A prefilter is a loss where its candidates are common. So an *account* weighs the bytes that it skips
//! against the cost of starting the scanner, and suspends it for a while when it does not pay.
//!
//! A prefilter may have a second filter, for another part of the pattern. That one is asked only when the
//! first has given several false candidates in a row.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::cost::Cost;
use ofa_common::table::LONGEST_WINDOW;

use crate::base::account::Account;
use crate::base::scan::{Input, Rest};
use crate::base::simd::has_vectors;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::{Candidates, Filter, Prefilter};

/// The second filter is first asked for the candidate with this number. It is asked again at once if it has
/// spared the first filter a candidate, and otherwise when the count has doubled.
const SECOND_FILTER_AFTER: usize = 8;

/// How a search can skip input.
#[derive(Clone, Copy)]
pub struct Skip {
    pub prefilter: Option<&'static Prefilter>,
    /// What the scanner costs for a byte, and so what the prefilter saves by skipping one.
    pub byte_cost: Cost,
}

/// The state of a prefilter in one input.
#[derive(Clone)]
pub(crate) struct Skipping {
    /// What the first filter has found.
    first: Candidates,
    /// What the second filter has found.
    second: Candidates,
    /// How many candidates this search has asked for. It is set back when the second filter helps.
    pub candidates_given: usize,
    /// Whether the prefilter pays.
    pub account: Account,
}

/// Why [`Skipping::run`] found nothing.
pub(crate) enum Exhausted {
    /// There is no further match.
    Done,
    /// A stream has to go on from this position, once it has more input.
    Waiting(usize),
}

impl Skipping {
    pub const NEW: Self = Self {
        first: Candidates::NEW,
        second: Candidates::NEW,
        candidates_given: 0,
        account: Account::NEW,
    };

    /// The next candidate from `at` on. `bytes` is the whole haystack, and not a chunk of a stream.
    #[inline]
    pub fn candidate(&mut self, prefilter: &Prefilter, bytes: &[u8], at: usize) -> Option<usize> {
        let at = self.skip_by_second_filter(prefilter, &Input::whole(bytes), at).ok()?;
        self.first.next(&prefilter.first, bytes, at)
    }

    /// Calls `scan` for one range of starts after another, from `at` on. No wanted match starts between the
    /// ranges.
    ///
    /// `scan` is given the first start, and the position from which it may stop if no match is under way. It
    /// has to read at least that far. It returns `Break` with what it has found, or `Continue` with a
    /// position before which there is nothing left to find.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn run<T>(
        &mut self,
        skip: Skip,
        input: &Input<'_>,
        mut at: usize,
        mut scan: impl FnMut(usize, Rest) -> ControlFlow<T, usize>,
    ) -> Result<T, Exhausted> {
        loop {
            let starts = match skip.usable() {
                _ if at > input.bytes.len() => return Err(Exhausted::Done),
                None => at..usize::MAX,
                // The prefilter is suspended.
                Some(_) if !self.account.allows(at) && input.is_last => at..self.account.until,
                Some(prefilter) => self.next_starts(prefilter, input, at, skip.byte_cost)?,
            };
            let rest = Rest::from(starts.end.max(self.account.until));
            match scan(starts.start, rest) {
                Break(found) => return Ok(found),
                Continue(next) => at = next,
            }
        }
    }

    /// The next starts that the filters do not rule out. The account is credited with the bytes that they
    /// have skipped, and charged for starting a scan.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn next_starts(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        at: usize,
        byte_cost: Cost,
    ) -> Result<Range<usize>, Exhausted> {
        let starts = self
            .skip_by_second_filter(prefilter, input, at)
            .and_then(|from| starts_left_by(&mut self.first, &prefilter.first, input, from));
        if let Err(Exhausted::Waiting(next)) = starts {
            let saved = byte_cost.times(next.saturating_sub(at));
            self.account.enter(saved, Cost::ZERO, next, byte_cost);
        }
        let Range { start, end } = starts?;
        let start = start.min(input.limit);
        let spent = Cost::CANDIDATE.plus(Cost::SCAN);
        let saved = byte_cost.times(start - at);
        self.account.enter(saved, spent, end, byte_cost);
        Ok(start..end)
    }

    /// Counts a candidate, and gives the position from which the first filter is to look for it. That is
    /// `at`, unless it is the turn of the second filter.
    #[inline]
    fn skip_by_second_filter(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        at: usize,
    ) -> Result<usize, Exhausted> {
        self.candidates_given += 1;
        match &prefilter.second {
            Some(second)
                if self.candidates_given >= SECOND_FILTER_AFTER
                    && self.candidates_given.is_power_of_two() =>
            {
                self.ask_second_filter(&prefilter.first, second, input, at)
            }
            _ => Ok(at),
        }
    }

    /// The earliest start from `at` on that the second filter does not rule out.
    #[inline(never)]
    fn ask_second_filter(
        &mut self,
        first: &Filter,
        second: &Filter,
        input: &Input<'_>,
        at: usize,
    ) -> Result<usize, Exhausted> {
        let earliest = starts_left_by(&mut self.second, second, input, at)?.start.min(input.limit);
        if self.first.next(first, input.bytes, at).is_some_and(|next| next < earliest) {
            work::run(Strategy::SecondFilter);
            // The second filter has spared the first a candidate, so it is asked for the next one too.
            self.candidates_given = SECOND_FILTER_AFTER - 1;
        }
        Ok(earliest)
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one, and may be longer.
    pub fn shift(&mut self, dropped: usize) {
        self.first.forget();
        self.second.forget();
        self.account.shift(dropped);
    }
}

impl Skip {
    /// The prefilter, if it is worth running on this CPU. Without vectors, it only beats a slow scanner,
    /// since an OFA skips more than a filter does.
    #[inline]
    pub(crate) fn usable(self) -> Option<&'static Prefilter> {
        self.prefilter.filter(|_| has_vectors() || self.byte_cost > Cost::BYTE)
    }
}

/// The next starts from `at` on that one filter does not rule out.
///
/// In a stream, the filter cannot yet rule out a start whose stretch would reach into the next chunk.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn starts_left_by(
    candidates: &mut Candidates,
    filter: &Filter,
    input: &Input<'_>,
    at: usize,
) -> Result<Range<usize>, Exhausted> {
    match candidates.starts(filter, input.bytes, at) {
        Some(starts) if input.is_last || starts.end <= filter.untested(input.bytes) => Ok(starts),
        // This candidate is a short stretch near the end of the chunk. A longer one that the end has cut off
        // may begin before it.
        Some(starts) => {
            let unseen = candidates.unseen(filter, input.bytes, at);
            Ok(unseen.start.min(starts.start)..starts.end)
        }
        None if input.is_last => Err(Exhausted::Done),
        None => {
            let Range { start, end } = candidates.unseen(filter, input.bytes, at);
            let start = start.min(input.limit);
            // A stream keeps only the last few bytes of a chunk, so an earlier start has to be scanned now.
            if input.bytes.len() - start <= LONGEST_WINDOW {
                Err(Exhausted::Waiting(start))
            } else {
                Ok(start..end)
            }
        }
    }
}
