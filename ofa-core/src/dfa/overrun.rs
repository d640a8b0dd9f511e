//! How far a DFA can read past a match in vain.

use super::automaton::{DEAD, Dfa};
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
    let (mut is_seen, mut entries) = (vec![false; dfa.rows()], vec![0; dfa.rows()]);
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_seen[state.index()], true) {
            stack.extend(in_vain(state).inspect(|next| entries[next.index()] += 1));
        }
    }
    // States that nothing leads to are taken away. What is left has a circle.
    stack.extend(dfa.states().filter(|it| is_seen[it.index()] && entries[it.index()] == 0));
    while let Some(state) = stack.pop() {
        stack.extend(in_vain(state).filter(|next| {
            entries[next.index()] -= 1;
            entries[next.index()] == 0
        }));
    }
    entries.iter().any(|&count| count > 0)
}
