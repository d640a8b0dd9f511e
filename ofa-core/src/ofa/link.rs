//! Links the tries into an offsetting finite automaton, choosing each state's lookahead.
//!
//! Only states that the OFA can reach get a trie. They are taken breadth first, so the states
//! near the start, where a scan spends its time, get the deep tries when the budget is tight.

use std::rc::Rc;

use ofa_common::table::Timing;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Lookahead;
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{AcceptId, Id, Member, NodeId, StateId, TrieId};
use crate::base::limits::{self, Work};
use crate::base::sort::Sort;
use crate::dfa::{DEAD, Dfa};
use crate::ofa::cost::{Costs, RootCost};
use crate::ofa::trie::{Outcome, Trie, Tries};

/// An offsetting finite automaton: the nodes of all tries, with the leaves replaced by edges to roots.
#[derive(Clone, Debug)]
pub struct Ofa {
    pub nodes: Vec<Node>,
    /// The edge that a scan enters by, for each symbol before its start.
    pub starts: Vec<Edge>,
    pub timing: Timing,
    /// For each report, the members of the set that have matched.
    pub reports: Vec<Vec<Member>>,
}

/// A node of a trie. It reads one symbol of the window, and takes that symbol's edge.
#[derive(Clone, Debug)]
pub struct Node {
    /// How far before the last byte of the window this node reads.
    pub level: usize,
    /// What a root has beyond an inner node.
    pub root: Option<Root>,
    /// The edge for each symbol.
    pub edges: Vec<Edge>,
}

/// The root of the trie of one DFA state.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    pub state: StateId,
    /// The length of the window. The paper's position offset Φ is one less.
    pub lookahead: usize,
    /// How many of the window's last bytes generated code reads at once, for one branch on all.
    pub width: usize,
    /// Whether no match is under way in the state.
    pub idle: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Edge {
    /// The next node, or `None` if no further match is possible.
    pub next: Option<NodeId>,
    pub report: Option<AcceptId>,
}

impl Ofa {
    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    /// The cells of one row in a table: an edge for each symbol, and a header.
    pub fn stride(&self) -> usize {
        self.nodes.first().map_or(0, |node| node.edges.len()) + 1
    }

    /// The paper's offset Θ: how far the index moves from `from` to `to`.
    pub fn offset(&self, from: &Node, to: NodeId) -> isize {
        let to = self.node(to);
        let forward = from.level + to.root.map_or(0, |root| root.lookahead);
        forward.cast_signed() - to.level.cast_signed()
    }

    /// Where a root leads once it has read `symbols`, which are the last of its window, last first.
    pub fn after(&self, root: &Node, symbols: &[Symbol]) -> Edge {
        let mut edge = root.edges[symbols[0]];
        while let Some(node) = edge.next.map(|id| self.node(id)).filter(|node| node.root.is_none())
            && let Some(&symbol) = symbols.get(node.level)
        {
            edge = node.edges[symbol];
        }
        edge
    }

    /// Appends the nodes of another OFA. Returns the result, and the first of the appended nodes.
    pub fn followed_by(mut self, other: Self) -> (Self, NodeId) {
        let first = NodeId::new(self.nodes.len());
        self.nodes.extend(other.nodes);
        let edges = self.nodes[first.index()..].iter_mut().flat_map(|node| &mut node.edges);
        edges.filter_map(|edge| edge.next.as_mut()).for_each(|next| next.0 += first.0);
        (self, first)
    }

    pub fn roots(&self) -> impl Iterator<Item = Root> {
        self.nodes.iter().filter_map(|node| node.root)
    }
}

/// How deep the tries go.
#[derive(Clone, Copy, Debug)]
pub enum Depth {
    /// `min(finalDist, N)`, as in the paper.
    Given(Lookahead),
    /// The lookahead with the least expected cost for each byte of progress.
    Cheapest,
}

/// How an OFA is to be built.
#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub timing: Timing,
    pub depth: Depth,
    /// Most nodes beside the roots.
    pub inner_nodes: usize,
    /// The allowance of work for growing tries.
    pub work: usize,
}

/// Builds the OFA of a DFA. Once the nodes or the work are spent, the remaining states get the tries that
/// need no more, down to a lookahead of 1.
pub fn build(dfa: &Dfa, alphabet: &Alphabet, request: Request) -> Ofa {
    let tries = Tries::new(dfa, alphabet, request.timing, Work::new(request.work));
    let final_dist = tries.final_dist();
    let mut linker = Linker {
        tries,
        nodes: Vec::new(),
        roots: vec![None; dfa.rows()],
        queue: Vec::new(),
        inner: FxHashMap::default(),
        costs: Costs::new(alphabet),
    };
    // The start at the edge of the input comes first, as node 0.
    linker.leaf(linker.tries.enter(dfa.starts[dfa.end()]));
    let starts = dfa.starts.iter().map(|&start| linker.leaf(linker.tries.enter(start))).collect();
    let mut idle = vec![false; dfa.rows()];
    for state in dfa.states().filter(|state| dfa.idle[state.index()]) {
        idle[linker.tries.enter(state).state.index()] = true;
    }

    let mut linked_roots = 0;
    while let Some(&(state, id)) = linker.queue.get(linked_roots) {
        let spare = request.inner_nodes - linker.inner.len();
        let deepest = match request.depth {
            Depth::Given(Lookahead(deepest)) => deepest,
            Depth::Cheapest => limits::CHOSEN_LOOKAHEAD,
        };
        let deepest = final_dist[state.index()].unwrap_or(1).min(deepest.into()).min(spare + 1);
        let roots = linker.tries.build(state, deepest);
        let Choice { lookahead, width } = linker.choose(&roots, request.depth, spare);
        let edges = linker.edges(&roots[lookahead - 1], 0);
        let root = Root { state, lookahead, width, idle: idle[state.index()] };
        linker.nodes[id.index()] = Node { level: 0, root: Some(root), edges };
        linked_roots += 1;
    }
    let reports = dfa.accepts.iter().map(|accept| accept.members.clone()).collect();
    Ofa { nodes: linker.nodes, starts, timing: request.timing, reports }
}

/// The lookahead of a state, and the width of its root.
#[derive(Clone, Copy)]
struct Choice {
    lookahead: usize,
    width: usize,
}

/// A trie at one level of a window. An offset depends on the level, so a shared trie becomes one node for
/// each level that it is at.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    trie: TrieId,
    level: usize,
}

struct Linker<'a> {
    tries: Tries<'a>,
    nodes: Vec<Node>,
    /// The root of each DFA state that has been reached.
    roots: Vec<Option<NodeId>>,
    /// The states that have been reached, with their roots, in breadth-first order.
    queue: Vec<(StateId, NodeId)>,
    /// The nodes that are not roots.
    inner: FxHashMap<Place, NodeId>,
    costs: Costs,
}

impl Linker<'_> {
    /// The best lookahead whose trie adds at most `room` nodes. `roots` has the trie for each lookahead from
    /// 1 on.
    fn choose(&mut self, roots: &[Rc<[u32]>], depth: Depth, room: usize) -> Choice {
        let mut ranked = Vec::new();
        for (lookahead, root) in (1u8..).zip(roots) {
            let RootCost { cost, width } = match depth {
                Depth::Cheapest if roots.len() > 1 => {
                    self.costs.of_root(&self.tries, root, limits::WIDEST_ROOT.min(lookahead.into()))
                }
                // With one cost for all, the longest lookahead is the best.
                _ => RootCost { cost: 1.0, width: 1 },
            };
            let cost_per_byte = cost / f64::from(lookahead);
            ranked.push((cost_per_byte, Choice { lookahead: lookahead.into(), width }));
        }
        ranked.order_by(|a, b| a.0.total_cmp(&b.0));
        let mut choices = ranked.into_iter().map(|(_, choice)| choice);
        let best = choices.find(|choice| self.fits(&roots[choice.lookahead - 1], room));
        best.unwrap_or(Choice { lookahead: 1, width: 1 })
    }

    /// Whether a root with these children adds at most `room` nodes.
    fn fits(&mut self, children: &[u32], room: usize) -> bool {
        let mut new = FxHashSet::default();
        let mut stack = vec![(children, 0)];
        while let Some((children, level)) = stack.pop()
            && new.len() <= room
        {
            for &child in children {
                if let (place, Trie::Node(below)) = self.descend(TrieId(child), level)
                    && !self.inner.contains_key(&place)
                    && new.insert(place)
                {
                    stack.push((below, place.level));
                }
            }
        }
        self.tries.work.spend(new.len() * children.len());
        new.len() <= room
    }

    /// Goes down to a child of a node at `level`, and on past nodes whose symbol makes no difference.
    fn descend(&self, mut trie: TrieId, mut level: usize) -> (Place, &Trie) {
        level += 1;
        while let Trie::Node(children) = self.tries.get(trie)
            && children.iter().all(|&child| child == children[0])
        {
            trie = TrieId(children[0]);
            level += 1;
        }
        (Place { trie, level }, self.tries.get(trie))
    }

    fn edges(&mut self, children: &[u32], level: usize) -> Vec<Edge> {
        children.iter().map(|&child| self.edge(TrieId(child), level)).collect()
    }

    /// The edge to a child of a node at `level`. Adds the nodes below it that are new.
    fn edge(&mut self, child: TrieId, level: usize) -> Edge {
        let (place, trie) = self.descend(child, level);
        let children = match trie.clone() {
            Trie::Leaf(outcome) => return self.leaf(outcome),
            Trie::Node(children) => children,
        };
        let id = self.inner.get(&place).copied().unwrap_or_else(|| {
            let id = self.reserve(place.level);
            self.inner.insert(place, id);
            self.nodes[id.index()].edges = self.edges(&children, place.level);
            id
        });
        Edge { next: Some(id), report: None }
    }

    /// The paper's `LinkTries`: a leaf becomes an edge to the root of its state's trie.
    fn leaf(&mut self, Outcome { state, report }: Outcome) -> Edge {
        if state != DEAD && self.roots[state.index()].is_none() {
            let id = self.reserve(0);
            self.roots[state.index()] = Some(id);
            self.queue.push((state, id));
        }
        Edge { next: self.roots[state.index()], report }
    }

    /// Adds a node whose edges are filled in later.
    fn reserve(&mut self, level: usize) -> NodeId {
        self.nodes.push(Node { level, root: None, edges: Vec::new() });
        NodeId::new(self.nodes.len() - 1)
    }
}
