//! The pass forwards, which follows every thread at once.

use core::hint::select_unpredictable;

use super::sets::{Set, Stepper, and, any, or};
use crate::base::anchored::Slot;
use crate::base::scan::Rest;
use crate::base::work;
use crate::engine::lazy_dfa::halt::{Halt, OnMatch};

pub(super) struct BitParallelPass<const W: usize> {
    /// The next position. It is one past the end once the end itself has been looked at.
    pub at: usize,
    /// The states that the input before it has led to.
    pub live: Set<W>,
    /// Those that took the last symbol, which are the threads of the lazy DFA.
    pub taken: Set<W>,
    /// The states that every position adds: the starts, or none.
    pub fresh: Set<W>,
    /// The last position at which none was live.
    pub floor: usize,
    /// The last position at which a match ended, and the states that accepted there.
    pub end: Slot,
    pub accepted: Set<W>,
}

impl<const W: usize> BitParallelPass<W> {
    pub fn new(at: usize, live: Set<W>, fresh: Set<W>) -> Self {
        Self { at, live, taken: [0; W], fresh, floor: at, end: Slot::UNSET, accepted: [0; W] }
    }

    /// Looks at the positions before `stop`.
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
            let has_ended = if stepper.has_looks() {
                self.glide::<true>(stepper, bytes, stop, rest)
            } else {
                self.glide::<false>(stepper, bytes, stop, rest)
            };
            if has_ended && on_match == OnMatch::Stop {
                break Halt::Accept;
            }
        };
        work::touch(self.at - from);
        halt
    }

    /// Looks at one position or more, up to the next end, and says whether it found that.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn glide<const LOOKS: bool>(
        &mut self,
        stepper: &Stepper<'_, W>,
        bytes: &[u8],
        stop: usize,
        rest: Rest,
    ) -> bool {
        let (alphabet, held) = (stepper.tables.alphabet, stepper.held());
        let (symbols, jumpers, accepts) = (alphabet.symbols, stepper.jumpers, stepper.accepts);
        let (mut at, mut live, mut floor, fresh) = (self.at, self.live, self.floor, self.fresh);
        let mut before = if LOOKS { alphabet.before(bytes, at) } else { 0 };
        let mut taken;
        let has_ended = loop {
            floor = select_unpredictable(any(live), floor, at);
            let position = at;
            let symbol;
            (symbol, at) = if let Some(&byte @ ..0x80) = bytes.get(at) {
                (symbols[usize::from(byte)].into(), at + 1)
            } else {
                let (symbol, next) = alphabet.step_inline(bytes, at);
                (symbol, next.max(at + 1))
            };
            let mut states = or(live, fresh);
            if LOOKS {
                let index = stepper.between(core::mem::replace(&mut before, symbol), symbol);
                if any(and(live, stepper.set(index))) {
                    states = stepper.past_looks(live, stepper.set(index));
                }
                if any(fresh) {
                    states = or(states, stepper.set(index + 1));
                }
            }
            taken = and(states, stepper.taking(symbol));
            live = held.follow(taken);
            if any(or(and(taken, jumpers), and(states, accepts))) {
                live = stepper.jump(taken, live);
                if any(and(states, accepts)) {
                    (self.end, self.accepted) = (Slot::at(position), and(states, accepts));
                    break true;
                }
            }
            if at >= stop || (rest.allows(at) && !any(live)) {
                break false;
            }
        };
        (self.at, self.live, self.taken, self.floor) = (at, live, taken, floor);
        has_ended
    }
}
