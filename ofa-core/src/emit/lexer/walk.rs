//! Writes the DFA of a lexer as code.
//!
//! Rust has no `goto`, so the code is shaped to need few jumps through a `match` on the state. A state that
//! only one other leads to is written inside that one. The other states follow one another, each after a
//! labelled block, so that an edge forwards is a `break`. Only an edge backwards goes through the outer `match`.
//!
//! A match that waits for a look-ahead keeps its end in a register, which is a local variable.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::report::{self, register, source};
use super::state::{OnlyStep, StateLayout, ranks};
use super::trie::{Exit, TrieState};
use crate::alphabet::{Alphabet, text_model};
use crate::base::byte_set::ByteSet;
use crate::base::ids::{Id, StateId};
use crate::base::sort::Sort;
use crate::dfa::{DEAD, Dfa, Edge, Source};
use crate::direct::Class;
use crate::emit::direct::byte_class;
use crate::emit::module::Module;
use crate::emit::switch::{Arm, Classes, Subject, Switch};
use crate::emit::values::{self, number};
use crate::plan::LexerPlan;

/// Keeps the nesting within what rustc and a reader take easily.
const MAX_NESTING: usize = 20;
/// A run that a byte ends with less than this chance is passed with vectors.
const RARE_EXIT: f64 = 0.1;
/// So many states in a row that each go on with one byte, or with one class, are passed at once.
const SHORTEST_CHAIN: usize = 3;

/// Statements that walk over `bytes` from `at` on, which is `start`.
pub fn statements(
    module: &mut Module,
    plan: &LexerPlan,
    dfa: &Dfa,
    alphabet: &Alphabet,
    trie: Option<&TrieState>,
) -> TokenStream {
    let classes = Classes::new(alphabet);
    let mut layouts: Vec<_> = (0..dfa.rows())
        .map(|state| StateLayout::new(dfa, StateId::new(state), alphabet, &classes))
        .collect();
    if let Some(trie) = trie {
        layouts[trie.state.index()].switch = Switch::of_numbers(
            trie.exits.iter().map(|exit| (exit.label, exit.edge)),
            Edge::to(DEAD),
        );
        for layout in &mut layouts {
            layout.only_step.take_if(|step| step.next == trie.state);
        }
    }
    let mut parents = vec![0; dfa.rows()];
    for (state, layout) in layouts.iter().enumerate() {
        layout
            .targets()
            .filter(|next| next.index() != state)
            .for_each(|next| parents[next.index()] += 1);
    }
    dfa.starts.iter().for_each(|start| parents[start.index()] += 2);
    let mut writer = Writer {
        module,
        dfa,
        runs: Vec::new(),
        broken_runs: Vec::new(),
        trie,
        has_code: &plan.has_code,
        has_vectors: plan.basis.settings.simd,
        ranks: ranks(dfa, &layouts),
        classes,
        layouts: &layouts,
        parents,
        outer: Vec::new(),
        entries: Vec::new(),
        top: DEAD,
        repeats_top: false,
        goes_back: false,
    };
    writer.statements()
}

/// How each round of the loop `'walk` comes to the block of its state.
struct Dispatch {
    /// Declarations before the loop.
    variables: TokenStream,
    jump: TokenStream,
}

struct Writer<'a> {
    module: &'a mut Module,
    dfa: &'a Dfa,
    /// The classes for which a table of members has been defined, and its name.
    runs: Vec<(ByteSet, Ident)>,
    /// The local variable of each run that a walk can come back to.
    broken_runs: Vec<Ident>,
    trie: Option<&'a TrieState>,
    has_code: &'a [bool],
    has_vectors: bool,
    classes: Classes,
    layouts: &'a [StateLayout],
    /// For each state, how many arms of other states lead to it. A start counts double.
    parents: Vec<usize>,
    /// Each state's place in the code.
    ranks: Vec<usize>,
    /// The states that have a block of their own.
    outer: Vec<StateId>,
    /// The states with a block that the outer `match` leads to.
    entries: Vec<StateId>,
    /// The state whose block is being written.
    top: StateId,
    /// Whether an edge in that block leads back to its beginning.
    repeats_top: bool,
    /// Whether any edge goes through the outer `match`.
    goes_back: bool,
}

impl Writer<'_> {
    fn statements(&mut self) -> TokenStream {
        let start = self.start();
        let mut blocks = Vec::new();
        while let Some(&top) = self.outer.get(blocks.len()) {
            self.top = top;
            self.repeats_top = false;
            let code = self.state(top, 0);
            blocks.push((top, if self.repeats_top { quote!('top: loop { #code }) } else { code }));
        }
        blocks.order_by_key(|block| self.ranks[block.0.index()]);

        let Dispatch { variables, jump } = self.dispatch(&start);
        let code = blocks.into_iter().fold(jump, |before, (state, code)| {
            let label = label(state);
            quote!(#label: { #before } #code)
        });
        let registers = (0..self.dfa.registers).map(register);
        let broken_runs = &self.broken_runs;
        quote! {
            #(let mut #registers = UNSET;)*
            #(let mut #broken_runs = BrokenRun::NEW;)*
            #variables 'walk: loop { #code }
        }
    }

    /// `start` is an expression for the number of the first state.
    fn dispatch(&self, start: &TokenStream) -> Dispatch {
        let labels = self.entries.iter().copied().map(label);
        if self.entries.len() == 1 && self.dfa.has_one_start() && !self.goes_back {
            return Dispatch { variables: TokenStream::new(), jump: quote!(break #(#labels)*) };
        }
        let states = self.entries.iter().map(|state| number(state.index()));
        let variables = quote!(let mut state = #start;);
        let jump = quote!(match state { #(#states => break #labels,)* _ => break 'walk });
        if !self.dfa.has_one_start() {
            return Dispatch { variables, jump };
        }
        // A lexer's walks are short, so the first round must not pay for the `match`.
        let start = label(self.dfa.starts[0]);
        Dispatch {
            variables: quote!(#variables let mut is_first = true;),
            jump: quote!(if is_first { is_first = false; break #start; } #jump),
        }
    }

    /// An expression for the number of the first state. It gives each start state a block.
    fn start(&mut self) -> TokenStream {
        let starts =
            Switch::new(self.dfa.starts.iter().copied().enumerate(), &self.classes, |_| false);
        for arm in starts.arms.iter().filter(|arm| arm.edge != DEAD) {
            self.enter(arm.edge);
        }
        let state = |state: StateId| number(state.index()).into_token_stream();
        let (&edge, inner) =
            self.dfa.starts.split_last().expect("the edge of the input is a symbol");
        if self.dfa.has_one_start() {
            state(edge)
        } else if inner.iter().all(|start| *start == inner[0]) {
            let [edge, inner] = [edge, inner[0]].map(state);
            quote!(if at == 0 { #edge } else { #inner })
        } else {
            let states: Vec<_> = starts.arms.iter().map(|arm| state(arm.edge)).collect();
            let arms = Switch { subject: Subject::Symbol, ..starts }.arms(&self.classes, &states);
            let alphabet = &self.module.alphabet;
            quote!(match #alphabet.before(bytes, at) { #arms })
        }
    }

    /// Gives a state a block, and an arm in the outer `match`.
    fn enter(&mut self, state: StateId) {
        for list in [&mut self.outer, &mut self.entries] {
            if !list.contains(&state) {
                list.push(state);
            }
        }
    }

    /// Code that goes on in `state`.
    fn go_to(&mut self, state: StateId, nesting: usize) -> TokenStream {
        if state == DEAD {
            quote!(break 'walk;)
        } else if !self.has_code[state.index()] {
            quote!(return LEXER.walk(bytes, start);)
        } else if state == self.top {
            self.repeats_top = true;
            quote!(continue 'top;)
        } else if self.parents[state.index()] == 1 && nesting < MAX_NESTING {
            self.state(state, nesting + 1)
        } else if self.ranks[state.index()] > self.ranks[self.top.index()] {
            if !self.outer.contains(&state) {
                self.outer.push(state);
            }
            let label = label(state);
            quote!(break #label;)
        } else {
            self.enter(state);
            self.goes_back = true;
            let state = number(state.index());
            quote!(state = #state; continue 'walk;)
        }
    }

    /// The code of a state, inside `nesting` others.
    fn state(&mut self, state: StateId, nesting: usize) -> TokenStream {
        match self.trie {
            Some(trie) if trie.state == state => self.trie(trie, nesting),
            _ => self.chain(state, nesting).unwrap_or_else(|| self.switch(state, nesting)),
        }
    }

    /// The code of the state that stands for the keyword trie.
    fn trie(
        &mut self,
        TrieState { state, read, exits, again, otherwise, .. }: &TrieState,
        nesting: usize,
    ) -> TokenStream {
        let arms = exits.iter().map(|Exit { label, edge, set_row }| {
            let label = number(*label);
            let save = edge.accept.map(|it| report::save(self.dfa, it));
            let moves = self.moves(*edge);
            let rest =
                if edge.next == *state { again.clone() } else { self.go_to(edge.next, nesting) };
            quote!(#label => { #save #moves #set_row at = next; #rest })
        });
        quote!(loop { #read match symbol { #(#arms)* _ => { #otherwise } } })
    }

    /// Code that passes at once the states in a row that spell a literal or repeat a class, if there are enough.
    fn chain(&mut self, first: StateId, nesting: usize) -> Option<TokenStream> {
        // Most tries fail at their first byte, which a `match` is quicker to see.
        let OnlyStep { bytes, mut next } =
            self.layouts[first.index()].only_step.filter(|_| !self.dfa.starts.contains(&first))?;
        let mut steps = vec![bytes];
        while let Some(step) = self.layouts[next.index()].only_step
            && self.parents[next.index()] == 1
            && (step.bytes == bytes || (step.bytes.len() == 1 && bytes.len() == 1))
        {
            steps.push(step.bytes);
            next = step.next;
        }
        let test = match (steps.len(), bytes.len()) {
            (..SHORTEST_CHAIN, _) => return None,
            (_, 1) => {
                let literal =
                    values::bytes(&steps.iter().flat_map(|step| step.iter()).collect::<Vec<_>>());
                quote!(skip(bytes, &mut at, #literal))
            }
            (count, _) => {
                let count = number(count);
                let members = self.members(bytes);
                quote!(skip_members(bytes, &mut at, #count, #members))
            }
        };
        let rest = self.go_to(next, nesting);
        Some(quote!(if !#test { read = at; break 'walk; } #rest))
    }

    /// The usual code of a state: its run, and then a `match` on the next byte or symbol.
    fn switch(&mut self, state: StateId, nesting: usize) -> TokenStream {
        let layouts = self.layouts;
        let StateLayout { run, switch, is_final, .. } = &layouts[state.index()];
        let run = (!run.is_empty()).then(|| self.run(state, *run));
        // A report is of no use if the next state is sure to replace it.
        let kept = |edge: &Edge| edge.accept.filter(|_| !layouts[edge.next.index()].is_final);
        let mut reports = switch.arms.iter().filter_map(|arm| kept(&arm.edge));
        // If all that are kept are the same report, it is written once before the `match`.
        let shared =
            reports.next().filter(|&first| *is_final && reports.all(|report| report == first));
        let save = shared.map(|accept| report::save(self.dfa, accept));

        let bodies = switch.arms.iter().map(|&Arm { edge, .. }| {
            let save = kept(&edge)
                .filter(|_| shared.is_none())
                .map(|accept| report::save(self.dfa, accept));
            let advance = (edge.next != DEAD).then(|| {
                if switch.subject == Subject::Symbol {
                    quote!(at = next;)
                } else {
                    quote!(at += 1;)
                }
            });
            let moves = self.moves(edge);
            let rest = if edge.next == state {
                self.wide_run(state)
            } else {
                Some(self.go_to(edge.next, nesting))
            };
            let entry = match self.trie {
                Some(trie) if trie.state == edge.next => trie.entries.get(&state),
                _ => None,
            };
            // Only a walk that ends beyond its token notes that. Elsewhere rustc sees that nothing is charged.
            let has_overrun = edge.next == DEAD && !self.dfa.ends_here(&edge);
            let note = has_overrun.then(|| quote!(read = at;));
            quote!(#save #moves #entry #note #advance #rest)
        });
        let bodies: Vec<_> = bodies.collect();
        let arms = switch.arms(&self.classes, &bodies);
        let read = self.classes.method("step");
        let choice = match switch.subject {
            Subject::Nothing => quote!(#(#bodies)*),
            Subject::Byte => quote!(match byte_at(bytes, at) { #arms }),
            Subject::Symbol => {
                let alphabet = &self.module.alphabet;
                quote!(let (symbol, next) = #alphabet.#read(bytes, at); match symbol { #arms })
            }
        };
        let code = quote!(#run #save #choice);
        if layouts[state.index()].targets().any(|next| next == state) {
            quote!(loop { #code })
        } else {
            code
        }
    }

    /// Code for the moves of an edge. They all read before any writes.
    fn moves(&self, edge: Edge) -> Option<TokenStream> {
        let moves = &self.dfa.moves[edge.moves?.index()];
        let targets = moves.iter().map(|it| register(it.0.index()));
        let values = moves.iter().map(|it| source(it.1));
        if moves.len() > 1 && moves.iter().any(|(_, value)| matches!(value, Source::Register(_))) {
            return Some(quote!((#(#targets),*) = (#(#values),*);));
        }
        Some(quote!(#(#targets = #values;)*))
    }

    /// Code that passes the bytes on which a state stays as it is.
    fn run(&mut self, state: StateId, bytes: ByteSet) -> TokenStream {
        if self.has_vectors
            && text_model::chance(bytes.complement().intersection(ByteSet::ASCII)) < RARE_EXIT
        {
            let class = byte_class(self.module, &Class::of_bytes(bytes));
            if !self.is_come_back_to(state) {
                return quote!(at = #class.run(bytes, at, UNBOUNDED););
            }
            let broken_run = format_ident!("run{}", state.0);
            self.broken_runs.push(broken_run.clone());
            return quote!(at = #broken_run.end(#class, bytes, at););
        }
        let members = self.members(bytes);
        quote!(at = run_while(bytes, at, #members);)
    }

    /// Whether a later state leads back to this one.
    fn is_come_back_to(&self, state: StateId) -> bool {
        self.layouts.iter().zip(&self.ranks).any(|(layout, &rank)| {
            rank > self.ranks[state.index()] && layout.targets().any(|next| next == state)
        })
    }

    /// Code that passes the rest of a run by symbols. Once a run has met a character outside ASCII, more are
    /// likely to follow.
    fn wide_run(&self, state: StateId) -> Option<TokenStream> {
        let stays = |symbol| StateLayout::stays(self.dfa, state, symbol);
        (0..self.dfa.end()).find(|&symbol| stays(symbol) && self.classes.is_wide[symbol])?;
        let members = values::members((0..self.dfa.columns).map(stays));
        let alphabet = &self.module.alphabet;
        Some(quote!(at = #alphabet.run(bytes, at, #members);))
    }

    /// The name of a table of these bytes, which is defined on first use.
    fn members(&mut self, bytes: ByteSet) -> Ident {
        if let Some((_, name)) = self.runs.iter().find(|known| known.0 == bytes) {
            return name.clone();
        }
        let members = values::members((0..=u8::MAX).map(|byte| bytes.contains(byte)));
        let name = self.module.name("RUN");
        self.module.items.extend(quote!(const #name: &[u8; 256] = #members;));
        self.runs.push((bytes, name.clone()));
        name
    }
}

/// The label of the block that ends where a state's code begins.
fn label(state: StateId) -> TokenStream {
    values::label(&format_ident!("s{}", state.0))
}
