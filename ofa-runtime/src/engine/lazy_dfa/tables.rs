//! What the compiler makes of an NFA. [`ofa_common::nfa`] has the layout.

use ofa_common::nfa::{InnerTags, Layout, Marking, NfaSummary, StateKind, Toward, Wanted, Way};

use crate::base::packed::Packed;

/// A pattern, or the body of a look-around, for reading in one direction.
pub struct Nfa {
    pub states: Packed,
    pub ways: Packed,
    /// What arguments and ways point to: classes, truth tables of two words, and lists of tags.
    pub data: Packed,
    pub layout: Layout,
    pub toward: Toward,
    pub summary: NfaSummary,
    pub arounds: &'static [&'static Around],
    /// For each symbol, all that matters about it once it has been passed. It is empty if nothing does.
    pub contexts: Packed,
    /// The number of its first kind of state in the cache. There is one for each context and mode.
    pub first_kind: usize,
}

/// A look-around that tests more than one symbol.
pub struct Around {
    pub wanted: Wanted,
    /// The body only matches if the symbol beside the position is in this class.
    pub guard: Option<Packed>,
    /// The body, read from the position on, and read towards the position.
    pub outward: Nfa,
    pub inward: Nfa,
    pub marking: Marking,
    /// Whether it was written with groups, so that a stream has to wait for the preferred match of the body.
    pub has_groups: bool,
    /// Those groups, if the body that reads forwards has their tags.
    pub tags: Option<InnerTags>,
}

impl Nfa {
    /// The thread of a match that has yet to begin. Any other is the state that took the last symbol.
    #[inline]
    pub(super) fn start(&self) -> usize {
        self.summary.states
    }

    /// A state's kind, the place of its ways, and its argument.
    #[inline]
    pub(super) fn state(&self, state: usize) -> (StateKind, usize, usize) {
        let (kind, ways) = StateKind::split(self.states.get(2 * state));
        (kind, ways, self.states.get(2 * state + 1))
    }

    #[inline]
    pub(super) fn way(&self, place: usize) -> Way {
        Way(self.ways.get(place))
    }

    /// The tags of the list at this place.
    #[inline]
    pub(super) fn tags(&self, list: usize) -> impl Iterator<Item = usize> {
        (list + 1..=list + self.data.get(list)).map(|place| self.data.get(place))
    }

    #[inline]
    pub(super) fn context(&self, symbol: usize) -> usize {
        if self.contexts.len() == 0 { 0 } else { self.contexts.get(symbol) }
    }
}
