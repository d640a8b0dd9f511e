//! The states of an NFA that the runtime needs, each with its ways on in the order of preference.

use ofa_common::nfa::{FLAT_STATES, Layout};

use super::thompson::{Nfa, State};
use crate::base::ids::{Id, NfaId, Tag};
use crate::base::limits;
use crate::syntax::Expr;

/// States are in the order of the pattern, so most ways lead to the next one.
pub struct Graph {
    pub layout: Layout,
    pub states: Vec<State>,
    /// A list for each state, and then one for the start.
    pub ways: Vec<Vec<Way>>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Way {
    pub to: usize,
    pub tags: Vec<Tag>,
}

/// Whether the groups are wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tags {
    Kept,
    Dropped,
}

impl Graph {
    /// `expr` is what the NFA was built from.
    pub fn new(nfa: &Nfa, expr: &Expr, tags: Tags) -> Self {
        let used = reachable(nfa);
        let can_be_flat = used.len() <= limits::WAYS && !has_assertion_loop(expr);
        let flat = can_be_flat.then(|| Self::flat(nfa, &used, tags)).flatten();
        flat.unwrap_or_else(|| Self::thompson(nfa, &used, tags))
    }

    pub fn start(&self) -> &[Way] {
        &self.ways[self.states.len()]
    }

    fn thompson(nfa: &Nfa, used: &[NfaId], tags: Tags) -> Self {
        let numbers = numbers(nfa, used);
        let way = |id: NfaId| Way { to: numbers[id.index()], tags: Vec::new() };
        let states = || used.iter().map(|id| nfa.states[id.index()]);
        let ways =
            states().map(|state| state.successors().into_iter().flatten().map(way).collect());
        let kept = states().map(|state| match state {
            State::Tag(_, next) if tags == Tags::Dropped => State::Split(next, next),
            state => state,
        });
        Self {
            layout: Layout::Thompson,
            states: kept.collect(),
            ways: ways.chain([vec![way(nfa.start)]]).collect(),
        }
    }

    /// A list has the states in the order in which a depth-first search of Thompson's automaton comes
    /// to them. That search skips a split which the step has already passed. By then it has been to all
    /// that the split leads to, and so a list has nothing new there either, unless the search is still
    /// inside that split. It only can be in a loop that assertions alone go round.
    fn flat(nfa: &Nfa, used: &[NfaId], tags: Tags) -> Option<Self> {
        let is_kept =
            |id: &NfaId| !matches!(nfa.states[id.index()], State::Split(..) | State::Tag(..));
        let kept: Vec<_> = used.iter().copied().filter(is_kept).collect();
        if kept.len() > FLAT_STATES {
            return None;
        }
        let numbers = numbers(nfa, &kept);
        let states: Vec<_> = kept.iter().map(|id| nfa.states[id.index()]).collect();
        let (mut visited, mut ways) = (vec![usize::MAX; nfa.states.len()], Vec::new());
        let (mut ways_left, mut tags_left) = (limits::WAYS, limits::WAY_TAGS);
        for from in states.iter().map(|state| state.successors()[0]).chain([Some(nfa.start)]) {
            let (mut list, mut passed) = (Vec::new(), Vec::new());
            let mut stack = Vec::from_iter(from.map(|from| (from, 0)));
            while let Some((id, depth)) = stack.pop() {
                if std::mem::replace(&mut visited[id.index()], ways.len()) == ways.len() {
                    continue;
                }
                passed.truncate(depth);
                match nfa.states[id.index()] {
                    State::Split(first, second) => stack.extend([(second, depth), (first, depth)]),
                    State::Tag(tag, next) => {
                        passed.extend((tags == Tags::Kept).then_some(tag));
                        stack.push((next, passed.len()));
                    }
                    _ => {
                        (ways_left, tags_left) =
                            (ways_left.checked_sub(1)?, tags_left.checked_sub(depth)?);
                        list.push(Way { to: numbers[id.index()], tags: passed.clone() });
                    }
                }
            }
            ways.push(list);
        }
        Some(Self { layout: Layout::Flat, states, ways })
    }

    /// Most states on a way that reads nothing.
    pub fn depth(&self) -> usize {
        let passing = || (0..self.states.len()).filter(|&state| self.passes(state));
        if self.layout == Layout::Thompson {
            return 1 + passing().count();
        }
        let mut depths = vec![None; self.states.len()];
        1 + passing().map(|state| self.depth_from(state, &mut depths)).max().unwrap_or(0)
    }

    fn depth_from(&self, state: usize, depths: &mut [Option<usize>]) -> usize {
        depths[state].unwrap_or_else(|| {
            let further = self.ways[state].iter().filter(|way| self.passes(way.to));
            let depth = 1 + further.map(|way| self.depth_from(way.to, depths)).max().unwrap_or(0);
            *depths[state].insert(depth)
        })
    }

    /// Whether a thread goes on from this state without reading.
    pub fn passes(&self, state: usize) -> bool {
        !matches!(self.states[state], State::Step(..) | State::Match(_))
    }
}

/// The bodies of look-arounds are left out.
fn reachable(nfa: &Nfa) -> Vec<NfaId> {
    let (mut is_seen, mut stack) = (vec![false; nfa.states.len()], vec![nfa.start]);
    while let Some(id) = stack.pop() {
        if !std::mem::replace(&mut is_seen[id.index()], true) {
            stack.extend(nfa.states[id.index()].successors().into_iter().flatten());
        }
    }
    (0..nfa.states.len()).rev().filter(|&index| is_seen[index]).map(NfaId::new).collect()
}

/// The place of each state among those that are kept.
fn numbers(nfa: &Nfa, kept: &[NfaId]) -> Vec<usize> {
    let mut numbers = vec![0; nfa.states.len()];
    kept.iter().enumerate().for_each(|(number, id)| numbers[id.index()] = number);
    numbers
}

fn has_assertion_loop(expr: &Expr) -> bool {
    let asserts = |part: &Expr| matches!(part, Expr::Look(_) | Expr::Around(..));
    expr.has(&|part| {
        matches!(part, Expr::Repeat(repeat, body)
            if repeat.max.is_none() && body.can_be_empty() && body.has(&asserts))
    })
}
