//! The bit-parallel NFA's searches. A program compiles them only for the widths that its patterns have.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::nfa::{JUMP_BYTES, Origin};

use super::forward::BitParallelPass;
use super::replay::{Replay, Top};
use super::sets::{Stepper, or};
use super::tables::BitParallelTables;
use crate::base::anchored::{Goal, Slot};
use crate::base::scan::{Hit, Outcome, PATIENCE, Rest};
use crate::base::work::{self, Strategy};
use crate::engine::lazy_dfa::halt::{Halt, OnMatch, Until};
use crate::engine::lazy_dfa::tables::Nfa;

/// The least that is read past the first end before the preferred match is looked for.
const HORIZON: usize = 64;

/// Its sets have `W` words. A bit stands for the state of that number in a flat [`Nfa`].
pub struct BitParallelNfa<const W: usize>(pub BitParallelTables);

#[derive(Clone, Copy)]
pub enum Begin {
    At(usize),
    From(usize, Rest),
}

impl Begin {
    pub(crate) fn position(self) -> usize {
        let (Self::At(at) | Self::From(at, _)) = self;
        at
    }
}

pub trait BitParallelSearches: Sync + RefUnwindSafe {
    /// What a byte costs, where it costs a DFA 1.
    fn cost(&self) -> usize;

    /// Finds ends from a position and its threads on, and gives their number. It moves both on, and
    /// leaves the members of the hits after the threads.
    fn scan(
        &self,
        nfa: &Nfa,
        bytes: &[u8],
        from: (&mut usize, &mut [u64]),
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

    /// The groups of the leftmost-first match, whose span is known.
    fn groups(&self, nfa: &Nfa, bytes: &[u8], span: Range<usize>, tags: &mut [Slot]);
}

impl<const W: usize> BitParallelSearches for BitParallelNfa<W> {
    fn groups(&self, nfa: &Nfa, bytes: &[u8], span: Range<usize>, tags: &mut [Slot]) {
        let stepper = &Stepper::<W>::new(&self.0);
        Replay::new((nfa, stepper), bytes, span.end, tags).span(span.start, Top::LastEnd(span.end));
    }

    fn cost(&self) -> usize {
        W + self.0.jumps.len() / (6 * JUMP_BYTES)
    }

    fn scan(
        &self,
        nfa: &Nfa,
        bytes: &[u8],
        (at, threads): (&mut usize, &mut [u64]),
        Until { mut limit, mut rest, .. }: Until,
        hits: &mut [Hit],
    ) -> (usize, Halt) {
        work::run(Strategy::BitParallelNfa);
        let (stepper, start) = (&Stepper::<W>::new(&self.0), nfa.start());
        let from = self.0.alphabet.boundary_from(bytes, *at);
        if from >= limit {
            return (0, Halt::Limit);
        }
        threads[start / 64] &= !(u64::MAX << (start % 64));
        let taken = core::array::from_fn(|word| if word <= start / 64 { threads[word] } else { 0 });
        let mut pass = BitParallelPass::new(
            from,
            stepper.jump(taken, stepper.held().follow(taken)),
            stepper.starts,
        );
        if self.0.origin == Origin::Start {
            pass.live = if from == 0 { or(pass.live, stepper.starts) } else { pass.live };
            (pass.fresh, rest) = ([0; W], Rest::from(0));
        }
        threads.fill(0);

        let (mut count, mut halt) = (0, Halt::Accept);
        while count < hits.len() && halt == Halt::Accept {
            halt = pass.advance(stepper, bytes, limit, rest, OnMatch::Stop);
            if let (Halt::Accept, Some(end)) = (halt, pass.end.get()) {
                hits[count] = Hit { at: end, bits: 1 };
                (count, limit) = (count + 1, limit.min(end + PATIENCE));
                for (word, mut bits) in pass.accepted.into_iter().enumerate() {
                    while bits != 0 {
                        let bit =
                            start + 1 + nfa.state(64 * word + bits.trailing_zeros() as usize).2;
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
            Begin::At(at) => (BitParallelPass::new(at, stepper.starts, [0; W]), Rest::from(0)),
            Begin::From(at, rest) => (
                BitParallelPass::new(
                    self.0.alphabet.boundary_from(bytes, at),
                    [0; W],
                    stepper.starts,
                ),
                rest,
            ),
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
        // is looked for within a horizon, which grows fourfold until that settles it.
        pass.fresh = [0; W];
        let mut reach = 2 * (first_end - floor) + HORIZON;
        loop {
            let stop = if reach < bytes.len() - floor { floor + reach } else { past_end };
            let halt = pass.advance(stepper, bytes, stop, Rest::from(0), OnMatch::GoOn);
            let top = match pass.end.get() {
                Some(end) if halt == Halt::Idle => Top::LastEnd(end),
                _ => Top::Open(pass.at),
            };
            if let Some(span) = Replay::new((nfa, stepper), bytes, first_end, tags).span(floor, top)
            {
                return (Outcome::Found(span), pass.at);
            }
            reach = reach.saturating_mul(4);
        }
    }
}
