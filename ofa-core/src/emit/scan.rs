//! An OFA as a `match` machine.
//!
//! `last` is the index of the window's last byte. A trie is nested `match`es on `last`,
//! `last - 1` and so on, and a leaf moves `last` on by the next state's lookahead. Roots, and
//! nodes that tries share, are the arms of the outer `match`.

use ofa_format::table::Timing;

use super::module::Module;
use super::switch::{Classes, Subject, Switch};
use super::{tables, text};
use crate::alphabet::Alphabet;
use crate::ids::{Id, Interner, NodeId, PartId, word};
use crate::ofa::{Edge, Ofa};
use crate::plan::{Form, Scanner};

pub fn machine(
    module: &mut Module,
    id: PartId,
    scanner: &Scanner,
    (alphabet, name): (&Alphabet, &str),
) -> String {
    let ofa = &scanner.ofa;
    let (body, states) = if scanner.form == Form::Match && !ofa.nodes.is_empty() {
        let writer = Writer::new(ofa, alphabet, name.trim_start_matches('&'));
        let method = format!("fn scan(&self, scan: &mut Scan<'_>) -> Stop {{ {} }}", writer.code());
        (
            format!("Code({})", module.code(id, ("Scan", "ScanCode"), &method)),
            writer.states.iter().map(|state| state.unwrap_or(0)).collect(),
        )
    } else {
        let (table, rows) = tables::scan(ofa);
        let is_forward = ofa.roots().all(|root| root.lookahead == 1);
        (
            if is_forward {
                format!("Forward({table})")
            } else {
                format!("Skipping({table}, byte_at)")
            },
            rows,
        )
    };

    let is_uniform = ofa.starts.iter().all(|start| *start == ofa.starts[0]);
    let starts =
        ofa.starts.iter().take(if is_uniform { 1 } else { usize::MAX }).flat_map(|start| {
            let (state, lookahead) =
                start.next.map_or((0, 0), |id| (states[id.index()], lookahead(ofa, id)));
            [word(state), word(lookahead), tables::report(start.report)]
        });
    let (starts, timing) = (text::words(&starts.collect::<Vec<_>>()), ofa.timing);
    let idle = ofa.roots().filter(|root| root.idle).map(|root| root.lookahead).max().unwrap_or(1);
    format!(
        "Machine {{ alphabet: {name}, starts: {starts}, timing: Timing::{timing:?}, idle_lookahead: {idle}, body: Body::{body} }}"
    )
}

fn lookahead(ofa: &Ofa, id: NodeId) -> usize {
    ofa.node(id).root.map_or(0, |root| root.lookahead)
}

/// How a node chooses its edge.
enum Branch {
    Narrow(Switch<Edge>),
    /// By several symbols, through a table of indices into `edges`.
    Wide {
        width: usize,
        table: Vec<u8>,
        edges: Vec<Edge>,
    },
}

impl Branch {
    fn new(ofa: &Ofa, id: NodeId, alphabet: &Alphabet, classes: &Classes) -> Self {
        let node = ofa.node(id);
        let Some(width @ 2..) = node.root.map(|root| root.width) else {
            let sees_end = node.root.is_some() && ofa.timing == Timing::Delayed;
            let edges = node.edges.iter().copied().enumerate();
            let edges = edges.filter(|&(symbol, _)| sees_end || symbol != alphabet.end());
            return Self::Narrow(Switch::new(edges, classes, |_| false));
        };
        let columns = node.edges.len();
        let mut edges = Interner::<usize, Edge>::default();
        let mut symbols = vec![0; width];
        let table = (0..columns.pow(word(width))).map(|mut cell| {
            for symbol in &mut symbols {
                (*symbol, cell) = (cell % columns, cell / columns);
            }
            edges.intern(&ofa.after(node, &symbols)).to_le_bytes()[0]
        });
        Self::Wide { width, table: table.collect(), edges: edges.values().to_vec() }
    }

    fn edges(&self) -> Vec<Edge> {
        match self {
            Self::Narrow(switch) => switch.arms.iter().map(|arm| arm.edge).collect(),
            Self::Wide { edges, .. } => edges.clone(),
        }
    }

    fn targets(&self) -> impl Iterator<Item = NodeId> + use<> {
        self.edges().into_iter().filter_map(|edge| edge.next)
    }
}

struct Writer<'a> {
    ofa: &'a Ofa,
    alphabet: &'a Alphabet,
    /// That of the alphabet.
    name: &'a str,
    classes: Classes,
    branches: Vec<Branch>,
    /// The number of each node that is an arm of the outer `match`.
    states: Vec<Option<usize>>,
    /// For each node, whether its code can lead straight back to it.
    repeats: Vec<bool>,
}

impl<'a> Writer<'a> {
    fn new(ofa: &'a Ofa, alphabet: &'a Alphabet, name: &'a str) -> Self {
        let classes = Classes::new(alphabet);
        let ids = || (0..ofa.nodes.len()).map(NodeId::new);
        let branches: Vec<_> = ids().map(|id| Branch::new(ofa, id, alphabet, &classes)).collect();

        // A wide root passes over nodes, which then have no parent and no code.
        let mut parents = vec![0; ofa.nodes.len()];
        let mut stack: Vec<_> = ids().filter(|&id| ofa.node(id).root.is_some()).collect();
        while let Some(id) = stack.pop() {
            for next in branches[id.index()].targets().filter(|&next| ofa.node(next).root.is_none())
            {
                parents[next.index()] += 1;
                stack.extend((parents[next.index()] == 1).then_some(next));
            }
        }
        // The roots come first, in their order.
        let (mut roots, mut shared) = (0.., ofa.roots().count()..);
        let states = ofa.nodes.iter().zip(parents).map(|(node, parents)| match node.root {
            Some(_) => roots.next(),
            None if parents > 1 => shared.next(),
            None => None,
        });
        let states = states.collect();
        let mut writer =
            Self { ofa, alphabet, name, classes, branches, states, repeats: Vec::new() };
        writer.repeats = ids().map(|id| writer.loops(id, id)).collect();
        writer
    }

    fn code(&self) -> String {
        let arms = self.states.iter().enumerate().filter_map(|(index, state)| {
            let (id, state) = (NodeId::new(index), (*state)?);
            let check = match self.ofa.node(id).root {
                Some(root) if root.idle => format!(
                    "if last >= scan.idle_stop {{ return scan.rest({state}, last, {}); }}",
                    root.lookahead
                ),
                Some(_) => format!("if last >= scan.stop {{ return scan.pause({state}, last); }}"),
                None => String::new(),
            };
            // LLVM does not see through the outer `match`, so a state that repeats is a loop.
            let keyword = if self.repeats[index] { "loop" } else { "" };
            Some(format!("{state} => {keyword} {{ {check} {} }},", self.node(id, id)))
        });
        format!(
            "let (bytes, mut state, mut last) = scan.resume(); loop {{ match state {{ {} _ => return Stop::Dead }} }}",
            text::list(arms, " ")
        )
    }

    /// Whether the code of `node` leads straight back to `top`.
    fn loops(&self, node: NodeId, top: NodeId) -> bool {
        let leads_back =
            |next: NodeId| self.states[next.index()].is_none() && self.loops(next, top);
        self.branches[node.index()].targets().any(|next| next == top || leads_back(next))
    }

    fn node(&self, id: NodeId, top: NodeId) -> String {
        let (node, branch) = (self.ofa.node(id), &self.branches[id.index()]);
        let bodies: Vec<_> = branch.edges().into_iter().map(|edge| self.edge(edge, top)).collect();
        match branch {
            Branch::Narrow(switch) => {
                let subject = match switch.subject {
                    Subject::Nothing => return bodies.concat(),
                    Subject::Byte => format!("byte_at(bytes, {})", index(node.level)),
                    Subject::Symbol => self.symbol(node.level),
                };
                format!("match {subject} {{ {} }}", switch.arms(&self.classes, &bodies))
            }
            Branch::Wide { width, table, edges } => {
                let symbols = text::list((0..*width).map(|level| self.symbol(level)), ", ");
                // Staying is tested first, since that branch is cheaper than the `match`'s jump.
                let stay =
                    edges.iter().position(|&edge| edge == Edge { next: Some(id), report: None });
                let stay = stay
                    .map(|arm| format!("if arm == {arm} {{ {} continue; }}", bodies[arm]))
                    .unwrap_or_default();
                let patterns =
                    (0..bodies.len() - 1).map(|arm| arm.to_string()).chain(["_".to_owned()]);
                let arms = text::list(
                    patterns
                        .zip(&bodies)
                        .map(|(pattern, body)| format!("{pattern} => {{ {body} }}")),
                    " ",
                );
                format!(
                    "let arm = {}[cell([{symbols}], {})]; {stay} match arm {{ {arms} }}",
                    text::bytes(table),
                    node.edges.len()
                )
            }
        }
    }

    fn edge(&self, edge: Edge, top: NodeId) -> String {
        let end = match self.ofa.timing {
            Timing::Delayed => "last",
            Timing::Prompt if self.alphabet.chars.is_some() => "char_end(bytes, last)",
            Timing::Prompt => "last + 1",
        };
        let report = edge
            .report
            .map(|_| format!("scan.report({end}, {});", tables::report(edge.report)))
            .unwrap_or_default();
        let Some(next) = edge.next else { return report + "return scan.die(last);" };
        let step = self
            .ofa
            .node(next)
            .root
            .map(|root| format!("last += {};", root.lookahead))
            .unwrap_or_default();
        let jump = match self.states[next.index()] {
            _ if next == top => String::new(),
            Some(state) if self.repeats[top.index()] => format!("state = {state}; break;"),
            Some(state) => format!("state = {state};"),
            None => self.node(next, top),
        };
        report + &step + &jump
    }

    fn symbol(&self, level: usize) -> String {
        format!(
            "{0}.symbol{2}(byte_at(bytes, {1}), bytes, {1})",
            self.name,
            index(level),
            self.classes.suffix
        )
    }
}

fn index(level: usize) -> String {
    if level == 0 { "last".to_owned() } else { format!("last - {level}") }
}
