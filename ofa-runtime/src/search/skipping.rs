//! The loop of every floating search: skip while no match is under way, and scan while one is.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_format::cost::{Cost, SHORT_INPUT};
use ofa_format::table::LONGEST_WINDOW;

use crate::base::account::Account;
use crate::base::anchored::Slot;
use crate::base::scan::Input;
use crate::base::simd::has_vectors;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::{Candidates, Filter, Prefilter};

/// How far the second filter is feared to read in vain. In the hunt, 3 to 7 KiB did about as well.
const FAR: usize = 6 << 10;

/// A prefilter, if there is one, and what a byte costs that it does not skip.
#[derive(Clone, Copy)]
pub struct Skip {
    pub prefilter: Option<&'static Prefilter>,
    pub pace: Cost,
}

/// What a search has learnt about where skipping pays in one input.
#[derive(Clone)]
pub(crate) struct Skipping {
    candidates: [Candidates; 2],
    /// For the prefilter, and for whatever is tried at its candidates.
    pub account: Account,
    /// For the second filter.
    second: Account,
    /// What doing without that has cost of late, beyond what it would.
    burden: Cost,
}

/// The first candidate of short input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Glance(Slot);

impl Glance {
    pub const NOT_TAKEN: Self = Self(Slot::UNSET);
}

/// Why the loop found nothing.
pub(crate) enum Exhausted {
    /// There is no further match.
    Done,
    /// A stream has to go on from this position, once it has more input.
    Waiting(usize),
}

impl Skipping {
    pub const NEW: Self = Self {
        candidates: [Candidates::NEW; 2],
        account: Account::NEW,
        second: Account::NEW,
        burden: Cost::ZERO,
    };

    /// It is written in place, since a copy would have to wait for the stores.
    #[inline]
    pub fn note(&mut self, glance: Glance) {
        if let Some(candidate) = glance.0.get() {
            self.candidates[0].note_first(candidate);
        }
    }

    /// Hands `scan` one range of starts after another, from `at` on. No match that is wanted starts between them.
    ///
    /// `scan` has to read at least past the last of its starts. It breaks with what it found, or goes
    /// on from a position before which there is nothing left to find. `lost` is what starts that come to
    /// nothing are expected to cost, until some have.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn run<T>(
        &mut self,
        skip: Skip,
        input: &Input<'_>,
        (mut at, mut lost): (usize, Cost),
        mut scan: impl FnMut(&mut Account, Range<usize>) -> ControlFlow<T, usize>,
    ) -> Result<T, Exhausted> {
        loop {
            let starts = match skip.usable() {
                _ if at > input.bytes.len() => return Err(Exhausted::Done),
                None => at..usize::MAX,
                Some(_) if !self.account.allows(at) && input.is_last => at..self.account.until,
                Some(prefilter) => {
                    let starts = self.starts(prefilter, input, at, (lost, skip.pace));
                    if let Err(Exhausted::Waiting(next)) = starts {
                        self.account.enter(
                            skip.pace.times(next.saturating_sub(at)),
                            Cost::ZERO,
                            next,
                            skip.pace,
                        );
                    }
                    let starts = starts?;
                    let saved = skip.pace.times(starts.start - at);
                    self.account.enter(saved, Cost::CANDIDATE, starts.end, skip.pace);
                    starts
                }
            };
            let from = starts.start;
            match scan(&mut self.account, starts) {
                Break(found) => return Ok(found),
                Continue(next) => at = next,
            }
            if input.is_last {
                self.account.write_off(skip.pace.times(input.bytes.len().saturating_sub(at) / 2));
            }
            lost = Cost::SCAN.plus(skip.pace.times(at.saturating_sub(from)));
        }
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn starts(
        &mut self,
        prefilter: &Prefilter,
        input: &Input<'_>,
        at: usize,
        (lost, pace): (Cost, Cost),
    ) -> Result<Range<usize>, Exhausted> {
        let starts = starts_of(&mut self.candidates[0], &prefilter.first, input, at)?;
        let starts = starts.start.min(input.limit)..starts.end;
        let Some(second) = &prefilter.second else { return Ok(starts) };
        // The second filter has to pass as much input as the first has, and once asked it may read to the
        // end. So it waits until failures, and scans over many starts, have cost more than that would.
        let waste = lost.plus(pace.times(starts.len() - 1));
        let burden =
            self.burden.plus(waste).minus(Cost::VECTOR_BYTE.times((starts.start - at) / 2));
        let bearable =
            Cost::CANDIDATE.plus(Cost::VECTOR_BYTE.times(FAR.min(input.bytes.len() - at) / 4));
        self.burden = burden.min(bearable.times(2));
        if burden > bearable && self.second.allows(at) {
            self.agreed([&prefilter.first, second], input, at, starts, pace)
        } else {
            Ok(starts)
        }
    }

    /// Lets each filter skip to the other's next starts, until they agree or that does not pay.
    #[inline(never)]
    fn agreed(
        &mut self,
        [first, second]: [&Filter; 2],
        input: &Input<'_>,
        mut at: usize,
        mut starts: Range<usize>,
        pace: Cost,
    ) -> Result<Range<usize>, Exhausted> {
        loop {
            let other = starts_of(&mut self.candidates[1], second, input, starts.start)?;
            // It has spared the starts that it passed, which were as dense as these.
            let passed = other.start - starts.start;
            let saved = if other.start < starts.end {
                pace.times(passed)
            } else {
                Cost::SCAN.plus(pace.times(starts.len())).times(1 + passed / (starts.end - at))
            };
            self.second.enter(saved, Cost::CANDIDATE.times(2), other.start, pace);
            if other.start < starts.end {
                return Ok(other.start.min(input.limit)..other.end.min(starts.end));
            }
            work::run(Strategy::SecondFilter);
            at = other.start.min(input.limit);
            let next = starts_of(&mut self.candidates[0], first, input, at)?;
            starts = next.start.min(input.limit)..next.end;
            // Input can set the two off in turn, and only the caller's account would notice.
            if !self.second.allows(at) || pace.times(passed) < Cost::SCAN || at == input.limit {
                return Ok(starts);
            }
        }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one, and may be longer.
    pub fn shift(&mut self, dropped: usize) {
        self.candidates.iter_mut().for_each(Candidates::forget);
        self.account.shift(dropped);
        self.second.shift(dropped);
    }
}

impl Skip {
    /// For a search of a whole input from `at` on, unless it has failed already. Most searches of a
    /// line do, so short input is probed before anything is set up.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(crate) fn glance(self, bytes: &[u8], at: usize) -> Option<Glance> {
        match self.usable().filter(|_| bytes.len() - at <= SHORT_INPUT) {
            Some(prefilter) => Some(Glance(Slot::at(prefilter.first.first_candidate(bytes, at)?))),
            None => Some(Glance::NOT_TAKEN),
        }
    }

    /// The first start from `at` on that the candidate of a glance leaves.
    #[inline]
    pub(crate) fn first_start(self, bytes: &[u8], at: usize, glance: Glance) -> Option<usize> {
        let (candidate, Prefilter { first, .. }) = (glance.0.get()?, self.prefilter?);
        Some(if first.reach.is_empty() {
            candidate
        } else {
            first.earliest_start(bytes, at, candidate + first.lead)
        })
    }

    /// Without vectors, an OFA skips more than a filter does.
    #[inline]
    fn usable(self) -> Option<&'static Prefilter> {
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
        Some(starts) => Ok(starts),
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
