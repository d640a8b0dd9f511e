//! The states that tell a lexer's keywords from its names.
//!
//! As code, each would be a branch that is hard to guess. But a word ends at the same place whichever of
//! them it passes, so one loop can find that place, and step through them by a table on the side. Each
//! is final and writes no register within the word, so only the report of the last one counts.

use super::automaton::{DEAD, Dfa, Edge};
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{Id, StateId};

/// Fewer states are as quick as code.
const FEWEST: usize = 4;

pub struct Trie {
    /// The state of a word that can be no keyword any more.
    pub run: StateId,
    /// The symbols that it stays for, and that a single byte can be.
    pub letters: Vec<Symbol>,
    /// For each state, whether it is that one, or every letter takes it closer to that.
    pub has: Vec<bool>,
    /// The DFA in which `run` stands for them all, and leads nowhere. Starts that then differ in nothing are one.
    pub collapsed: Dfa,
}

impl Trie {
    /// The largest, if one is worth it.
    pub fn find(dfa: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        let mut finals: Vec<_> = dfa
            .states()
            .filter(|&state| dfa.row(state).iter().all(|it| dfa.ends_here(it)))
            .collect();
        finals.reverse();
        let around = |&run: &StateId| {
            let stays = |&symbol: &Symbol| {
                alphabet.bytes.contains(&symbol)
                    && dfa.row(run)[symbol].next == run
                    && dfa.row(run)[symbol].moves.is_none()
            };
            let letters: Vec<_> = (0..dfa.end()).filter(stays).collect();
            let (mut has, mut count) = (vec![false; dfa.rows()], 0);
            has[run.index()] = true;
            let mut has_grown = !letters.is_empty();
            while std::mem::take(&mut has_grown) {
                for &state in &finals {
                    let leads_in = |&symbol: &Symbol| {
                        has[dfa.row(state)[symbol].next.index()]
                            && dfa.row(state)[symbol].moves.is_none()
                    };
                    if !has[state.index()] && letters.iter().all(leads_in) {
                        (has[state.index()], has_grown, count) = (true, true, count + 1);
                    }
                }
            }
            (count, run, letters, has)
        };
        let (_, run, letters, has) =
            finals.iter().map(around).max_by_key(|it| it.0).filter(|it| it.0 >= FEWEST)?;
        Some(Self { collapsed: collapse(dfa, run, &has), run, letters, has })
    }
}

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
