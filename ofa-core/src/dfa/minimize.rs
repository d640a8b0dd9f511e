//! Hopcroft's minimization, over the edges that do not lead to the dead state.
//!
//! Most edges lead there, so leaving them out saves most of the work. In return, every initial block has to
//! serve as a splitter. States from which no match can be reached all fall in the block of the dead state.

use super::automaton::{DEAD, Dfa, Edge, FIRST_STATE, Idle};
use crate::base::ids::{Id, Interner, StateId};
use crate::base::sort::Sort;

/// The minimal DFA with the same reports and moves.
pub fn minimize(dfa: &Dfa, idle: Idle) -> Dfa {
    let incoming = incoming(dfa);
    let live = live_states(dfa, &incoming);
    let mut blocks = Blocks::new(&initial_classes(dfa, &live, idle));

    let mut by_symbol = vec![Vec::new(); dfa.columns];
    let mut symbols = Vec::new();
    while let Some(splitter) = blocks.pending.pop() {
        let range = blocks.ranges[splitter].clone();
        for &state in &blocks.states[range] {
            if live[state] {
                for &cell in &incoming[state] {
                    let sources = &mut by_symbol[cell % dfa.columns];
                    if sources.is_empty() {
                        symbols.push(cell % dfa.columns);
                    }
                    sources.push(cell / dfa.columns);
                }
            }
        }
        while let Some(symbol) = symbols.pop() {
            blocks.split(&by_symbol[symbol]);
            by_symbol[symbol].clear();
        }
    }
    let is_mixed = |block: &std::ops::Range<usize>| {
        let mut states = blocks.states[block.clone()].iter().filter(|&&state| live[state]);
        let first = states.next();
        first.is_some_and(|&first| states.any(|&state| dfa.idle[state] != dfa.idle[first]))
    };
    let has_merged_idle = dfa.has_merged_idle || blocks.ranges.iter().any(is_mixed);
    Dfa { idle_rule: idle, has_merged_idle, ..rebuild(dfa, &live, &blocks) }
}

/// For each state, the indices in `dfa.edges` of the edges that lead to it. The dead state has none.
pub(super) fn incoming(dfa: &Dfa) -> Vec<Vec<usize>> {
    let mut incoming = vec![Vec::new(); dfa.rows()];
    for (cell, edge) in dfa.edges.iter().enumerate() {
        if edge.next.0 != DEAD.0 {
            incoming[edge.next.index()].push(cell);
        }
    }
    incoming
}

/// For each state, whether a match can be reached from it.
pub(super) fn live_states(dfa: &Dfa, incoming: &[Vec<usize>]) -> Vec<bool> {
    let accepts = |state: &StateId| dfa.row(*state).iter().any(|edge| edge.accept.is_some());
    let mut stack: Vec<usize> = dfa.states().filter(accepts).map(Id::index).collect();
    let mut live = vec![false; dfa.rows()];
    for &state in &stack {
        live[state] = true;
    }
    while let Some(state) = stack.pop() {
        for &cell in &incoming[state] {
            if !std::mem::replace(&mut live[cell / dfa.columns], true) {
                stack.push(cell / dfa.columns);
            }
        }
    }
    live
}

/// The initial partition. States share a class if they have the same reports and moves on each symbol.
fn initial_classes(dfa: &Dfa, live: &[bool], idle: Idle) -> Vec<usize> {
    let mut classes = Interner::<usize, Vec<u32>>::default();
    let class = |state: usize| {
        let is_apart = idle == Idle::KeepApart && dfa.idle[state] && live[state];
        let mut key = vec![u32::from(live[state]), u32::from(is_apart)];
        for (symbol, edge) in (0..).zip(dfa.row(StateId::new(state))) {
            if let Some(accept) = edge.accept {
                key.extend([symbol, 0, accept.0]);
            }
            if let Some(moves) = edge.moves
                && live[edge.next.index()]
            {
                key.extend([symbol, 1, moves.0]);
            }
        }
        classes.intern(&key)
    };
    (0..dfa.rows()).map(class).collect()
}

/// Keeps one state of each block that can be reached, in breadth-first order.
fn rebuild(dfa: &Dfa, live: &[bool], blocks: &Blocks) -> Dfa {
    let mut numbers = vec![None; blocks.ranges.len()];
    numbers[blocks.of_state[DEAD.index()]] = Some(DEAD);
    let mut kept = vec![DEAD];
    let mut rename = |state: StateId, kept: &mut Vec<StateId>| {
        *numbers[blocks.of_state[state.index()]].get_or_insert_with(|| {
            kept.push(state);
            StateId::new(kept.len() - 1)
        })
    };

    // The start at the edge of the input comes first.
    rename(dfa.starts[dfa.end()], &mut kept);
    let starts = dfa.starts.iter().map(|&start| rename(start, &mut kept)).collect();
    let mut edges = vec![Edge::to(DEAD); FIRST_STATE * dfa.columns];
    while let Some(&state) = kept.get(edges.len() / dfa.columns) {
        for edge in dfa.row(state) {
            edges.push(if live[edge.next.index()] {
                Edge { next: rename(edge.next, &mut kept), ..*edge }
            } else {
                Edge { next: DEAD, accept: edge.accept, moves: None }
            });
        }
    }
    let is_idle = |state: &StateId| {
        let block = blocks.ranges[blocks.of_state[state.index()]].clone();
        live[state.index()] && blocks.states[block].iter().any(|&member| dfa.idle[member])
    };
    let idle = kept.iter().map(is_idle).collect();
    Dfa { edges, starts, idle, accepts: dfa.accepts.clone(), moves: dfa.moves.clone(), ..*dfa }
}

/// A partition of the states, in which each block is a range of `states`.
struct Blocks {
    states: Vec<usize>,
    /// The index of each state in `states`.
    places: Vec<usize>,
    /// The block of each state.
    of_state: Vec<usize>,
    ranges: Vec<std::ops::Range<usize>>,
    /// For each block, how many states at its front are marked.
    marked: Vec<usize>,
    /// The blocks that have a marked state.
    touched: Vec<usize>,
    /// Blocks that have yet to split the others.
    pending: Vec<usize>,
}

impl Blocks {
    fn new(classes: &[usize]) -> Self {
        let mut states: Vec<usize> = (0..classes.len()).collect();
        states.order_by_key(|&state| classes[state]);
        let mut places = vec![0; states.len()];
        let mut ranges: Vec<std::ops::Range<usize>> = Vec::new();
        for (place, &state) in states.iter().enumerate() {
            places[state] = place;
            match ranges.get_mut(classes[state]) {
                Some(range) => range.end += 1,
                None => ranges.push(place..place + 1),
            }
        }
        let marked = vec![0; ranges.len()];
        let pending = (0..ranges.len()).collect();
        let of_state = classes.to_vec();
        Self { states, places, of_state, ranges, marked, touched: Vec::new(), pending }
    }

    /// Splits `sources`, which are distinct, from the rest of their blocks.
    fn split(&mut self, sources: &[usize]) {
        for &state in sources {
            let block = self.of_state[state];
            if self.marked[block] == 0 {
                self.touched.push(block);
            }
            // A state is marked by swapping it to the front of its block.
            let from = self.places[state];
            let to = self.ranges[block].start + self.marked[block];
            let displaced = std::mem::replace(&mut self.states[to], state);
            self.states[from] = displaced;
            self.places[displaced] = from;
            self.places[state] = to;
            self.marked[block] += 1;
        }
        while let Some(block) = self.touched.pop() {
            let whole = self.ranges[block].clone();
            let middle = whole.start + std::mem::take(&mut self.marked[block]);
            if middle == whole.end {
                continue;
            }
            // The smaller half becomes the new block, and that alone needs to become pending.
            let front = whole.start..middle;
            let back = middle..whole.end;
            let (small, large) =
                if front.len() < back.len() { (front, back) } else { (back, front) };
            for &state in &self.states[small.clone()] {
                self.of_state[state] = self.ranges.len();
            }
            self.pending.push(self.ranges.len());
            self.ranges[block] = large;
            self.ranges.push(small);
            self.marked.push(0);
        }
    }
}

#[cfg(test)]
#[path = "minimize_tests.rs"]
mod tests;
