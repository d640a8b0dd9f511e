//! How far a DFA can read past a match in vain.

use super::automaton::{DEAD, Dfa};
use super::circles::peel;
use crate::base::ids::{Id, StateId};

/// Whether a walk that has matched can read on without bound, and not match again.
pub fn overruns(dfa: &Dfa) -> bool {
    let in_vain = |state: StateId| {
        dfa.row(state)
            .iter()
            .filter(|edge| edge.accept.is_none() && edge.next != DEAD)
            .map(|edge| edge.next)
    };
    let mut stack: Vec<_> =
        dfa.edges.iter().filter(|edge| edge.accept.is_some()).map(|edge| edge.next).collect();
    let (mut is_seen, mut edges) = (vec![false; dfa.rows()], Vec::new());
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_seen[state.index()], true) {
            stack.extend(in_vain(state).inspect(|next| edges.push((state.index(), next.index()))));
        }
    }
    peel(dfa.rows(), edges.into_iter()).0.contains(&true)
}
