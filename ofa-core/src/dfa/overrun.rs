//! Whether a DFA can read on without bound and find no match. A search that is then repeated from a later
//! start could take quadratic time.

use super::automaton::{DEAD, Dfa};
use super::cycles::has_cycle;
use super::minimize::{incoming, live_states};
use crate::base::ids::{Id, StateId};

/// Whether a walk that has matched can read on without bound, and not match again.
pub fn overruns(dfa: &Dfa) -> bool {
    let without_match = |state: StateId| {
        dfa.row(state)
            .iter()
            .filter(|edge| edge.accept.is_none() && edge.next != DEAD)
            .map(|edge| edge.next)
    };
    let mut stack: Vec<_> =
        dfa.edges.iter().filter(|edge| edge.accept.is_some()).map(|edge| edge.next).collect();
    let mut is_seen = vec![false; dfa.rows()];
    let mut edges = Vec::new();
    while let Some(state) = stack.pop() {
        if !std::mem::replace(&mut is_seen[state.index()], true) {
            stack.extend(
                without_match(state).inspect(|next| edges.push((state.index(), next.index()))),
            );
        }
    }
    has_cycle(dfa.rows(), edges.into_iter())
}

/// Whether a walk can read on without bound where nothing can match any more, as in `.*$\n`. A minimal DFA
/// stops there, and so hides how far direct code or an NFA reads.
pub fn has_dead_loop(dfa: &Dfa) -> bool {
    let live = live_states(dfa, &incoming(dfa));
    let edges = dfa.states().filter(|state| !live[state.index()]).flat_map(|state| {
        let targets = dfa.row(state).iter().filter(|edge| edge.next != DEAD);
        targets.map(move |edge| (state.index(), edge.next.index()))
    });
    has_cycle(dfa.rows(), edges)
}
