//! The NFA as the runtime walks it: only the states that it needs, each with its epsilon transitions in the
//! order of preference.
//!
//! The flat layout has the epsilon closures worked out ahead, so splits and tags are no states. That can take
//! a quadratic number of transitions, so a large NFA keeps Thompson's layout.

use ofa_common::nfa::{FLAT_STATES, Layout};

use super::thompson::{Nfa, State};
use crate::base::ids::{Id, NfaId, Tag};
use crate::base::limits;
use crate::syntax::Expr;

/// An NFA in one of the runtime's layouts. Its states are in the order of the pattern, so most transitions
/// lead to the next state.
pub struct Graph {
    pub layout: Layout,
    pub states: Vec<State>,
    /// For each state, where a thread goes once it has read the state's symbol or passed its test. A last
    /// list is for the start.
    pub transitions: Vec<Vec<Transition>>,
}

/// An epsilon transition, with the tags that it sets.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Transition {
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
    /// The flat graph of `nfa` if it can have one, and otherwise Thompson's. `nfa` was built from `expr`.
    pub fn new(nfa: &Nfa, expr: &Expr, tags: Tags) -> Self {
        let used = reachable(nfa);
        let can_be_flat = used.len() <= limits::EPSILONS && !has_assertion_loop(expr);
        let flat = can_be_flat.then(|| Self::flat(nfa, &used, tags)).flatten();
        flat.unwrap_or_else(|| Self::thompson(nfa, &used, tags))
    }

    /// The transitions with which a match begins.
    pub fn start(&self) -> &[Transition] {
        &self.transitions[self.states.len()]
    }

    fn thompson(nfa: &Nfa, used: &[NfaId], tags: Tags) -> Self {
        let numbers = renumbering(nfa, used);
        let transition = |id: NfaId| Transition { to: numbers[id.index()], tags: Vec::new() };
        let states = || used.iter().map(|id| nfa.states[id.index()]);
        let transitions = states()
            .map(|state| state.successors().into_iter().flatten().map(transition).collect());
        let kept = states().map(|state| match state {
            State::Tag(_, next) if tags == Tags::Dropped => State::Split(next, next),
            state => state,
        });
        Self {
            layout: Layout::Thompson,
            states: kept.collect(),
            transitions: transitions.chain([vec![transition(nfa.start)]]).collect(),
        }
    }

    /// The flat graph, unless it is over a limit.
    ///
    /// Each list has its targets in the order in which a depth-first search of Thompson's automaton reaches
    /// them. That gives the priorities of the search itself, though the search shares one visited set among
    /// all threads of a step, and so skips a split that an earlier thread has passed. By then it has visited
    /// all that the split leads to, so the list has nothing new there either. The exception is a search that
    /// is still inside that split. That takes a cycle of epsilon transitions through an assertion, and a
    /// pattern with one is never flat.
    fn flat(nfa: &Nfa, used: &[NfaId], tags: Tags) -> Option<Self> {
        let is_kept =
            |id: &NfaId| !matches!(nfa.states[id.index()], State::Split(..) | State::Tag(..));
        let kept: Vec<_> = used.iter().copied().filter(is_kept).collect();
        if kept.len() > FLAT_STATES {
            return None;
        }
        let numbers = renumbering(nfa, &kept);
        let states: Vec<_> = kept.iter().map(|id| nfa.states[id.index()]).collect();
        // For each state, the index of the last list whose search has visited it.
        let mut visited = vec![usize::MAX; nfa.states.len()];
        let mut transitions = Vec::new();
        let mut transitions_left = limits::EPSILONS;
        let mut tags_left = limits::EPSILON_TAGS;
        for from in states.iter().map(|state| state.successors()[0]).chain([Some(nfa.start)]) {
            let mut list = Vec::new();
            // The tags on the path to the current state. Each entry of the stack says how many lead to it.
            let mut passed = Vec::new();
            let mut stack = Vec::from_iter(from.map(|from| (from, 0)));
            while let Some((id, depth)) = stack.pop() {
                if std::mem::replace(&mut visited[id.index()], transitions.len())
                    == transitions.len()
                {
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
                        transitions_left = transitions_left.checked_sub(1)?;
                        tags_left = tags_left.checked_sub(depth)?;
                        list.push(Transition { to: numbers[id.index()], tags: passed.clone() });
                    }
                }
            }
            transitions.push(list);
        }
        Some(Self { layout: Layout::Flat, states, transitions })
    }

    /// A bound on the states that a thread passes between two symbols.
    pub fn depth(&self) -> usize {
        let silent = || (0..self.states.len()).filter(|&state| self.reads_nothing(state));
        if self.layout == Layout::Thompson {
            return 1 + silent().count();
        }
        let mut depths = vec![None; self.states.len()];
        1 + silent().map(|state| self.depth_from(state, &mut depths)).max().unwrap_or(0)
    }

    fn depth_from(&self, state: usize, depths: &mut [Option<usize>]) -> usize {
        depths[state].unwrap_or_else(|| {
            let further = self.transitions[state]
                .iter()
                .filter(|transition| self.reads_nothing(transition.to));
            let depth = 1 + further
                .map(|transition| self.depth_from(transition.to, depths))
                .max()
                .unwrap_or(0);
            *depths[state].insert(depth)
        })
    }

    /// Whether a thread goes on from this state without reading.
    pub fn reads_nothing(&self, state: usize) -> bool {
        !matches!(self.states[state], State::Step(..) | State::Match(_))
    }
}

/// The states that the start leads to, in the order of the pattern. That leaves out the bodies of
/// look-arounds.
fn reachable(nfa: &Nfa) -> Vec<NfaId> {
    let mut is_seen = vec![false; nfa.states.len()];
    let mut stack = vec![nfa.start];
    while let Some(id) = stack.pop() {
        if !std::mem::replace(&mut is_seen[id.index()], true) {
            stack.extend(nfa.states[id.index()].successors().into_iter().flatten());
        }
    }
    (0..nfa.states.len()).rev().filter(|&index| is_seen[index]).map(NfaId::new).collect()
}

/// For each state of the NFA, its index in `kept`.
fn renumbering(nfa: &Nfa, kept: &[NfaId]) -> Vec<usize> {
    let mut numbers = vec![0; nfa.states.len()];
    kept.iter().enumerate().for_each(|(number, id)| numbers[id.index()] = number);
    numbers
}

/// Whether the pattern has an unbounded repeat whose body can be empty and holds an assertion or a
/// look-around.
fn has_assertion_loop(expr: &Expr) -> bool {
    let asserts = |part: &Expr| matches!(part, Expr::Look(_) | Expr::Around(..));
    expr.has(&|part| {
        matches!(part, Expr::Repeat(repeat, body)
            if repeat.max.is_none() && body.can_be_empty() && body.has(&asserts))
    })
}
