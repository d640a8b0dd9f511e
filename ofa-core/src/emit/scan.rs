//! An OFA as a `match` machine.
//!
//! `last` is the index of the window's last byte. A trie is nested `match`es on `last`,
//! `last - 1` and so on, and a leaf moves `last` on by the next state's lookahead. Roots, and
//! nodes that tries share, are the arms of the outer `match`.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::switch::{Classes, Subject, Switch};
use super::{Module, name, number, tables, words};
use crate::alphabet::Alphabet;
use crate::ids::{Id, Interner, NodeId, word};
use crate::ofa::{Edge, Ofa};
use crate::plan::{Form, Scanner};
use crate::trie::Timing;

pub fn machine(
    module: &mut Module,
    function: &str,
    scanner: &Scanner,
    alphabet: &Alphabet,
) -> TokenStream {
    let ofa = &scanner.ofa;
    let timing = match ofa.timing {
        Timing::Prompt => quote!(Timing::Prompt),
        Timing::Delayed => quote!(Timing::Delayed),
    };
    let (code, states) = if scanner.form == Form::Match && !ofa.nodes.is_empty() {
        let writer = Writer::new(ofa, alphabet);
        (writer.code(), writer.states.iter().map(|state| state.unwrap_or(0)).collect())
    } else {
        let (table, rows) = tables::scan(ofa);
        let is_forward = ofa.roots().all(|root| root.lookahead == 1);
        (
            quote!(const TABLE: Table = #table; scan_table::<#is_forward>(&TABLE, ALPHABET, #timing, scan, byte_at)),
            rows,
        )
    };
    let function = name(function);
    module.items.extend(quote!(fn #function(scan: &mut Scan<'_>) -> Stop { #code }));

    let is_uniform = ofa.starts.iter().all(|start| *start == ofa.starts[0]);
    let starts =
        ofa.starts.iter().take(if is_uniform { 1 } else { usize::MAX }).flat_map(|start| {
            let (state, lookahead) =
                start.next.map_or((0, 0), |id| (states[id.index()], lookahead(ofa, id)));
            [word(state), word(lookahead), tables::report(start.report)]
        });
    let starts = words(&starts.collect::<Vec<_>>());
    let idle = ofa.roots().filter(|root| root.idle).map(|root| root.lookahead);
    let idle_lookahead = number(idle.max().unwrap_or(1));

    quote!(Machine { starts: #starts, timing: #timing, idle_lookahead: #idle_lookahead, run: #function })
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
    classes: Classes,
    branches: Vec<Branch>,
    /// The number of each node that is an arm of the outer `match`.
    states: Vec<Option<usize>>,
    /// For each node, whether its code can lead straight back to it.
    repeats: Vec<bool>,
}

impl<'a> Writer<'a> {
    fn new(ofa: &'a Ofa, alphabet: &'a Alphabet) -> Self {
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
        let mut numbers = 0..;
        let states = ofa.nodes.iter().zip(parents).map(|(node, parents)| {
            if node.root.is_some() || parents > 1 { numbers.next() } else { None }
        });
        let states = states.collect();
        let mut writer = Self { ofa, alphabet, classes, branches, states, repeats: Vec::new() };
        writer.repeats = ids().map(|id| writer.loops(id, id)).collect();
        writer
    }

    fn code(&self) -> TokenStream {
        let arms = self.states.iter().enumerate().filter_map(|(index, state)| {
            let (id, state) = (NodeId::new(index), number((*state)?));
            let read = self.node(id, id);
            let Some(root) = self.ofa.node(id).root else {
                return Some(quote!(#state => { #read }));
            };
            let lookahead = number(root.lookahead);
            let check = if root.idle {
                quote!(if last >= scan.idle_stop { return scan.rest(#state, last, #lookahead); })
            } else {
                quote!(if last >= scan.stop { return scan.pause(#state, last); })
            };
            // LLVM does not see through the outer `match`, so a state that repeats is a loop.
            Some(if self.repeats[index] {
                quote!(#state => loop { #check #read },)
            } else {
                quote!(#state => { #check #read })
            })
        });
        quote! {
            let (bytes, mut state, mut last) = scan.resume();
            loop {
                match state {
                    #(#arms)*
                    _ => return Stop::Dead,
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

    fn node(&self, id: NodeId, top: NodeId) -> TokenStream {
        let (node, branch) = (self.ofa.node(id), &self.branches[id.index()]);
        let bodies: Vec<_> = branch.edges().into_iter().map(|edge| self.edge(edge, top)).collect();
        match branch {
            Branch::Narrow(switch) => {
                let subject = match switch.subject {
                    Subject::Nothing => return quote!(#(#bodies)*),
                    Subject::Byte => byte(node.level),
                    Subject::Symbol => symbol(node.level),
                };
                let arms = switch.arms(&self.classes, &bodies);
                quote!(match #subject { #arms })
            }
            Branch::Wide { width, table, edges } => {
                let (symbols, columns) = ((0..*width).map(symbol), number(node.edges.len()));
                let table = Literal::byte_string(table);
                // Staying is tested first, since that branch is cheaper than the `match`'s jump.
                let stay = Edge { next: Some(id), report: None };
                let stay = edges.iter().position(|&edge| edge == stay).map(|index| {
                    let (arm, body) = (number(index), &bodies[index]);
                    quote!(if arm == #arm { #body continue; })
                });
                let arms = (0..bodies.len() - 1)
                    .map(|arm| number(arm).into_token_stream())
                    .chain([quote!(_)]);
                quote! {
                    let arm = #table[cell([#(#symbols),*], #columns)];
                    #stay
                    match arm { #(#arms => { #bodies })* }
                }
            }
        }
    }

    fn edge(&self, edge: Edge, top: NodeId) -> TokenStream {
        let mut code = TokenStream::new();
        if edge.report.is_some() {
            let report = number(tables::report(edge.report) as usize);
            let end = match self.ofa.timing {
                Timing::Delayed => quote!(last),
                Timing::Prompt if self.alphabet.chars.is_some() => quote!(char_end(bytes, last)),
                Timing::Prompt => quote!(last + 1),
            };
            code.extend(quote!(scan.report(#end, #report);));
        }
        let Some(next) = edge.next else { return quote!(#code return Stop::Dead;) };
        if let Some(root) = self.ofa.node(next).root {
            let lookahead = number(root.lookahead);
            code.extend(quote!(last += #lookahead;));
        }
        code.extend(match self.states[next.index()].map(number) {
            _ if next == top => quote!(),
            Some(state) if self.repeats[top.index()] => quote!(state = #state; break;),
            Some(state) => quote!(state = #state;),
            None => self.node(next, top),
        });
        code
    }
}

fn index(level: usize) -> TokenStream {
    let back = (level > 0).then(|| number(level)).into_iter();
    quote!(last #(- #back)*)
}

fn byte(level: usize) -> TokenStream {
    let index = index(level);
    quote!(byte_at(bytes, #index))
}

fn symbol(level: usize) -> TokenStream {
    let (byte, index) = (byte(level), index(level));
    quote!(ALPHABET.symbol(#byte, bytes, #index))
}
