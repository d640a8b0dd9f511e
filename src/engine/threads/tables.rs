//! What the compiler makes for the thread NFA.

use ofa_format::nfa::{Around, Kind, Origin, Room};

use crate::base::buffer::Scratch;
use crate::base::words::Words;

pub struct ThreadNfa {
    pub states: Words,
    /// What arguments point to: classes, and truth tables of two words.
    pub data: Words,
    pub start: usize,
    pub origin: Origin,
    pub arounds: &'static [Around],
    /// One more than the highest index of a pattern.
    pub members: usize,
    pub room: Room,
    /// Most slots in a thread.
    pub slots: usize,
    pub scratch: Scratch,
}

impl ThreadNfa {
    /// The number of states and of members.
    pub(crate) const fn size(&self) -> (usize, usize) {
        (self.room.states, self.members)
    }

    /// What a byte costs, where it costs a machine 1.
    #[inline]
    pub(crate) fn cost(&self) -> usize {
        24 + self.room.states / 64
    }

    /// A state's kind, next state and argument.
    #[inline]
    pub(super) fn state(&self, state: usize) -> (Kind, usize, usize) {
        let (kind, next) = Kind::split(self.states.get(2 * state));
        (kind, next, self.states.get(2 * state + 1))
    }
}
