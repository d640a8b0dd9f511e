//! An OFA as a `match` machine.
//!
//! `last` is the index of the window's last byte. A trie is nested `match`es on `last`,
//! `last - 1` and so on, and a leaf moves `last` on by the next state's lookahead. Roots, and
//! nodes that tries share, are the arms of the outer `match`.

use proc_macro2::TokenStream;
use quote::quote;

use super::switch::{Classes, Subject, Switch};
use super::{Module, name, number, tables, words};
use crate::alphabet::Alphabet;
use crate::ids::{Id, NodeId, word};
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
    let (body, states) = if scanner.form == Form::Match && !ofa.nodes.is_empty() {
        let writer = Writer::new(ofa, alphabet);
        let (function, code) = (name(function), writer.code());
        module.items.extend(quote!(fn #function(scan: &mut Scan<'_>) -> Stop { #code }));
        (quote!(Body::Code(#function)), writer.states.iter().map(|s| s.unwrap_or(0)).collect())
    } else {
        let (table, rows) = tables::scan(ofa);
        (quote!(Body::Table(#table)), rows)
    };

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
    let timing = match ofa.timing {
        Timing::Prompt => quote!(Prompt),
        Timing::Delayed => quote!(Delayed),
    };
    quote!(Machine { starts: #starts, timing: Timing::#timing, idle_lookahead: #idle_lookahead, body: #body })
}

fn lookahead(ofa: &Ofa, id: NodeId) -> usize {
    ofa.node(id).root.map_or(0, |root| root.lookahead)
}

struct Writer<'a> {
    ofa: &'a Ofa,
    alphabet: &'a Alphabet,
    classes: Classes,
    switches: Vec<Switch<Edge>>,
    /// The number of each node that is an arm of the outer `match`.
    states: Vec<Option<usize>>,
    /// For each node, whether its code can lead straight back to it.
    repeats: Vec<bool>,
}

impl<'a> Writer<'a> {
    fn new(ofa: &'a Ofa, alphabet: &'a Alphabet) -> Self {
        let classes = Classes::new(alphabet);
        let switch = |node: &crate::ofa::Node| {
            let sees_end = node.root.is_some() && ofa.timing == Timing::Delayed;
            let edges = node.edges.iter().copied().enumerate();
            Switch::new(edges.filter(|&(s, _)| sees_end || s != alphabet.end()), &classes, |_| {
                false
            })
        };
        let switches: Vec<_> = ofa.nodes.iter().map(switch).collect();
        let mut parents = vec![0; ofa.nodes.len()];
        for next in switches.iter().flat_map(|s| &s.arms).filter_map(|arm| arm.edge.next) {
            parents[next.index()] += 1;
        }
        let mut numbers = 0..;
        let states = ofa.nodes.iter().zip(parents).map(|(node, parents)| {
            if node.root.is_some() || parents > 1 { numbers.next() } else { None }
        });
        let states = states.collect();
        let mut writer = Self { ofa, alphabet, classes, switches, states, repeats: Vec::new() };
        writer.repeats =
            (0..ofa.nodes.len()).map(NodeId::new).map(|id| writer.loops(id, id)).collect();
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
        let mut targets = self.switches[node.index()].arms.iter().filter_map(|arm| arm.edge.next);
        targets.any(|next| {
            next == top || (self.states[next.index()].is_none() && self.loops(next, top))
        })
    }

    fn node(&self, id: NodeId, top: NodeId) -> TokenStream {
        let switch = &self.switches[id.index()];
        let bodies: Vec<_> = switch.arms.iter().map(|arm| self.edge(arm.edge, top)).collect();
        let level = self.ofa.node(id).level;
        let index = if level == 0 {
            quote!(last)
        } else {
            let level = number(level);
            quote!(last - #level)
        };
        let subject = match switch.subject {
            Subject::Nothing => return quote!(#(#bodies)*),
            Subject::Byte => quote!(byte_at(bytes, #index)),
            Subject::Symbol => quote!(ALPHABET.symbol(byte_at(bytes, #index), bytes, #index)),
        };
        let arms = switch.arms(&self.classes, bodies);
        quote!(match #subject { #arms })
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
