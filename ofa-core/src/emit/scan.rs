//! Writes an OFA: as a `match` machine, or as a table.
//!
//! In the code, `last` is the index of the window's last byte. A trie is nested `match`es on `last`,
//! `last - 1` and so on, and a leaf moves `last` on by the next state's lookahead. Roots, and nodes that tries
//! share, are the arms of the outer `match`.

use ofa_common::table::Timing;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::module::{Code, Module};
use super::switch::{Classes, Subject, Switch};
use super::tables;
use super::values::{bytes, number, packed, variant};
use crate::alphabet::Alphabet;
use crate::base::ids::{Id, Interner, NodeId, to_u32};
use crate::base::part::Part;
use crate::ofa::{Edge, Ofa};
use crate::plan::{CompiledOfa, Form};

pub fn define(module: &mut Module, part: &Part<CompiledOfa>, alphabet: &Alphabet) -> Ident {
    let ofa = &part.ofa;
    let Body { value: body, states } = if part.form == Form::Match && !ofa.nodes.is_empty() {
        Body::as_code(module, part, alphabet)
    } else {
        Body::as_table(ofa, part.form)
    };
    let starts = starts(ofa, &states);
    let timing = variant(ofa.timing);
    let idle =
        number(ofa.roots().filter(|root| root.idle).map(|root| root.lookahead).max().unwrap_or(1));
    let alphabet = &module.alphabet;
    let value = quote!(Ofa { alphabet: &#alphabet, starts: #starts, timing: Timing::#timing, idle_lookahead: #idle, body: &#body });
    module.define("OFA", "Ofa", &value)
}

/// What steps an OFA.
struct Body {
    /// An expression whose type implements the runtime's `OfaBody`.
    value: TokenStream,
    /// For each node, the number by which `value` knows it.
    states: Vec<usize>,
}

impl Body {
    fn as_code(module: &mut Module, part: &Part<CompiledOfa>, alphabet: &Alphabet) -> Self {
        let writer = Writer::new(&part.ofa, alphabet, module.alphabet.clone());
        Self {
            value: module.code(Code::Scan(part.clone()), &writer.method()),
            states: writer.states.iter().map(|state| state.unwrap_or(0)).collect(),
        }
    }

    fn as_table(ofa: &Ofa, form: Form) -> Self {
        let forward = if let Form::Cursors(forward) = form { forward } else { NodeId(0) };
        let table = tables::ofa(ofa, forward);
        let cells = &table.value;
        let forward = number(table.row(1 + forward.index()));
        let cursors = |reports| quote!(Cursors { table: #cells, forward: #forward, reports: Reporting::#reports, scan: scan_cursors });
        let value = match form {
            Form::Cursors(_) => cursors(quote!(Ends)),
            Form::SetCursors => cursors(quote!(Members)),
            _ if ofa.roots().all(|root| root.lookahead == 1) => quote!(ForwardTable(#cells)),
            _ => quote!(SkippingTable(#cells, byte_at)),
        };
        Self { value, states: (1..=ofa.nodes.len()).map(|state| table.row(state)).collect() }
    }
}

/// The state, lookahead and report of each start, or of one if all are alike. A dead start has lookahead 0.
fn starts(ofa: &Ofa, states: &[usize]) -> TokenStream {
    let is_uniform = ofa.starts.iter().all(|start| *start == ofa.starts[0]);
    let starts = ofa.starts.iter().take(if is_uniform { 1 } else { usize::MAX });
    let words = starts.flat_map(|start| {
        let state = start.next.map_or(0, |id| states[id.index()]);
        let lookahead = start.next.map_or(0, |id| lookahead(ofa, id));
        [to_u32(state), to_u32(lookahead), tables::report(start.report)]
    });
    packed(&words.collect::<Vec<_>>())
}

fn lookahead(ofa: &Ofa, id: NodeId) -> usize {
    ofa.node(id).root.map_or(0, |root| root.lookahead)
}

/// How a node chooses its edge.
enum Branch {
    /// By one symbol.
    Narrow(Switch<Edge>),
    /// By the last `width` symbols at once, through a table of indices into `edges`.
    Wide { width: usize, table: Vec<u8>, edges: Vec<Edge> },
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
        let table = (0..columns.pow(to_u32(width))).map(|mut cell| {
            for symbol in &mut symbols {
                *symbol = cell % columns;
                cell /= columns;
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

/// Writes the `match` machine of one OFA.
struct Writer<'a> {
    ofa: &'a Ofa,
    alphabet: &'a Alphabet,
    alphabet_name: Option<Ident>,
    classes: Classes,
    /// The branch of each node.
    branches: Vec<Branch>,
    /// For each node that is an arm of the outer `match`, its number there. Any other is written in its parent.
    states: Vec<Option<usize>>,
    /// For each node, whether its code can lead straight back to it.
    repeats: Vec<bool>,
}

impl<'a> Writer<'a> {
    fn new(ofa: &'a Ofa, alphabet: &'a Alphabet, alphabet_name: Option<Ident>) -> Self {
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
        let mut roots = 0..;
        let mut shared = ofa.roots().count()..;
        let states = ofa.nodes.iter().zip(parents).map(|(node, parents)| match node.root {
            Some(_) => roots.next(),
            None if parents > 1 => shared.next(),
            None => None,
        });
        let states = states.collect();
        let mut writer =
            Self { ofa, alphabet, alphabet_name, classes, branches, states, repeats: Vec::new() };
        writer.repeats = ids().map(|id| writer.loops(id, id)).collect();
        writer
    }

    fn method(&self) -> TokenStream {
        let arms = self.states.iter().enumerate().filter_map(|(index, state)| {
            let id = NodeId::new(index);
let state = number((*state)?);
            let check = self.ofa.node(id).root.map(|root| {
                let lookahead = number(root.lookahead);
                if root.idle {
                    quote!(if last >= scan.idle_stop { return scan.rest(#state, last, #lookahead); })
                } else {
                    quote!(if last >= scan.stop { return scan.pause(#state, last); })
                }
            });
            // LLVM does not see through the outer `match`, so a state that repeats is a loop.
            let keyword = self.repeats[index].then(|| quote!(loop));
let trie = self.node(id, id);
            Some(quote!(#state => #keyword { #check #trie },))
        });
        quote! {
            fn scan(&self, scan: &mut Scan<'_>) -> Stop {
                let (bytes, mut state, mut last) = scan.resume();
                loop {
                    match state { #(#arms)* _ => return Stop::Dead }
                }
            }
        }
    }

    /// Whether the code of `node` leads straight back to `top`.
    fn loops(&self, node: NodeId, top: NodeId) -> bool {
        let leads_back =
            |next: NodeId| self.states[next.index()].is_none() && self.loops(next, top);
        self.branches[node.index()].targets().any(|next| next == top || leads_back(next))
    }

    /// The code of a node, inside the arm of the outer `match` that belongs to `top`.
    fn node(&self, id: NodeId, top: NodeId) -> TokenStream {
        let node = self.ofa.node(id);
        let branch = &self.branches[id.index()];
        let bodies: Vec<_> = branch.edges().into_iter().map(|edge| self.edge(edge, top)).collect();
        match branch {
            Branch::Narrow(switch) => {
                let subject = match (switch.subject, index(node.level)) {
                    (Subject::Nothing, _) => return quote!(#(#bodies)*),
                    (Subject::Byte, index) => quote!(byte_at(bytes, #index)),
                    (Subject::Symbol, _) => self.symbol(node.level),
                };
                let arms = switch.arms(&self.classes, &bodies);
                quote!(match #subject { #arms })
            }
            Branch::Wide { width, table, edges } => {
                let symbols = (0..*width).map(|level| self.symbol(level));
                // Staying is tested first, since that branch is cheaper than the `match`'s jump.
                let stay =
                    edges.iter().position(|&edge| edge == Edge { next: Some(id), report: None });
                let stay = stay.map(|arm| {
                    let body = &bodies[arm];
                    let arm = number(arm);
                    quote!(if arm == #arm { #body continue; })
                });
                let (last, others) = bodies.split_last().expect("a node has an edge");
                let table = bytes(table);
                let columns = number(node.edges.len());
                let arms = (0..others.len()).map(number);
                quote! {
                    let arm = #table[cell([#(#symbols),*], #columns)];
                    #stay
                    match arm { #(#arms => { #others })* _ => { #last } }
                }
            }
        }
    }

    /// The code that takes an edge: it reports, moves the window, and goes on in the next node.
    fn edge(&self, edge: Edge, top: NodeId) -> TokenStream {
        let mut code = TokenStream::new();
        if edge.report.is_some() {
            let end = match self.ofa.timing {
                Timing::Delayed => quote!(last),
                Timing::Prompt if self.alphabet.chars.is_some() => quote!(char_end(bytes, last)),
                Timing::Prompt => quote!(last + 1),
            };
            let report = number(tables::report(edge.report) as usize);
            code = quote!(scan.report(#end, #report););
        }
        let Some(next) = edge.next else { return quote!(#code return scan.die(last);) };
        let step = self.ofa.node(next).root.map(|root| number(root.lookahead)).into_iter();
        let jump = match self.states[next.index()].map(number) {
            _ if next == top => TokenStream::new(),
            Some(state) if self.repeats[top.index()] => quote!(state = #state; break;),
            Some(state) => quote!(state = #state;),
            None => self.node(next, top),
        };
        quote!(#code #(last += #step;)* #jump)
    }

    /// The code that reads the symbol `level` bytes before the end of the window.
    fn symbol(&self, level: usize) -> TokenStream {
        let symbol = self.classes.method("symbol");
        let index = index(level);
        let alphabet = &self.alphabet_name;
        quote!(#alphabet.#symbol(byte_at(bytes, #index), bytes, #index))
    }
}

fn index(level: usize) -> TokenStream {
    let back = number(level);
    if level == 0 { quote!(last) } else { quote!(last - #back) }
}
