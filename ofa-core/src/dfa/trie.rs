//! The states that tell a lexer's keywords from its identifiers, which form a trie.
//!
//! As code, each would be a branch that is hard to predict. But an identifier ends at the same place
//! whichever of them it passes, so one loop can find that place, and step through them by a table on the
//! side. Each state is final and writes no register within the identifier, so only the report of the last one
//! counts.

use super::automaton::{DEAD, Dfa, Edge};
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{Id, StateId};

/// The fewest states that are worth a table. Fewer are as quick as code.
const FEWEST: usize = 4;

/// The keyword states of a lexer's DFA.
pub struct Trie {
    /// The state of an identifier that can no longer be a keyword.
    pub run: StateId,
    /// The symbols on which `run` loops, among those that a single byte can be.
    pub name_symbols: Vec<Symbol>,
    /// For each state, whether it belongs to the trie: it is `run`, or each of `name_symbols` takes it closer to
    /// `run`.
    pub has: Vec<bool>,
    /// The DFA in which `run` stands for the whole trie, and leads nowhere. Starts that then differ in
    /// nothing are merged.
    pub collapsed: Dfa,
}

impl Trie {
    /// The largest trie in a DFA, if one is worth a table.
    pub fn find(dfa: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        let mut finals: Vec<_> = dfa
            .states()
            .filter(|&state| dfa.row(state).iter().all(|it| dfa.ends_here(it)))
            .collect();
        finals.reverse();
        let candidates = finals.iter().map(|&run| Candidate::new(dfa, alphabet, &finals, run));
        let Candidate { run, loop_symbols, has, .. } =
            candidates.max_by_key(|it| it.size).filter(|it| it.size >= FEWEST)?;
        Some(Self { collapsed: collapse(dfa, run, &has), run, name_symbols: loop_symbols, has })
    }
}

/// The trie that leads to one choice of `run`.
struct Candidate {
    run: StateId,
    loop_symbols: Vec<Symbol>,
    has: Vec<bool>,
    /// How many states it has beside `run`.
    size: usize,
}

impl Candidate {
    /// Starts from `run`, and adds each final state whose loop symbols all lead into the trie so far.
    fn new(dfa: &Dfa, alphabet: &Alphabet, finals: &[StateId], run: StateId) -> Self {
        let stays = |&symbol: &Symbol| {
            let edge = &dfa.row(run)[symbol];
            alphabet.bytes.contains(&symbol) && edge.next == run && edge.moves.is_none()
        };
        let loop_symbols: Vec<_> = (0..dfa.end()).filter(stays).collect();
        let mut has = vec![false; dfa.rows()];
        has[run.index()] = true;
        let mut size = 0;
        let mut has_grown = !loop_symbols.is_empty();
        while std::mem::take(&mut has_grown) {
            for &state in finals {
                let leads_in = |&symbol: &Symbol| {
                    let edge = &dfa.row(state)[symbol];
                    has[edge.next.index()] && edge.moves.is_none()
                };
                if !has[state.index()] && loop_symbols.iter().all(leads_in) {
                    has[state.index()] = true;
                    size += 1;
                    has_grown = true;
                }
            }
        }
        Self { run, loop_symbols, has, size }
    }
}

/// Builds [`Trie::collapsed`].
fn collapse(dfa: &Dfa, run: StateId, has: &[bool]) -> Dfa {
    let mut dfa = dfa.clone();
    for (cell, edge) in dfa.edges.iter_mut().enumerate() {
        if has[cell / dfa.columns] {
            *edge = Edge { accept: edge.accept, ..Edge::to(DEAD) };
        } else if has[edge.next.index()] {
            edge.next = run;
        }
    }
    let first = dfa.starts[0];
    let is_entered = dfa.edges.iter().any(|edge| dfa.starts.contains(&edge.next));
    if !is_entered && dfa.starts.iter().all(|&start| dfa.row(start) == dfa.row(first)) {
        for start in std::mem::replace(&mut dfa.starts, vec![first; dfa.columns]) {
            if start != first {
                dfa.edges[start.index() * dfa.columns..][..dfa.columns].fill(Edge::to(DEAD));
            }
        }
    }
    dfa
}
