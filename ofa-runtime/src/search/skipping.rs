//! The loop of every unanchored search: skip while no match is under way, and scan while one is.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::cost::Cost;
use ofa_common::table::LONGEST_WINDOW;

use crate::base::account::Account;
use crate::base::scan::{Input, Rest};
use crate::base::simd::has_vectors;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::{Candidates, Filter, Prefilter};

/// After so many candidates, the second filter is asked. It is asked again for as long as it spares the first
/// one a candidate, and otherwise after twice as many.
const SECOND_OPINION: usize = 8;

/// A prefilter, if there is one, and what a byte costs that it does not skip.
#[derive(Clone, Copy)]
pub struct Skip {
    pub prefilter: Option<&'static Prefilter>,
    pub pace: Cost,
}

/// What a search has learnt about where skipping pays in one input.
#[derive(Clone)]
pub(crate) struct Skipping {
    first: Candidates,
    second: Candidates,
    /// How many candidates the first filter has given since the last match, or since the second has helped.
    pub handed: usize,
    pub account: Account,
}

/// Why the loop found nothing.
pub(crate) enum Exhausted {
    /// There is no further match.
    Done,
    /// A stream has to go on from this position, once it has more input.
    Waiting(usize),
}

impl Skipping {
    pub const NEW: Self =
        Self { first: Candidates::NEW, second: Candidates::NEW, handed: 0, account: Account::NEW };

    /// The next candidate from `at` on, in input that is all there.
    #[inline]
    pub fn candidate(&mut self, prefilter: &Prefilter, bytes: &[u8], at: usize) -> Option<usize> {
        let at = self.second_opinion(prefilter, &Input::whole(bytes), at).ok()?;
        self.first.next(&prefilter.first, bytes, at)
    }

    /// Hands `scan` one range of starts after another, from `at` on. No match that is wanted starts between them.
    ///
    /// `scan` has to read at least past the last of its starts, and may rest from the position that it is given. It
    /// breaks with what it found, or goes on from a position before which there is nothing left to find.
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
                Some(_) if !self.account.allows(at) && input.is_last => at..self.account.until,
                Some(prefilter) => self.starts(prefilter, input, at, skip.pace)?,
            };
            let rest = Rest::from(starts.end.max(self.account.until));
            match scan(starts.start, rest) {
                Break(found) => return Ok(found),
                Continue(next) => at = next,
            }
        }
    }

    /// The next starts that the filters leave. It enters what they have saved, and what a scan from there will cost.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn starts(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        at: usize,
        pace: Cost,
    ) -> Result<Range<usize>, Exhausted> {
        let starts = self
            .second_opinion(prefilter, input, at)
            .and_then(|from| starts_of(&mut self.first, &prefilter.first, input, from));
        if let Err(Exhausted::Waiting(next)) = starts {
            self.account.enter(pace.times(next.saturating_sub(at)), Cost::ZERO, next, pace);
        }
        let Range { start, end } = starts?;
        let start = start.min(input.limit);
        let spent = Cost::CANDIDATE.plus(Cost::SCAN);
        self.account.enter(pace.times(start - at), spent, end, pace);
        Ok(start..end)
    }

    /// The position from which the first filter is to go on. Now and then, the second one moves that.
    #[inline]
    fn second_opinion(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        at: usize,
    ) -> Result<usize, Exhausted> {
        self.handed += 1;
        match &prefilter.second {
            Some(second) if self.handed >= SECOND_OPINION && self.handed.is_power_of_two() => {
                self.ask_second(&prefilter.first, second, input, at)
            }
            _ => Ok(at),
        }
    }

    #[inline(never)]
    fn ask_second(
        &mut self,
        first: &Filter,
        second: &Filter,
        input: &Input<'_>,
        at: usize,
    ) -> Result<usize, Exhausted> {
        let earliest = starts_of(&mut self.second, second, input, at)?.start.min(input.limit);
        if self.first.next(first, input.bytes, at).is_some_and(|next| next < earliest) {
            work::run(Strategy::SecondFilter);
            self.handed = SECOND_OPINION - 1;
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
    /// Without vectors, an OFA skips more than a filter does.
    #[inline]
    pub(crate) fn usable(self) -> Option<&'static Prefilter> {
        self.prefilter.filter(|_| has_vectors() || self.pace > Cost::BYTE)
    }
}

/// The next starts that a filter leaves. In a stream, it cannot yet rule out what reaches into the next chunk.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn starts_of(
    candidates: &mut Candidates,
    filter: &Filter,
    input: &Input<'_>,
    at: usize,
) -> Result<Range<usize>, Exhausted> {
    match candidates.starts(filter, input.bytes, at) {
        Some(starts) if input.is_last || starts.end <= filter.untested(input.bytes) => Ok(starts),
        // A short stretch may follow a longer one that the end of the chunk has cut.
        Some(starts) => {
            Ok(candidates.unseen(filter, input.bytes, at).start.min(starts.start)..starts.end)
        }
        None if input.is_last => Err(Exhausted::Done),
        None => {
            let Range { start, end } = candidates.unseen(filter, input.bytes, at);
            let start = start.min(input.limit);
            if input.bytes.len() - start <= LONGEST_WINDOW {
                Err(Exhausted::Waiting(start))
            } else {
                Ok(start..end)
            }
        }
    }
}
