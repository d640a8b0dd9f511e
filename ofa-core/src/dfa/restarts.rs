//! A DFA with the restart in its table, which finds one match after another with no branch.
//!
//! It follows the anchored DFA. Where that dies, it takes the same symbol from the start state instead. A
//! search does just that if a match ends there, or if every try since the last restart has failed by then. A
//! match that ended one byte earlier is known too, since a state also keeps the try that began at that end.
//! Anywhere else a search might have to go back. The edge then has [`Event::SpeculativeRestart`], and the runtime searches
//! that stretch again with the anchored DFA.

use ofa_common::table::Event;
use rustc_hash::FxHashSet;

use super::automaton::{DEAD, Dfa, Edge};
use crate::alphabet::Alphabet;
use crate::base::ids::{Id, Interner, StateId, Tag};
use crate::base::limits;

/// The table of a restarting DFA.
pub struct Restarts {
    /// The number of columns: the symbols, the end of input, and one for the later bytes of a character.
    pub columns: usize,
    /// The next state and the event of each cell, row by row.
    pub edges: Vec<(usize, Event)>,
    /// The state in which no try is under way, by the symbol before.
    pub starts: Vec<usize>,
}

impl Restarts {
    /// Builds the table from an anchored DFA that has no empty match. There is no table if a match can wait
    /// for a look-ahead, or if it would be too large.
    pub fn new(dfa: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        let waits = dfa.accepts.iter().flat_map(|it| &it.tags).any(|(tag, _)| *tag == Tag::END);
        if waits || dfa.edges.len() > limits::RESTART_CELLS {
            return None;
        }
        let may_lose_match = lossy_restarts(dfa)?;
        let is_wide = alphabet.wide_symbols();
        let columns = dfa.columns + 1;
        let mut states = Interner::<usize, State>::default();
        let idle = |&start| states.intern(&State { current: DEAD, start, after_end: DEAD });
        let starts = dfa.starts.iter().map(idle).collect();
        let mut edges = Vec::new();
        while let Some(&State { current, start, after_end }) =
            states.values().get(edges.len() / columns)
        {
            for (symbol, edge) in dfa.row(current).iter().enumerate() {
                let fresh = dfa.row(start)[symbol].next;
                let late = dfa.row(after_end)[symbol];
                let (event, current) = match edge {
                    Edge { next, .. } if *next != DEAD => (Event::None, *next),
                    Edge { accept: Some(_), .. } => (Event::End, fresh),
                    _ if late.next != DEAD => (Event::LateEnd, late.next),
                    _ if may_lose_match[current.index() * dfa.columns + symbol] => {
                        (Event::SpeculativeRestart, fresh)
                    }
                    _ => (Event::Restart, fresh),
                };
                let may_go_back =
                    event == Event::None && edge.accept.is_some() && !dfa.is_final(current);
                let after_end =
                    if may_go_back && is_wide.get(symbol) == Some(&false) { fresh } else { DEAD };
                edges.push((
                    states.intern(&State { current, start: dfa.starts[symbol], after_end }),
                    event,
                ));
            }
            // The later bytes of a character change no state.
            edges.push((edges.len() / columns, Event::None));
            if edges.len() > limits::RESTART_CELLS {
                return None;
            }
        }
        Some(Self { columns, edges, starts })
    }
}

/// A state of the restarting DFA, which is three states of the anchored one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// The state of the try that is under way.
    current: StateId,
    /// The state in which a new try would begin.
    start: StateId,
    /// If the current try had a match that ended one byte ago, the state of the try that began there.
    after_end: StateId,
}

/// For each edge, whether restarting after a try dies there may lose a match: one of the try itself, or one
/// of a later try that has matched or lives on. The search follows each try together with any one later try,
/// and returns `None` if that is too much work.
fn lossy_restarts(dfa: &Dfa) -> Option<Vec<bool>> {
    let mut may_lose_match = vec![false; dfa.edges.len()];
    let mut seen = FxHashSet::default();
    let mut stack: Vec<_> =
        dfa.starts.iter().map(|&start| (start, Later::UnderWay(DEAD))).collect();
    while let Some(pair @ (state, later)) = stack.pop() {
        if state == DEAD || !seen.insert(pair) {
            continue;
        }
        if seen.len() * dfa.columns > limits::PAIR_WORK {
            return None;
        }
        let mut last = None;
        for (symbol, edge) in dfa.row(state).iter().enumerate() {
            let after = match later {
                _ if edge.accept.is_some() => Later::Matched,
                Later::UnderWay(it) if dfa.row(it)[symbol].accept.is_some() => Later::Matched,
                Later::UnderWay(it) | Later::Here(it) => Later::UnderWay(dfa.row(it)[symbol].next),
                Later::Matched => Later::Matched,
            };
            if edge.next == DEAD {
                may_lose_match[state.index() * dfa.columns + symbol] |=
                    after != Later::UnderWay(DEAD) && !matches!(later, Later::Here(_));
            } else if let next = [after, Later::Here(dfa.starts[symbol])]
                && last.replace((edge.next, next)) != Some((edge.next, next))
            {
                stack.extend(next.map(|later| (edge.next, later)));
            }
        }
    }
    Some(may_lose_match)
}

/// What a search may have to go back to when a try dies.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Later {
    /// A try that would begin at this very position, in this state. A restart makes that try.
    Here(StateId),
    /// A later try that is in this state, which is [`DEAD`] if there is none.
    UnderWay(StateId),
    /// A match of the try itself, or of a later one.
    Matched,
}
