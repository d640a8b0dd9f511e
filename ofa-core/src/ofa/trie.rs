//! The paper's reverse tries (section 4), shared as a DAG.
//!
//! A state's trie reads a window from its last symbol backwards, and stops as soon as the
//! symbols before cannot change the state that the window leads to. Tries are interned and
//! `evolve` is memoized, so a part that many tries have is built once.

use std::rc::Rc;

use ofa_common::table::Timing;

use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{AcceptId, Id, Interner, StateId, TrieId};
use crate::base::limits::Work;
use crate::dfa::{DEAD, Dfa, Idle};

/// The work of interning one trie, beside that of its children.
const INTERN_WORK: usize = 12;

/// Where a window leads, and what it reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Outcome {
    pub state: StateId,
    pub report: Option<AcceptId>,
}

/// A trie over the symbols of a window, from the last one backwards.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Trie {
    Leaf(Outcome),
    /// The [`TrieId`] of the child for each symbol, as plain integers, which hash quickly.
    Node(Rc<[u32]>),
}

/// The tries of one DFA, which are built on demand.
pub struct Tries<'a> {
    dfa: &'a Dfa,
    timing: Timing,
    /// The number of symbols, with the end of input and any skip symbol.
    columns: usize,
    /// For each state, the first state with the same successors, whose trie it shares. With prompt reports, a
    /// final state hands its report to the edges that enter it, and may then need no trie of its own.
    representatives: Vec<StateId>,
    interned: Interner<TrieId, Trie>,
    /// The result of `grow` for each trie, once it is known.
    grown: Vec<Option<Rc<[u32]>>>,
    pub work: Work,
}

impl<'a> Tries<'a> {
    pub fn new(dfa: &'a Dfa, alphabet: &Alphabet, timing: Timing, work: Work) -> Self {
        let mut representatives: Vec<_> = (0..dfa.rows()).map(StateId::new).collect();
        if timing == Timing::Prompt {
            let mut futures = Interner::<usize, Vec<u32>>::default();
            let mut first = Vec::new();
            for (state, row) in dfa.edges.chunks(dfa.columns).enumerate() {
                let future = futures.intern(&row.iter().map(|edge| edge.next.0).collect());
                first.resize(futures.len(), StateId::new(state));
                let is_idle = dfa.idle[state] || dfa.idle[first[future].index()];
                if !is_idle || dfa.idle_rule == Idle::Merge {
                    representatives[state] = first[future];
                }
            }
        }
        let columns = alphabet.skip().unwrap_or(alphabet.end()) + 1;
        Self {
            dfa,
            timing,
            columns,
            representatives,
            interned: Interner::default(),
            grown: Vec::new(),
            work,
        }
    }

    /// The outcome of entering `state`.
    pub fn enter(&self, state: StateId) -> Outcome {
        let report = self.dfa.row(state)[0].accept.filter(|_| self.timing == Timing::Prompt);
        Outcome { state: self.representatives[state.index()], report }
    }

    /// The outcome of reading one symbol in `state`.
    fn step(&self, state: StateId, symbol: Symbol) -> Outcome {
        let row = self.dfa.row(state);
        // The skip symbol has no column in the DFA, and changes no state.
        match (row.get(symbol), self.timing) {
            (None, _) => Outcome { state, report: None },
            (Some(edge), Timing::Delayed) => Outcome { state: edge.next, report: edge.accept },
            (Some(_), Timing::Prompt) if symbol == self.dfa.end() => self.enter(row[0].next),
            (Some(edge), Timing::Prompt) => self.enter(edge.next),
        }
    }

    /// The paper's `finalDist`: for each state, the fewest symbols that lead to a report, if any do.
    pub fn final_dist(&self) -> Vec<Option<usize>> {
        let mut sources = vec![Vec::new(); self.dfa.rows()];
        let mut distances = vec![None; self.dfa.rows()];
        let mut queue = Vec::new();
        for state in self.dfa.states() {
            for symbol in 0..self.dfa.columns {
                let outcome = self.step(state, symbol);
                if outcome.report.is_some() && distances[state.index()].replace(1).is_none() {
                    queue.push((state, 1));
                }
                if outcome.state != DEAD {
                    sources[outcome.state.index()].push(state);
                }
            }
        }
        let mut done = 0;
        while let Some(&(state, distance)) = queue.get(done) {
            for &source in &sources[state.index()] {
                if distances[source.index()].is_none() {
                    distances[source.index()] = Some(distance + 1);
                    queue.push((source, distance + 1));
                }
            }
            done += 1;
        }
        distances
    }

    /// The paper's `BuildTrie`, keeping every stage: the children of the root for each lookahead
    /// from 1 to `deepest`, or as far as the work goes.
    pub fn build(&mut self, state: StateId, deepest: usize) -> Vec<Rc<[u32]>> {
        let leaf = self.interned.intern(&Trie::Leaf(Outcome { state, report: None }));
        let mut roots = Vec::from_iter(self.grow(leaf));
        while roots.len() < deepest
            && let Some(root) = roots.last()
            && let trie = self.compress(root.to_vec())
            && let Some(deeper) = self.grow(trie)
        {
            roots.push(deeper);
        }
        roots
    }

    /// The paper's `GrowTrie`: the children of a root whose window is one symbol longer than that of `trie`.
    /// The child for a symbol is `EvolveAndCompress` of `trie` by that symbol. A leaf always grows, and a
    /// node only while there is work left.
    fn grow(&mut self, trie: TrieId) -> Option<Rc<[u32]>> {
        if let Some(Some(grown)) = self.grown.get(trie.index()) {
            return Some(Rc::clone(grown));
        }
        let grown: Rc<[u32]> = match self.interned[trie].clone() {
            Trie::Leaf(Outcome { state, .. }) => (0..self.columns)
                .map(|symbol| {
                    let leaf = Trie::Leaf(self.step(state, symbol));
                    self.interned.intern(&leaf).0
                })
                .collect(),
            Trie::Node(_) if self.work.is_spent() => return None,
            Trie::Node(children) => {
                self.work.spend(self.columns * (self.columns + INTERN_WORK));
                let evolved = children.iter().map(|&child| self.grow(TrieId(child)));
                let evolved: Vec<_> = evolved.collect::<Option<_>>()?;
                let evolve = |symbol| evolved.iter().map(|child| child[symbol]).collect();
                (0..self.columns).map(|symbol| self.compress(evolve(symbol)).0).collect()
            }
        };
        self.grown.resize(self.interned.len(), None);
        self.grown[trie.index()] = Some(Rc::clone(&grown));
        Some(grown)
    }

    /// The node with these children, or their one leaf if they agree.
    fn compress(&mut self, mut children: Vec<u32>) -> TrieId {
        // Only a root can meet the end of the input.
        children[self.dfa.end()] = children[0];
        let first = TrieId(children[0]);
        if matches!(self.interned[first], Trie::Leaf(_)) && children.iter().all(|&c| c == first.0) {
            return first;
        }
        self.interned.intern(&Trie::Node(children.into()))
    }

    pub fn get(&self, trie: TrieId) -> &Trie {
        &self.interned[trie]
    }
}
