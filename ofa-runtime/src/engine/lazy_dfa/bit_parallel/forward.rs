//! The pass forwards, which follows every thread at once.

use core::hint::select_unpredictable;

use super::sets::{Set, Stepper, and, any, or};
use crate::base::anchored::Slot;
use crate::base::scan::Rest;
use crate::base::work;
use crate::engine::lazy_dfa::halt::{Halt, OnMatch};

pub(super) struct BitParallelPass<const W: usize> {
    /// The next position to look at. It is one past the end once the end itself has been looked at.
    pub at: usize,
    /// The states that the input before `at` has led to.
    pub live: Set<W>,
    /// The states that took the last symbol, which are the threads of the lazy DFA.
    pub taken: Set<W>,
    /// The states that every position adds: the starts for an unanchored pass, and none for an anchored one.
    pub added: Set<W>,
    /// The last position at which no state was live.
    pub floor: usize,
    /// The last position at which a match ended.
    pub end: Slot,
    /// The states that accepted at `end`.
    pub accepted: Set<W>,
}

impl<const W: usize> BitParallelPass<W> {
    pub fn new(at: usize, live: Set<W>, added: Set<W>) -> Self {
        Self { at, live, taken: [0; W], added, floor: at, end: Slot::UNSET, accepted: [0; W] }
    }

    /// Reads on until it has to stop. It looks at no position from `stop` on.
    #[inline(never)]
    pub fn advance(
        &mut self,
        stepper: &Stepper<'_, W>,
        bytes: &[u8],
        stop: usize,
        rest: Rest,
        on_match: OnMatch,
    ) -> Halt {
        let from = self.at;
        let halt = loop {
            if rest.allows(self.at) && !any(self.live) {
                break Halt::Idle;
            } else if self.at >= stop {
                break Halt::Limit;
            }
            let has_matched = if stepper.has_looks() {
                self.read_to_next_end::<true>(stepper, bytes, stop, rest)
            } else {
                self.read_to_next_end::<false>(stepper, bytes, stop, rest)
            };
            if has_matched && on_match == OnMatch::Stop {
                break Halt::Accept;
            }
        };
        work::touch(self.at - from);
        halt
    }

    /// The inner loop. It looks at one position or more, and says whether it has stopped for the end of a
    /// match. `LOOKS` is whether the pattern has assertions.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn read_to_next_end<const LOOKS: bool>(
        &mut self,
        stepper: &Stepper<'_, W>,
        bytes: &[u8],
        stop: usize,
        rest: Rest,
    ) -> bool {
        let alphabet = stepper.tables.alphabet;
        let held = stepper.held();
        let symbols = alphabet.symbols;
        let Stepper { jumpers, accepts, .. } = *stepper;
        let Self { mut at, mut live, mut floor, added, .. } = *self;
        let mut before = if LOOKS { alphabet.before(bytes, at) } else { 0 };
        let mut taken;
        let has_matched = loop {
            floor = select_unpredictable(any(live), floor, at);
            let position = at;
            let symbol;
            (symbol, at) = if let Some(&byte @ ..0x80) = bytes.get(at) {
                (symbols[usize::from(byte)].into(), at + 1)
            } else {
                let (symbol, next) = alphabet.step_inline(bytes, at);
                // The end of the input moves the pass on too.
                (symbol, next.max(at + 1))
            };
            let mut states = or(live, added);
            if LOOKS {
                let index = stepper.between(core::mem::replace(&mut before, symbol), symbol);
                if any(and(live, stepper.set(index))) {
                    states = stepper.past_looks(live, stepper.set(index));
                }
                if any(added) {
                    states = or(states, stepper.set(index + 1));
                }
            }
            taken = and(states, stepper.taking(symbol));
            live = held.follow(taken);
            // One branch covers both of the rare cases: a jump that is not held, and a match.
            if any(or(and(taken, jumpers), and(states, accepts))) {
                live = stepper.jump(taken, live);
                if any(and(states, accepts)) {
                    self.end = Slot::at(position);
                    self.accepted = and(states, accepts);
                    break true;
                }
            }
            if at >= stop || (rest.allows(at) && !any(live)) {
                break false;
            }
        };
        self.at = at;
        self.live = live;
        self.taken = taken;
        self.floor = floor;
        has_matched
    }
}
