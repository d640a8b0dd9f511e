//! The bit-parallel NFA's searches. A program compiles them only for the widths that its patterns have.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::nfa::{JUMP_BYTES, Origin};

use super::forward::BitParallelPass;
use super::sets::{Stepper, or};
use super::spans::{SpanSearch, Top};
use super::tables::BitParallelTables;
use crate::base::anchored::{Goal, Slot};
use crate::base::scan::{Hit, MOST_BYTES_AFTER_HIT, Outcome, Rest};
use crate::base::work::{self, Strategy};
use crate::engine::lazy_dfa::halt::{Halt, OnMatch, Until};
use crate::engine::lazy_dfa::tables::Nfa;

/// The least that is read past the first end before the preferred match is looked for.
const HORIZON: usize = 64;
/// A horizon that has not settled the match grows by this factor. So all rounds together cost a constant
/// times the last.
const HORIZON_GROWTH: usize = 4;
/// So many jumps cost a step about as much as one more word in each set does.
const JUMPS_PER_WORD_OF_COST: usize = 6;

/// A bit-parallel NFA whose sets have `W` words. A bit stands for the state of that number in a flat [`Nfa`].
pub struct BitParallelNfa<const W: usize>(pub BitParallelTables);

/// Where a search's match may start.
#[derive(Clone, Copy)]
pub enum Begin {
    /// Only at this position.
    Anchored(usize),
    /// From this position on. The search stops once it is idle where the [`Rest`] allows.
    Unanchored(usize, Rest),
}

impl Begin {
    pub(crate) fn position(self) -> usize {
        let (Self::Anchored(at) | Self::Unanchored(at, _)) = self;
        at
    }
}

/// The searches of a [`BitParallelNfa`] of any width.
pub trait BitParallelSearches: Sync + RefUnwindSafe {
    /// What one byte costs, as a multiple of what it costs a DFA.
    fn cost(&self) -> usize;

    /// Goes on with a scan for ends, and gives the number of hits and why it stopped. It moves `at` and the
    /// thread set on. After the threads, that set gets a bit for each member of the hits.
    fn scan(
        &self,
        nfa: &Nfa,
        bytes: &[u8],
        at: &mut usize,
        threads: &mut [u64],
        until: Until,
        hits: &mut [Hit],
    ) -> (usize, Halt);

    /// The leftmost match with its groups, and how far it has read. If any will do, only its end is exact.
    fn find(
        &self,
        nfa: &Nfa,
        bytes: &[u8],
        begin: Begin,
        tags: &mut [Slot],
        goal: Goal,
    ) -> (Outcome, usize);

    /// Writes the groups of the preferred match with just this span, which must exist.
    fn groups(&self, nfa: &Nfa, bytes: &[u8], span: Range<usize>, tags: &mut [Slot]);
}

impl<const W: usize> BitParallelSearches for BitParallelNfa<W> {
    fn groups(&self, nfa: &Nfa, bytes: &[u8], span: Range<usize>, tags: &mut [Slot]) {
        let stepper = &Stepper::<W>::new(&self.0);
        SpanSearch::new(nfa, stepper, bytes, span.end, tags)
            .span(span.start, Top::LastEnd(span.end));
    }

    fn cost(&self) -> usize {
        W + self.0.jumps.len() / (JUMPS_PER_WORD_OF_COST * JUMP_BYTES)
    }

    fn scan(
        &self,
        nfa: &Nfa,
        bytes: &[u8],
        at: &mut usize,
        threads: &mut [u64],
        until: Until,
        hits: &mut [Hit],
    ) -> (usize, Halt) {
        work::run(Strategy::BitParallelNfa);
        let Until { mut limit, mut rest, .. } = until;
        let stepper = &Stepper::<W>::new(&self.0);
        let start = nfa.start();
        let from = self.0.alphabet.boundary_from(bytes, *at);
        if from >= limit {
            return (0, Halt::Limit);
        }
        // The bits from `start` on are no states of this NFA: they are the start and the last hit's members.
        threads[start / 64] &= !(u64::MAX << (start % 64));
        let taken = core::array::from_fn(|word| if word <= start / 64 { threads[word] } else { 0 });
        let live = stepper.jump(taken, stepper.held().follow(taken));
        let mut pass = BitParallelPass::new(from, live, stepper.starts);
        if self.0.origin == Origin::Start {
            pass.live = if from == 0 { or(pass.live, stepper.starts) } else { pass.live };
            pass.added = [0; W];
            rest = Rest::from(0);
        }
        threads.fill(0);

        let mut count = 0;
        let mut halt = Halt::Accept;
        while count < hits.len() && halt == Halt::Accept {
            halt = pass.advance(stepper, bytes, limit, rest, OnMatch::Stop);
            if let (Halt::Accept, Some(end)) = (halt, pass.end.get()) {
                hits[count] = Hit { at: end, bits: 1 };
                count += 1;
                limit = limit.min(end + MOST_BYTES_AFTER_HIT);
                for (word, mut bits) in pass.accepted.into_iter().enumerate() {
                    while bits != 0 {
                        let state = 64 * word + bits.trailing_zeros() as usize;
                        let member = nfa.state(state).argument;
                        let bit = start + 1 + member;
                        if let Some(word) = threads.get_mut(bit / 64) {
                            *word |= 1 << (bit % 64);
                        }
                        bits &= bits - 1;
                    }
                }
            }
        }
        *at = pass.at;
        threads.iter_mut().zip(pass.taken).for_each(|(word, taken)| *word |= taken);
        let is_dead =
            pass.at > bytes.len() || (halt == Halt::Idle && self.0.origin == Origin::Start);
        (count, if is_dead { Halt::Dead } else { halt })
    }

    fn find(
        &self,
        nfa: &Nfa,
        bytes: &[u8],
        begin: Begin,
        tags: &mut [Slot],
        goal: Goal,
    ) -> (Outcome, usize) {
        work::run(Strategy::BitParallelNfa);
        let stepper = &Stepper::<W>::new(&self.0);
        let (mut pass, rest) = match begin {
            // An anchored pass that is idle is dead, so it may stop anywhere.
            Begin::Anchored(at) => {
                (BitParallelPass::new(at, stepper.starts, [0; W]), Rest::from(0))
            }
            Begin::Unanchored(at, rest) => {
                let from = self.0.alphabet.boundary_from(bytes, at);
                (BitParallelPass::new(from, [0; W], stepper.starts), rest)
            }
        };
        let past_end = bytes.len() + 1;
        let on_match = if goal == Goal::Whole { OnMatch::GoOn } else { OnMatch::Stop };
        let halt = pass.advance(stepper, bytes, past_end, rest, on_match);
        let (floor, first_end) = match pass.end.get() {
            Some(end) if goal != Goal::Whole || end == bytes.len() => (pass.floor, end),
            _ if halt == Halt::Idle && pass.at < past_end => {
                return (Outcome::Idle(pass.at), pass.at);
            }
            _ => return (Outcome::Nothing, pass.at),
        };
        if goal != Goal::Preferred {
            return (Outcome::Found(floor..first_end), pass.at);
        }

        // Threads that the match outranks may live on to the end of the input. So the preferred match
        // is looked for within a horizon, which grows until that settles it.
        pass.added = [0; W];
        let mut reach = 2 * (first_end - floor) + HORIZON;
        loop {
            let stop = if reach < bytes.len() - floor { floor + reach } else { past_end };
            let halt = pass.advance(stepper, bytes, stop, Rest::from(0), OnMatch::GoOn);
            let top = match pass.end.get() {
                Some(end) if halt == Halt::Idle => Top::LastEnd(end),
                _ => Top::Open(pass.at),
            };
            if let Some(span) =
                SpanSearch::new(nfa, stepper, bytes, first_end, tags).span(floor, top)
            {
                return (Outcome::Found(span), pass.at);
            }
            reach = reach.saturating_mul(HORIZON_GROWTH);
        }
    }
}
