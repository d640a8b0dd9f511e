//! A DFA with the restart in its table, which finds one match after another with no branch.
//!
//! It follows the anchored DFA. Where that dies, it takes the same symbol from the start state
//! instead. That is what a search does if a match ends just there, or if every try since the last
//! restart has failed by then. A match that ends one byte before is known too, since the DFA keeps the
//! try that began there. Anywhere else it says that it is in doubt.

use ofa_common::table::Event;
use rustc_hash::FxHashSet;

use super::automaton::{DEAD, Dfa, Edge};
use crate::alphabet::Alphabet;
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
    /// look-ahead, or if its table would be too large.
    pub fn new(dfa: &Dfa, alphabet: &Alphabet) -> Option<Self> {
        let waits = dfa.accepts.iter().flat_map(|it| &it.tags).any(|(tag, _)| *tag == Tag::END);
        if waits || dfa.edges.len() > limits::RESTART_CELLS {
            return None;
        }
        let (doubts, is_wide, columns) = (doubts(dfa)?, alphabet.wide_symbols(), dfa.columns + 1);
        let mut states = Interner::<usize, State>::default();
        let idle = |&start| states.intern(&State { current: DEAD, start, after_end: DEAD });
        let (starts, mut edges) = (dfa.starts.iter().map(idle).collect(), Vec::new());
        while let Some(&State { current, start, after_end }) =
            states.values().get(edges.len() / columns)
        {
            for (symbol, edge) in dfa.row(current).iter().enumerate() {
                let (fresh, late) = (dfa.row(start)[symbol].next, dfa.row(after_end)[symbol]);
                let (event, current) = match edge {
                    Edge { next, .. } if *next != DEAD => (Event::None, *next),
                    Edge { accept: Some(_), .. } => (Event::End, fresh),
                    _ if late.next != DEAD => (Event::LateEnd, late.next),
                    _ if doubts[current.index() * dfa.columns + symbol] => (Event::Doubt, fresh),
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
            edges.push((edges.len() / columns, Event::None));
            if edges.len() > limits::RESTART_CELLS {
                return None;
            }
        }
        Some(Self { columns, edges, starts })
    }
}

/// States of the anchored DFA.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State {
    /// That of the try which is under way.
    current: StateId,
    /// That in which a new one would begin.
    start: StateId,
    /// If the try has matched up to the last byte, that of the one which began there.
    after_end: StateId,
}

/// For each edge, whether a try that fails there may leave something behind: a match of its own, or
/// a later try that has matched or lives on. It follows each try together with any one later try.
fn doubts(dfa: &Dfa) -> Option<Vec<bool>> {
    let (mut doubts, mut seen) = (vec![false; dfa.edges.len()], FxHashSet::default());
    let mut stack: Vec<_> = dfa.starts.iter().map(|&start| (start, Later::Under(DEAD))).collect();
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
