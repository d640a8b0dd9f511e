//! The states in which a lexer can overrun: read on without bound, and not find a longer match.

use super::automaton::{DEAD, Dfa, Edge};
use super::cycles::peel;
use crate::base::ids::{Id, StateId};

/// The states from which a walk of a lexer can overrun.
pub struct Far {
    /// For each state, whether edges that give no longer match lead from it into a cycle of such edges.
    pub is_far: Vec<bool>,
    /// A bound on the distinct far states that walks can be in at one position, if a walk begins at every
    /// position.
    pub most_at_once: usize,
}

impl Far {
    pub fn new(dfa: &Dfa) -> Self {
        let gives_no_match = |edge: &&Edge| edge.next != DEAD && !dfa.ends_here(edge);
        let fruitless_edges = |state: StateId| {
            dfa.row(state)
                .iter()
                .filter(gives_no_match)
                .map(move |edge| (state.index(), edge.next.index()))
        };
        let mut edges: Vec<_> = dfa.states().flat_map(fruitless_edges).collect();
        edges.dedup();
        let backwards = peel(dfa.rows(), edges.iter().map(|&(from, to)| (to, from)));
        let is_far: Vec<_> = backwards.iter().map(Option::is_none).collect();
        let far_states = is_far.iter().filter(|&&it| it).count();

        let forwards = peel(dfa.rows(), edges.into_iter().filter(|&(_, to)| is_far[to]));
        let from_cycles_on = forwards.iter().filter(|round| round.is_none()).count();
        // Walks that have not reached a cycle are all of different ages, so there is at most one for each
        // round.
        let before_cycles = forwards.into_iter().flatten().max().unwrap_or(0);
        Self { most_at_once: far_states.min(from_cycles_on + before_cycles), is_far }
    }
}
