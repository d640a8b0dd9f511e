//! The states in which a lexer can read on without bound, and not find a longer match.

use super::automaton::{DEAD, Dfa, Edge};
use super::cycles::peel;
use crate::base::ids::{Id, StateId};

pub struct Far {
    /// For each state, whether edges that give no longer match lead from it into a cycle of such edges.
    pub is_far: Vec<bool>,
    /// In how many of them walks can be at one position, if one begins at each.
    pub most_at_once: usize,
}

impl Far {
    pub fn new(dfa: &Dfa) -> Self {
        let is_vain = |edge: &&Edge| edge.next != DEAD && !dfa.ends_here(edge);
        let vain = |state: StateId| {
            dfa.row(state)
                .iter()
                .filter(is_vain)
                .map(move |edge| (state.index(), edge.next.index()))
        };
        let mut edges: Vec<_> = dfa.states().flat_map(vain).collect();
        edges.dedup();
        let (is_far, _) = peel(dfa.rows(), edges.iter().map(|&(from, to)| (to, from)));
        // Before a cycle, no two walks are of the same age.
        let (is_left, rounds) = peel(dfa.rows(), edges.into_iter().filter(|edge| is_far[edge.1]));
        let count = |states: &[bool]| states.iter().filter(|&&it| it).count();
        Self { most_at_once: count(&is_far).min(count(&is_left) + rounds), is_far }
    }
}
