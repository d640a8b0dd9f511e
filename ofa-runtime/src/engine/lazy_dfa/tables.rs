//! An NFA and its look-arounds, as the compiler writes them. [`ofa_common::nfa`] has the layout.

use ofa_common::nfa::{Epsilon, InnerTags, Layout, Marking, NfaSummary, StateKind, Toward, Wanted};

use crate::base::packed::Packed;

/// A pattern, or the body of a look-around, for reading in one direction.
pub struct Nfa {
    /// Two words for each state, which `Nfa::state` decodes.
    pub states: Packed,
    /// The epsilon transitions. Those of one state lie together, the preferred first.
    pub epsilons: Packed,
    /// What states and epsilon transitions point to: classes, truth tables of two words, and lists of tags.
    pub data: Packed,
    pub layout: Layout,
    /// The direction in which it reads.
    pub toward: Toward,
    pub summary: NfaSummary,
    /// The look-arounds that its own states test. Those inside them belong to their bodies.
    pub arounds: &'static [&'static Around],
    /// The *context* of each symbol: a number for all that a step can tell about the symbol once it has
    /// been passed. The table is empty if steps can tell nothing.
    pub contexts: Packed,
    /// The number of its first kind of DFA state. It has one kind for each pair of a context and a mode.
    pub first_kind: usize,
}

/// A look-around that tests more than one symbol.
pub struct Around {
    pub wanted: Wanted,
    /// The body only matches if the symbol beside the position is in this class.
    pub guard: Option<Packed>,
    /// The body, read away from the position: forwards for a look-ahead, backwards for a look-behind.
    pub outward: Nfa,
    /// The body, read towards the position.
    pub inward: Nfa,
    pub marking: Marking,
    /// Whether it was written with groups, so that a stream has to wait for the preferred match of the body.
    pub has_groups: bool,
    /// The tags of its groups, if they are kept. The body that reads forwards has them.
    pub tags: Option<InnerTags>,
}

/// A state of an [`Nfa`], decoded.
#[derive(Clone, Copy)]
pub(super) struct NfaState {
    pub kind: StateKind,
    /// The place of its first epsilon transition.
    pub epsilons: usize,
    /// [`StateKind`] says what this means for each kind.
    pub argument: usize,
}

impl Nfa {
    /// The thread of a match that has yet to begin. Any other thread is the state that took the last symbol.
    pub(super) fn start(&self) -> usize {
        self.summary.states
    }

    #[inline]
    pub(super) fn state(&self, state: usize) -> NfaState {
        let (kind, epsilons) = StateKind::split(self.states.get(2 * state));
        NfaState { kind, epsilons, argument: self.states.get(2 * state + 1) }
    }

    /// Whether a state takes a symbol, and so can be a thread.
    pub(super) fn reads(&self, state: usize) -> bool {
        matches!(self.state(state).kind, StateKind::Take | StateKind::Char)
    }

    #[inline]
    pub(super) fn epsilon(&self, place: usize) -> Epsilon {
        Epsilon(self.epsilons.get(place))
    }

    /// The tags of the list at this place.
    #[inline]
    pub(super) fn tags(&self, list: usize) -> impl Iterator<Item = usize> {
        (list + 1..=list + self.data.get(list)).map(|place| self.data.get(place))
    }

    pub(super) fn context(&self, symbol: usize) -> usize {
        if self.contexts.len() == 0 { 0 } else { self.contexts.get(symbol) }
    }
}
