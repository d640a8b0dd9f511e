//! Draws the automata of the search for end positions.

use std::hash::Hash;

use ofa_common::table::Timing;
use rustc_hash::FxHashSet;

use super::dot::{Dot, EdgeStyle, NodeStyle};
use super::fault::Fault;
use super::labels::Labels;
use super::state::State;
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{Id, Interner, NodeId};
use crate::base::limits::Work;
use crate::dfa::{DEAD, Dfa};
use crate::ofa::trie::Tries;
use crate::ofa::{Edge, Node, Ofa};
use crate::plan::CompiledOfa;
use crate::program::Program;

/// What to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Graph {
    /// The minimal DFA.
    Dfa,
    /// The trie of one state of the DFA.
    Trie(State),
    /// The linked tries, with their offsets.
    Ofa,
}

impl Program {
    /// A graph in Graphviz's DOT language.
    ///
    /// # Errors
    ///
    /// If the search runs the lazy DFA, or the state has no trie.
    pub fn graph(&self, graph: Graph) -> Result<String, Fault> {
        let scan = self.scan()?;
        let machine = &*scan.ofa;
        let alphabet = scan.alphabet();
        let subject = match graph {
            Graph::Dfa => "DFA".to_owned(),
            Graph::Trie(state) => format!("Trie for {state}"),
            Graph::Ofa => "OFA".to_owned(),
        };
        let dot = Dot::new(&subject, &self.0.subject.pattern);
        let labels = Labels::new(alphabet);
        let mut drawing = Drawing { dot, labels, end: alphabet.end() };
        match graph {
            Graph::Dfa => drawing.dfa(&machine.dfa),
            Graph::Trie(state) => drawing.trie(&machine.ofa, root_of(machine, alphabet, state)?),
            Graph::Ofa => drawing.ofa(&machine.ofa),
        }
        Ok(drawing.dot.finish())
    }
}

/// The root of a state's trie. States with the same future share one. Those that the OFA jumps over have none.
fn root_of(machine: &CompiledOfa, alphabet: &Alphabet, state: State) -> Result<NodeId, Fault> {
    let CompiledOfa { dfa, ofa, .. } = machine;
    let tries = Tries::new(dfa, alphabet, ofa.timing, Work::new(0));
    let root = |id| {
        let twin = tries.enter(id).state;
        ofa.nodes.iter().position(|node| node.root.is_some_and(|root| root.state == twin))
    };
    let found = dfa.states().find(|&id| State::of(id) == state).and_then(root);
    found.map(NodeId::new).ok_or_else(|| {
        let mut others: Vec<_> = ofa.roots().map(|root| State::of(root.state)).collect();
        others.sort_unstable();
        Fault::NoTrie { state, others }
    })
}

/// The node for "no further match is possible". It is drawn only where an edge there matters.
const STOP: &str = "stop";

/// A graph that is being drawn.
struct Drawing<'a> {
    dot: Dot,
    labels: Labels<'a>,
    /// The symbol for the edge of the input.
    end: Symbol,
}

impl Drawing<'_> {
    fn dfa(&mut self, dfa: &Dfa) {
        let name = |id| if id == DEAD { STOP.to_owned() } else { State::of(id).to_string() };
        self.entries(dfa.starts.iter().map(|&start| (name(start), EdgeStyle::Plain)));
        let mut stops = dfa.starts.contains(&DEAD);
        for state in dfa.states() {
            let from = name(state);
            let row = dfa.row(state);
            // Where an assertion lets the next symbol decide, the state is not final, and its edges report.
            let is_final = row.iter().all(|edge| edge.accept.is_some());
            self.dot.node(
                &from,
                &from,
                if is_final { NodeStyle::FinalState } else { NodeStyle::State },
            );
            let edges = row.iter().enumerate().map(|(symbol, edge)| {
                let next = if symbol == self.end { DEAD } else { edge.next };
                (symbol, (next, edge.accept.is_some() && !is_final))
            });
            for ((next, reports), symbols) in bundles(edges) {
                let label = self.labels.symbols(&symbols, "end");
                if reports {
                    let label = format!("{label}\n{}", report(Timing::Delayed));
                    self.dot.edge(&from, &name(next), &label, EdgeStyle::Reporting);
                    stops |= next == DEAD;
                } else if next != DEAD {
                    self.dot.edge(&from, &name(next), &label, EdgeStyle::Plain);
                }
            }
        }
        if stops {
            self.dot.node(STOP, STOP, NodeStyle::Leaf);
        }
    }

    fn ofa(&mut self, ofa: &Ofa) {
        let style = |edge: &Edge| edge.report.map_or(EdgeStyle::Plain, |_| EdgeStyle::Reporting);
        self.entries(ofa.starts.iter().map(|start| (node_name(start.next), style(start))));
        let mut stops = ofa.starts.iter().any(|start| start.next.is_none());
        for id in (0..ofa.nodes.len()).map(NodeId::new) {
            for (edge, symbols) in self.node(ofa, id) {
                if edge.next.is_some() || edge.report.is_some() {
                    self.edge(ofa, id, edge, &symbols, &node_name(edge.next));
                    stops |= edge.next.is_none();
                }
            }
        }
        if stops {
            self.dot.node(STOP, STOP, NodeStyle::Leaf);
        }
    }

    /// Draws one trie. An edge to a root is what linking made of a leaf, so it is drawn as that leaf.
    fn trie(&mut self, ofa: &Ofa, root: NodeId) {
        let mut stack = vec![root];
        let mut seen = FxHashSet::default();
        while let Some(id) = stack.pop() {
            for (edge, symbols) in self.node(ofa, id) {
                let to = match edge.next.map(|next| (next, ofa.node(next).root)) {
                    Some((inner, None)) => {
                        stack.extend(seen.insert(inner).then_some(inner));
                        node_name(edge.next)
                    }
                    next => {
                        let leaf = format!("leaf{}_{}", id.index(), symbols[0]);
                        let state = next.and_then(|(_, root)| Some(State::of(root?.state)));
                        let label = state.map_or(STOP.to_owned(), |state| state.to_string());
                        let style = edge.report.map_or(NodeStyle::Leaf, |_| NodeStyle::FinalLeaf);
                        self.dot.node(&leaf, &label, style);
                        leaf
                    }
                };
                self.edge(ofa, id, edge, &symbols, &to);
            }
        }
    }

    /// Draws a node of the OFA, and gives the edges that a scan can take from it.
    fn node(&mut self, ofa: &Ofa, id: NodeId) -> Vec<(Edge, Vec<Symbol>)> {
        let Node { root, edges, .. } = ofa.node(id);
        let (label, style) = root.map_or((String::new(), NodeStyle::Inner), |root| {
            (format!("{}\nlook {}", State::of(root.state), root.lookahead), NodeStyle::State)
        });
        self.dot.node(&node_name(Some(id)), &label, style);
        let sees_end = root.is_some() && ofa.timing == Timing::Delayed;
        let edges = edges.iter().copied().enumerate();
        bundles(edges.filter(|&(symbol, _)| sees_end || symbol != self.end))
    }

    fn edge(&mut self, ofa: &Ofa, from: NodeId, edge: Edge, symbols: &[Symbol], to: &str) {
        let offset = edge.next.map(|next| ofa.offset(ofa.node(from), next));
        let mut label = self.labels.symbols(symbols, "end");
        label.extend(offset.map(|offset| format!(" / {offset:+}")));
        label.extend(edge.report.map(|_| format!("\n{}", report(ofa.timing))));
        let style = match (edge.report, offset) {
            (Some(_), _) => EdgeStyle::Reporting,
            (None, Some(..0)) => EdgeStyle::Backward,
            (None, _) => EdgeStyle::Plain,
        };
        self.dot.edge(&node_name(Some(from)), to, &label, style);
    }

    /// Draws an arrow to each start state. `starts` has one for each symbol that can come before the start.
    fn entries(&mut self, starts: impl Iterator<Item = (String, EdgeStyle)>) {
        let starts = bundles(starts.enumerate());
        for (index, ((to, style), symbols)) in starts.iter().enumerate() {
            let context = (starts.len() > 1)
                .then(|| format!("after {}", self.labels.symbols(symbols, "start")));
            let report = (*style == EdgeStyle::Reporting).then(|| "match".to_owned());
            let label = context.into_iter().chain(report).collect::<Vec<_>>().join("\n");
            let entry = format!("start{index}");
            self.dot.node(&entry, "", NodeStyle::Entry);
            self.dot.edge(&entry, to, &label, *style);
        }
    }
}

fn node_name(id: Option<NodeId>) -> String {
    id.map_or(STOP.to_owned(), |id| format!("n{}", id.index()))
}

fn report(timing: Timing) -> &'static str {
    match timing {
        Timing::Prompt => "match",
        Timing::Delayed => "match before",
    }
}

/// Each distinct edge with the symbols that take it.
fn bundles<E>(edges: impl Iterator<Item = (Symbol, E)>) -> Vec<(E, Vec<Symbol>)>
where
    E: Clone + Eq + Hash,
{
    let mut distinct = Interner::<usize, E>::default();
    let mut bundles = Vec::new();
    for (symbol, edge) in edges {
        let index = distinct.intern(&edge);
        bundles.resize_with(distinct.len(), || (edge.clone(), Vec::new()));
        bundles[index].1.push(symbol);
    }
    bundles
}
