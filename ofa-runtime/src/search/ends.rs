//! The search for every position at which a match ends. It can pause and resume, for iterators and streams.
//!
//! A prefilter and a scanner take turns, as in `skipping`. That finds every end for two reasons. The scanner
//! only stops where it is *quiet*, which means that a fresh scan from there finds all later ends. And for
//! each of those ends, the prefilter leaves the start of at least one match.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::cost::SHORT_INPUT;

use super::bulk::Bulk;
use super::request::{Request, Search};
use super::route::Route;
use super::skipping::{Exhausted, Skip, Skipping};
use crate::base::anchored::Goal;
use crate::base::scan::{BATCH, Cursor, EndScanner, Hit, Input, Rest, Stop, Threads};

/// The engines of a search for ends.
#[derive(Clone, Copy)]
pub struct Ends {
    pub skip: Skip,
    pub scanner: &'static dyn EndScanner,
    /// A quicker scanner for long input, if there is one.
    pub bulk: Option<Bulk>,
}

/// How `end_positions` runs.
#[derive(Clone, Copy)]
pub enum EveryEnd {
    /// A match can only end at the end of the input, so the route of `is_match` has the answer.
    AtEnd(&'static Route),
    /// Matches can end anywhere.
    Scan(&'static Ends),
}

/// As a [`Search`], this gives the first end. For [`Goal::Whole`] the pattern has to be anchored at the
/// start, and the search succeeds if the last end is that of the input.
impl Search for Ends {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let end = if request.goal == Goal::Whole {
            self.last(bytes).filter(|&end| end == bytes.len())
        } else {
            self.first(bytes, at)
        };
        Some(at..end?)
    }
}

impl Ends {
    /// The first end of a match that starts from `at` on.
    #[inline]
    pub(crate) fn first(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let hits = &mut [Hit::default()];
        let count = EndScan::new(at).fill(self, &Input::whole(bytes), &mut None, hits);
        (count > 0).then(|| hits[0].pop())
    }

    /// The last end in the input. The scanner has to be an OFA, each of whose hits is a single end.
    #[inline(never)]
    fn last(&self, bytes: &[u8]) -> Option<usize> {
        let mut scan = EndScan::new(0);
        let mut hits = [Hit::default(); BATCH];
        let mut last = None;
        while let count @ 1.. = scan.fill(self, &Input::whole(bytes), &mut None, &mut hits) {
            last = Some(hits[count - 1].at);
        }
        last
    }
}

/// Where a search for ends stands between two calls.
#[derive(Clone, Copy)]
enum Phase {
    /// A scan that starts afresh at this position finds all later ends.
    Quiet(usize),
    /// A scanner has paused at this cursor. It may stop once it is quiet at or after the `Rest`.
    Scanning(&'static dyn EndScanner, Cursor, Rest),
    /// There are no more ends.
    Done,
}

/// The state of a search for ends, apart from its input and an NFA's threads.
#[derive(Clone)]
pub struct EndScan {
    phase: Phase,
    skipping: Skipping,
}

impl EndScan {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { phase: Phase::Quiet(at), skipping: Skipping::NEW }
    }

    /// Writes the next hits to `hits`, and gives their number. 0 means that the input has no more.
    ///
    /// For a single pattern, `hits` needs `BATCH` places unless only the first hit is wanted. For a set, any
    /// number of places will do.
    #[inline(never)]
    pub fn fill(
        &mut self,
        ends: &Ends,
        input: &Input<'_>,
        threads: &mut Option<Threads>,
        hits: &mut [Hit],
    ) -> usize {
        let Self { phase, skipping } = self;
        let at = match phase.resume(input, threads, hits) {
            Break(count) => return count,
            Continue(at) => at,
        };
        let is_long = !input.is_last || input.limit.saturating_sub(at) > SHORT_INPUT;
        let (scanner, skip) = match ends.bulk.filter(|bulk| is_long && bulk.can_run()) {
            Some(Bulk { scanner, byte_cost }) => (scanner, Skip { byte_cost, ..ends.skip }),
            None => (ends.scanner, ends.skip),
        };
        let scan = |start: usize, rest: Rest| {
            *phase = Phase::Scanning(scanner, Cursor::Fresh(start), rest);
            phase.resume(input, threads, hits)
        };
        skipping.run(skip, input, at, scan).unwrap_or_else(|exhausted| {
            *phase = match exhausted {
                Exhausted::Waiting(at) => Phase::Quiet(at),
                Exhausted::Done => Phase::Done,
            };
            0
        })
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one, and may be longer.
    pub fn shift(&mut self, dropped: usize) {
        match &mut self.phase {
            Phase::Quiet(at) => *at -= dropped,
            Phase::Scanning(_, cursor, rest) => {
                cursor.shift(dropped);
                *rest = rest.shifted(dropped);
            }
            Phase::Done => {}
        }
        self.skipping.shift(dropped);
    }
}

impl Phase {
    /// Runs the scanner, if one is under way.
    ///
    /// `Break` has the number of hits to hand over. `Continue` has a position at which the scanner is quiet
    /// and has no hits, so that the prefilter can skip from there.
    #[inline]
    fn resume(
        &mut self,
        input: &Input<'_>,
        threads: &mut Option<Threads>,
        hits: &mut [Hit],
    ) -> ControlFlow<usize, usize> {
        let (count, stop) = match self {
            Self::Quiet(at) => return Continue(*at),
            Self::Scanning(scanner, cursor, rest) => {
                scanner.scan(input, cursor, threads, *rest, hits)
            }
            Self::Done => return Break(0),
        };
        match stop {
            Stop::Paused => {}
            Stop::Quiet(at) if count == 0 => return Continue(at),
            Stop::Quiet(at) => *self = Self::Quiet(at),
            Stop::Dead => *self = Self::Done,
        }
        Break(count)
    }
}
