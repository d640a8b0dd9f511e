//! Finds the first open start of a stream, by trying the NFA at the starts that an iterator would try.
//!
//! A try that is decided moves on to the end of its match, or to the next position. The first try that needs
//! more input is the answer. The prefilter skips between tries, and overruns are counted as in any iterator.

use core::ops::ControlFlow::{self, Break, Continue};

use ofa_common::nfa::Origin;

use crate::base::class::run_over;
use crate::base::scan::{Input, Rest};
use crate::engine::lazy_dfa::{ClosedTry, Failures, Trier};
use crate::search::overrun::{Overrun, OverrunNfa};
use crate::search::program::MatchStreaming;
use crate::search::skipping::{Exhausted, Skipping};

/// The first open start that an iterator from `from` on would come to. The end of the input is always open.
pub(super) fn first_open_start(
    streaming: &MatchStreaming,
    trier: &mut Trier<'_>,
    bytes: &[u8],
    from: usize,
) -> usize {
    let nfa = streaming.nfa;
    if nfa.origin == Origin::Start {
        return if from == 0 && trier.attempt(0).is_none() { 0 } else { bytes.len() };
    }
    let mut overrun = Overrun::default();
    let mut failures = Failures::default();
    // Breaks with an open start, or returns to the prefilter once `rest` allows that.
    let mut try_each = |mut at: usize, rest: Rest| -> ControlFlow<usize, usize> {
        loop {
            let could_begin_match = run_over(bytes, at.min(bytes.len()), streaming.idle);
            at = trier.boundary_from(could_begin_match);
            if at >= bytes.len() {
                return Break(bytes.len());
            } else if rest.allows(at) {
                return Continue(at);
            }
            let decided = if at < overrun.slow_until {
                trier.attempt_remembering(at, &mut failures)
            } else {
                trier.attempt(at)
            };
            let Some(ClosedTry { end, read }) = decided else { return Break(at) };
            at = end.unwrap_or(at).max(at + 1);
            overrun.count(at..read, || (bytes.len() - from).saturating_mul(nfa.slowness()));
        }
    };
    let input = &Input { bytes, limit: bytes.len(), is_last: false };
    let mut skipping = Skipping::NEW;
    match skipping.run(streaming.skip, input, from, &mut try_each) {
        Ok(open) => open,
        // The prefilter cannot judge the last few starts, so they are all tried.
        Err(Exhausted::Waiting(at)) => {
            try_each(at, Rest::NEVER).break_value().unwrap_or(bytes.len())
        }
        Err(Exhausted::Done) => bytes.len(),
    }
}
