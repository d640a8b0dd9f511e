//! The pass forwards, which follows every thread at once.

use super::sets::{Set, Stepper, and, any, or};
use crate::base::scan::Rest;
use crate::base::walk::Slot;
use crate::base::work;

pub(super) struct Pass<const W: usize> {
    /// The next position. It is one past the end once the end itself has been looked at.
    pub at: usize,
    /// The states that the input before it has led to.
    pub live: Set<W>,
    /// The states that every position adds.
    pub fresh: Set<W>,
    /// The last position at which none was live.
    pub floor: usize,
    /// The last position at which a match ended, and the states that accepted there.
    pub end: Slot,
    pub accepted: Set<W>,
}

/// Whether a pass stops after an end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum AtEnd {
    Stop,
    GoOn,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Halt {
    End,
    Idle,
    /// It has reached its stop.
    Stop,
}

impl<const W: usize> Pass<W> {
    pub fn new(at: usize, live: Set<W>, fresh: Set<W>) -> Self {
        Self { at, live, fresh, floor: at, end: Slot::UNSET, accepted: [0; W] }
    }

    /// Looks at the positions before `stop`.
    #[inline(never)]
    pub fn advance(
        &mut self,
        stepper: &Stepper<'_, W>,
        bytes: &[u8],
        stop: usize,
        rest: Rest,
        at_end: AtEnd,
    ) -> Halt {
        let alphabet = stepper.tables.alphabet;
        let (mut at, mut live, mut floor, fresh) = (self.at, self.live, self.floor, self.fresh);
        let has_looks = stepper.has_looks();
        let mut before = if has_looks && at < stop { alphabet.before(bytes, at) } else { 0 };
        let halt = loop {
            if rest.allows(at) && !any(live) {
                break Halt::Idle;
            } else if at >= stop {
                break Halt::Stop;
            }
            floor = if any(live) { floor } else { at };
            let (symbol, next) = alphabet.step_inline(bytes, at);
            let mut states = or(live, fresh);
            if has_looks {
                states = stepper.past_looks(states, before, symbol);
            }
            let position = at;
            (live, before, at) =
                (stepper.follow(and(states, stepper.taking(symbol))), symbol, next.max(at + 1));
            if any(and(states, stepper.accepts)) {
                (self.end, self.accepted) = (Slot::at(position), and(states, stepper.accepts));
                if at_end == AtEnd::Stop {
                    break Halt::End;
                }
            }
        };
        work::touch(at - self.at);
        (self.at, self.live, self.floor) = (at, live, floor);
        halt
    }
}
