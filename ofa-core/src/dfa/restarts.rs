//! A DFA with the restart in its table, which finds one match after another with no branch.
//!
//! It follows the anchored DFA. Where that dies, it takes the same symbol from the start state
//! instead. That is what a search does if a match ends just there, or if every try since the last
//! restart has failed by then. Anywhere else it says that it is in doubt.

use ofa_format::table::Event;
use rustc_hash::FxHashSet;

use super::automaton::{DEAD, Dfa, Edge};
use crate::base::ids::{Id, Interner, StateId, Tag};
use crate::base::limits;

pub struct Restarts {
    /// The symbols, the end of input, and the later bytes of a character.
    pub columns: usize,
    pub edges: Vec<(usize, Event)>,
    /// The state in which no try is under way, by the symbol before.
    pub starts: Vec<usize>,
}

impl Restarts {
    /// `dfa` is anchored, and has no empty match. There is none if that has a match which waits for a
    /// look-ahead, or if it would have over `most_cells`.
    pub fn new(dfa: &Dfa, most_cells: usize) -> Option<Self> {
        let waits = dfa.accepts.iter().flat_map(|it| &it.tags).any(|(tag, _)| *tag == Tag::END);
        if waits || dfa.edges.len() > most_cells {
            return None;
        }
        let (doubts, columns) = (doubts(dfa)?, dfa.columns + 1);
        // The state of the try, and that in which a new one would begin.
        let mut states = Interner::<usize, (StateId, StateId)>::default();
        let starts = dfa.starts.iter().map(|&start| states.intern(&(DEAD, start))).collect();
        let mut edges = Vec::new();
        while let Some(&(state, start)) = states.values().get(edges.len() / columns) {
            for (symbol, edge) in dfa.row(state).iter().enumerate() {
                let event = match edge {
                    Edge { next, .. } if *next != DEAD => Event::None,
                    Edge { accept: Some(_), .. } => Event::End,
                    _ if doubts[state.index() * dfa.columns + symbol] => Event::Doubt,
                    _ => Event::Restart,
                };
                let next = if event == Event::None { edge.next } else { dfa.row(start)[symbol].next };
                edges.push((states.intern(&(next, dfa.starts[symbol])), event));
            }
            edges.push((edges.len() / columns, Event::None));
            if edges.len() > most_cells {
                return None;
            }
        }
        Some(Self { columns, edges, starts })
    }
}

/// For each edge, whether a try that fails there may leave something behind: a match of its own, or
/// a later try that has matched or lives on. It follows each try together with any one later try.
fn doubts(dfa: &Dfa) -> Option<Vec<bool>> {
    let (mut doubts, mut seen) = (vec![false; dfa.edges.len()], FxHashSet::default());
    let mut stack: Vec<_> = dfa.starts.iter().map(|&start| (start, Later::Under(DEAD))).collect();
    while let Some(pair @ (state, later)) = stack.pop() {
        if state == DEAD || !seen.insert(pair) {
            continue;
        } else if seen.len() * dfa.columns > limits::PAIR_WORK {
            return None;
        }
        let mut last = None;
        for (symbol, edge) in dfa.row(state).iter().enumerate() {
            let after = match later {
                _ if edge.accept.is_some() => Later::Matched,
                Later::Under(it) if dfa.row(it)[symbol].accept.is_some() => Later::Matched,
                Later::Under(it) | Later::Here(it) => Later::Under(dfa.row(it)[symbol].next),
                Later::Matched => Later::Matched,
            };
            if edge.next == DEAD {
                doubts[state.index() * dfa.columns + symbol] |=
                    after != Later::Under(DEAD) && !matches!(later, Later::Here(_));
            } else if let next = [after, Later::Here(dfa.starts[symbol])]
                && last.replace((edge.next, next)) != Some((edge.next, next))
            {
                stack.extend(next.map(|later| (edge.next, later)));
            }
        }
    }
    Some(doubts)
}

/// What a try may have to go back to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Later {
    /// A try that would begin at this very position, which a restart does.
    Here(StateId),
    /// One that is under way, in this state.
    Under(StateId),
    Matched,
}
