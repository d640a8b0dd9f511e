//! An anchored DFA, with or without tags, as a `match` machine.
//!
//! A state that only one other leads to is written inside that one, so a literal is straight
//! code. Registers are local variables.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::switch::{Classes, Subject, Switch};
use super::{Module, name, number, tables};
use crate::Haystack;
use crate::alphabet::Alphabet;
use crate::byte_set::ByteSet;
use crate::dfa::{DEAD, Dfa, Edge, GIVE_UP, Source};
use crate::ids::{Id, Register, StateId};
use crate::plan::{Form, Walker};

/// Keeps the nesting within what rustc and a reader take easily.
const MAX_NESTING: usize = 20;
/// A run that so few bytes end is searched for a word at a time.
const FEW_EXITS: usize = 3;

pub fn walker(
    module: &mut Module,
    function: &str,
    walker: &Walker,
    alphabet: &Alphabet,
    tags: usize,
) -> TokenStream {
    if walker.form != Form::Match {
        return tables::walk(&walker.dfa);
    }
    let (function, code) =
        (name(function), Writer::new(module, &walker.dfa, alphabet, tags).code());
    module.items.extend(quote! {
        fn #function(bytes: &[u8], mut at: usize, tags: &mut [usize]) -> Walk { #code }
    });
    quote!(Walker::Code(#function))
}

/// How a state is written.
struct Shape {
    /// Bytes that leave everything as it is, and so are passed before the `match`.
    run: ByteSet,
    switch: Switch<Edge>,
}

struct Writer<'a> {
    module: &'a mut Module,
    dfa: &'a Dfa,
    tags: usize,
    classes: Classes,
    shapes: Vec<Shape>,
    /// For each state, how many arms of other states lead to it. A start counts double.
    parents: Vec<usize>,
    /// The arms of the outer `match`, in order.
    outer: Vec<StateId>,
}

impl<'a> Writer<'a> {
    fn new(module: &'a mut Module, dfa: &'a Dfa, alphabet: &Alphabet, tags: usize) -> Self {
        let classes = Classes::new(alphabet);
        let states = (0..dfa.rows()).map(StateId::new);
        let shapes: Vec<_> = states.map(|state| shape(dfa, state, alphabet, &classes)).collect();
        let mut parents = vec![0; dfa.rows()];
        for (state, shape) in shapes.iter().enumerate() {
            for arm in shape.switch.arms.iter().filter(|arm| arm.edge.next.index() != state) {
                parents[arm.edge.next.index()] += 1;
            }
        }
        for start in &dfa.starts {
            parents[start.index()] += 2;
        }
        Self { module, dfa, tags, classes, shapes, parents, outer: Vec::new() }
    }

    fn code(mut self) -> TokenStream {
        let starts =
            Switch::new(self.dfa.starts.iter().copied().enumerate(), &self.classes, |_| false);
        let states: Vec<_> = starts.arms.iter().map(|arm| self.outer_state(arm.edge)).collect();
        let is_edge_only = self.dfa.starts[..self.dfa.end()].iter().all(|&start| start == DEAD);
        let start = match &states[..] {
            [state] => quote!(#state),
            _ if is_edge_only => {
                let (edge, other) =
                    (self.outer_state(self.dfa.starts[self.dfa.end()]), self.outer_state(DEAD));
                quote!(if at == 0 { #edge } else { #other })
            }
            _ => {
                let starts = Switch { subject: Subject::Symbol, ..starts };
                let arms = starts.arms(
                    &self.classes,
                    &states.iter().map(|state| quote!(#state)).collect::<Vec<_>>(),
                );
                quote!(match ALPHABET.before(bytes, at) { #arms })
            }
        };

        let mut arms = Vec::new();
        while let Some(&state) = self.outer.get(arms.len()) {
            let (pattern, code) = (number(arms.len()), self.state(state, 0));
            arms.push(if arms.len() + 1 == self.outer.len() {
                quote!(_ => { #code })
            } else {
                quote!(#pattern => { #code })
            });
        }
        let registers = (0..self.dfa.registers).map(|index| register(Register::new(index)));
        quote! {
            let mut end = UNSET;
            #(let mut #registers = UNSET;)*
            let mut state = #start;
            'walk: loop {
                match state { #(#arms)* }
            }
        }
    }

    fn outer_state(&mut self, state: StateId) -> Literal {
        number(self.outer.iter().position(|&outer| outer == state).unwrap_or_else(|| {
            self.outer.push(state);
            self.outer.len() - 1
        }))
    }

    fn state(&mut self, state: StateId, nesting: usize) -> TokenStream {
        match state {
            DEAD => return quote!(return Walk { end, at };),
            GIVE_UP => return quote!(return Walk { end: GAVE_UP, at };),
            _ => {}
        }
        let Shape { run, switch } = &self.shapes[state.index()];
        let (run, subject) = (*run, switch.subject);
        let edges: Vec<Edge> = switch.arms.iter().map(|arm| arm.edge).collect();
        let run = (!run.is_empty()).then(|| self.run(run));
        let bodies: Vec<_> =
            edges.iter().map(|&edge| self.edge(edge, state, subject, nesting)).collect();
        let switch = &self.shapes[state.index()].switch;
        let code = match subject {
            Subject::Nothing => quote!(#run #(#bodies)*),
            Subject::Byte => {
                let arms = switch.arms(&self.classes, &bodies);
                quote!(#run match byte_at(bytes, at) { #arms })
            }
            Subject::Symbol => {
                let arms = switch.arms(&self.classes, &bodies);
                quote!(#run let (symbol, next) = ALPHABET.step(bytes, at); match symbol { #arms })
            }
        };
        if edges.iter().any(|edge| edge.next == state) { quote!(loop { #code }) } else { code }
    }

    fn edge(&mut self, edge: Edge, from: StateId, subject: Subject, nesting: usize) -> TokenStream {
        let mut code = TokenStream::new();
        if let Some(accept) = edge.accept {
            code.extend(quote!(end = at;));
            if self.tags > 0 {
                let mut values = vec![Source::Unset; self.tags];
                for &(tag, value) in &self.dfa.accepts[accept.index()].tags {
                    values[tag.index()] = value;
                }
                let values = values.into_iter().map(source);
                code.extend(quote!(save(tags, [#(#values),*]);));
            }
        }
        if let Some(moves) = edge.moves {
            let moves = &self.dfa.moves[moves.index()];
            let (to, values) =
                (moves.iter().map(|m| register(m.0)), moves.iter().map(|m| source(m.1)));
            let copies = moves.iter().any(|(_, value)| matches!(value, Source::Register(_)));
            code.extend(if copies && moves.len() > 1 {
                quote!((#(#to),*) = (#(#values),*);)
            } else {
                quote!(#(#to = #values;)*)
            });
        }
        let next = edge.next;
        if !matches!(next, DEAD | GIVE_UP) {
            code.extend(if subject == Subject::Symbol {
                quote!(at = next;)
            } else {
                quote!(at += 1;)
            });
        }
        let is_inline = next != from && self.parents[next.index()] == 1 && nesting < MAX_NESTING;
        if is_inline || matches!(next, DEAD | GIVE_UP) {
            code.extend(self.state(next, nesting + 1));
        } else if next != from {
            let next = self.outer_state(next);
            code.extend(quote!(state = #next; continue 'walk;));
        }
        code
    }

    fn run(&mut self, bytes: ByteSet) -> TokenStream {
        let exits = bytes.complement();
        let ascii_exits = exits.intersection(ByteSet::ASCII);
        if exits.len() <= FEW_EXITS {
            let exits = exits.iter().map(Literal::byte_character);
            return quote!(at = run_until(bytes, at, [#(#exits),*]););
        }
        if ascii_exits.len() <= FEW_EXITS && !bytes.meets(ByteSet::NON_ASCII) {
            let exits = ascii_exits.iter().map(Literal::byte_character);
            return quote!(at = run_ascii_until(bytes, at, [#(#exits),*]););
        }
        let is_new = self.module.runs.get(&bytes).is_none();
        let table = name(&format!("RUN_{}", self.module.runs.intern(&bytes)));
        if is_new {
            let members: Vec<u8> =
                (0..=u8::MAX).map(|b| if bytes.contains(b) { b'x' } else { b'.' }).collect();
            let members = Literal::byte_string(&members);
            self.module.items.extend(quote!(const #table: &[u8; 256] = #members;));
        }
        quote!(at = run_while(bytes, at, #table);)
    }
}

fn shape(dfa: &Dfa, state: StateId, alphabet: &Alphabet, classes: &Classes) -> Shape {
    let row = dfa.row(state);
    let stays = |symbol: usize| symbol != dfa.end() && row[symbol] == Edge::to(state);
    let symbols = || 0..dfa.columns;
    let mut run = symbols()
        .filter(|&s| stays(s))
        .fold(ByteSet::EMPTY, |all, s| all.union(classes.of_symbol(s)));
    // In valid UTF-8, a run that takes every wide character need not decode them.
    let takes_wide = alphabet.chars.is_some()
        && alphabet.haystack == Haystack::Text
        && symbols().all(|symbol| stays(symbol) || !classes.is_wide[symbol]);
    if takes_wide {
        run = run.union(ByteSet::NON_ASCII);
    }
    let is_left = |&symbol: &usize| !stays(symbol) || (classes.is_wide[symbol] && !takes_wide);
    let edges = symbols().filter(is_left).map(|symbol| (symbol, row[symbol]));
    Shape { run, switch: Switch::new(edges, classes, |edge| edge.next != DEAD) }
}

fn register(register: Register) -> Ident {
    name(&format!("r{}", register.0))
}

fn source(source: Source) -> Ident {
    match source {
        Source::Unset => name("UNSET"),
        Source::Here => name("at"),
        Source::Register(held) => register(held),
    }
}
