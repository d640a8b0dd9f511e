//! The search for end positions, which can stop and go on.
//!
//! It finds every end because a scanner only hands back where it is quiet, and the prefilter then
//! leaves a start for each end.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_common::cost::SHORT_INPUT;

use super::bulk::Bulk;
use super::request::{Request, Search};
use super::route::Route;
use super::skipping::{Exhausted, Skip, Skipping};
use crate::base::anchored::Goal;
use crate::base::scan::{BATCH, Cursor, EndScanner, Hit, Input, Rest, Stop, Threads};

#[derive(Clone, Copy)]
pub struct Ends {
    pub skip: Skip,
    pub scanner: &'static dyn EndScanner,
    pub bulk: Option<Bulk>,
}

/// `end_positions`.
#[derive(Clone, Copy)]
pub enum EveryEnd {
    /// The end of the input is the only one that there can be.
    AtEnd(&'static Route),
    Scan(&'static Ends),
}

/// Gives the first end. For a whole match, which has to be anchored at the start, it gives the last.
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
    #[inline]
    pub(crate) fn first(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let hits = &mut [Hit::default()];
        let count = EndScan::new(at).fill(self, &Input::whole(bytes), &mut None, hits);
        (count > 0).then(|| hits[0].pop())
    }

    /// For an OFA, each of whose hits is one end.
    #[inline(never)]
    fn last(&self, bytes: &[u8]) -> Option<usize> {
        let (mut scan, mut hits, mut last) = (EndScan::new(0), [Hit::default(); BATCH], None);
        while let count @ 1.. = scan.fill(self, &Input::whole(bytes), &mut None, &mut hits) {
            last = Some(hits[count - 1].at);
        }
        last
    }
}

#[derive(Clone, Copy)]
enum Phase {
    /// A scan that starts afresh at this position finds all later ends.
    Quiet(usize),
    Scanning(&'static dyn EndScanner, Cursor, Rest),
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

    /// Finds the next hits, and gives their number. 0 means that the input has no more.
    ///
    /// Fewer than `BATCH` places for hits are only good for the first hit, but for a set.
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
            Some(Bulk { scanner, pace }) => (scanner, Skip { pace, ..ends.skip }),
            None => (ends.scanner, ends.skip),
        };
        let scan = |start: usize, rest: Rest| {
            *phase = Phase::Scanning(scanner, Cursor::Fresh(start), rest);
            phase.resume(input, threads, hits)
        };
        skipping.run(skip, input, at, scan).unwrap_or_else(|exhausted| {
            *phase =
                if let Exhausted::Waiting(at) = exhausted { Phase::Quiet(at) } else { Phase::Done };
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
    /// Breaks with the number of hits, or goes on from where the scanner is quiet.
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
