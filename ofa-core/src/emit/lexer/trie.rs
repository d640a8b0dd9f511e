//! Writes the table of a lexer's keyword trie, and the code around it.
//!
//! In the code, one state stands for all those of the trie, and the variable `row` says which is meant. One
//! loop passes the characters of a name and steps `row` by the table. The label of the first symbol that the
//! loop does not take then says what follows: the member that has matched, or the number of an [`Exit`].

use ofa_common::lexer::{FIRST_EXIT, NOT_IN_NAME};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use rustc_hash::FxHashMap;

use crate::alphabet::Alphabet;
use crate::base::ids::{Id, Interner, StateId};
use crate::dfa::{DEAD, Dfa, Edge, Trie};
use crate::emit::module::Module;
use crate::emit::tables::{Step, Table, narrow};
use crate::emit::values::{bytes, members, number};
use crate::plan::LexerPlan;

/// The pieces of code of the one state that stands for the whole trie.
pub struct TrieState {
    pub state: StateId,
    /// For each state that leads into the trie, the code that sets `row` on the way.
    pub entries: FxHashMap<StateId, TokenStream>,
    /// Passes the rest of a name, and sets `symbol` to the label after it and `next` to the position after that.
    pub read: TokenStream,
    pub exits: Vec<Exit>,
    /// Runs after an exit that leads back into the trie.
    pub again: TokenStream,
    /// Runs if the label is no exit, and so names the member that has matched.
    pub otherwise: TokenStream,
}

/// An edge that the loop over a name does not take, and that does more than end the walk with a match.
pub struct Exit {
    pub label: usize,
    pub edge: Edge,
    /// Sets `row`, if the edge leads back into the trie.
    pub set_row: Option<TokenStream>,
}

/// The table of the trie's states. A state that leads into the trie has a row too.
struct TrieTable {
    value: TokenStream,
    /// The states that have a row.
    states: Vec<StateId>,
    /// For each state of the DFA, its row, or else the dead one.
    rows: Vec<usize>,
    /// The edges that the labels from `FIRST_EXIT` on stand for.
    exits: Interner<usize, Edge>,
}

impl TrieTable {
    fn new(plan: &LexerPlan, alphabet: &Alphabet, trie: &Trie) -> Self {
        let dfa = &plan.dfa;
        let lacks_code = |state: &StateId| !plan.has_code[state.index()];
        // At any state without code the walk begins again by the table, so one exit serves them all.
        let to_table = dfa.states().find(lacks_code).map(Edge::to);
        let leads_in =
            |state: &StateId| dfa.row(*state).iter().any(|edge| trie.has[edge.next.index()]);
        let states: Vec<_> = dfa.states().filter(|it| leads_in(it) && !lacks_code(it)).collect();
        let is_wide = alphabet.wide_symbols();
        let mut numbers = vec![0; dfa.rows()];
        states.iter().zip(1..).for_each(|(state, number)| numbers[state.index()] = number);

        let mut exits = Interner::<usize, Edge>::default();
        let mut steps = Vec::new();
        for &state in &states {
            for (symbol, &edge) in dfa.row(state).iter().enumerate() {
                let is_passed_by_loop = trie.name_symbols.contains(&symbol) && !is_wide[symbol];
                let needs_label = trie.has[state.index()] && !is_passed_by_loop;
                let label = match edge.accept {
                    _ if !needs_label => 0,
                    Some(accept) if edge.next == DEAD => {
                        dfa.accepts[accept.index()].members[0].index()
                    }
                    accept => {
                        let accept = accept.filter(|_| !dfa.is_final(edge.next));
                        let exit = to_table
                            .filter(|_| lacks_code(&edge.next))
                            .unwrap_or(Edge { accept, ..edge });
                        usize::from(FIRST_EXIT) + exits.intern(&exit)
                    }
                };
                steps.push(Step { state: numbers[edge.next.index()], label: narrow(label) });
            }
        }
        let table = Table::new(dfa.columns, steps.into_iter());
        let rows = numbers.into_iter().map(|number| table.row(number)).collect();
        Self { value: table.value, states, rows, exits }
    }
}

/// Defines the constant `TRIE`, and returns the code that uses it.
pub fn define(
    module: &mut Module,
    plan: &LexerPlan,
    alphabet: &Alphabet,
    trie: &Trie,
) -> TrieState {
    let dfa = &plan.dfa;
    let TrieTable { value: table, states, rows, exits } = TrieTable::new(plan, alphabet, trie);
    let name_symbols = bytes(&name_symbols(alphabet, trie));
    module
        .items
        .extend(quote!(const TRIE: Trie = Trie { name_symbols: #name_symbols, table: #table };));

    let alphabet = &module.alphabet;
    let entry = |state: StateId| {
        let is_merged_start =
            trie.collapsed.starts != dfa.starts && state == trie.collapsed.starts[0];
        let row = if is_merged_start {
            start_row(dfa, &rows, alphabet.as_ref())
        } else {
            number(rows[state.index()]).into_token_stream()
        };
        quote!(row = TRIE.table.cell(#row, #alphabet.step(bytes, at).0).row();)
    };
    let exit = |(index, edge): (usize, &Edge)| {
        let is_inside = trie.has[edge.next.index()];
        let row = number(rows[edge.next.index()]);
        Exit {
            label: usize::from(FIRST_EXIT) + index,
            edge: Edge { next: if is_inside { trie.run } else { edge.next }, ..*edge },
            set_row: is_inside.then(|| quote!(row = #row;)),
        }
    };
    // Once a name has a character outside ASCII and can be no keyword, more are likely to follow.
    let stays = dfa.row(trie.run).iter().map(|edge| edge.next == trie.run && edge.moves.is_none());
    let members = members(stays);
    let run = number(rows[trie.run.index()]);
    TrieState {
        state: trie.run,
        entries: states.iter().map(|&state| (state, entry(state))).collect(),
        read: quote! {
            (at, row) = TRIE.pass(bytes, at, row);
            let (symbol, next) = #alphabet.step(bytes, at);
            let symbol = TRIE.table.cell(row, symbol).label();
        },
        exits: exits.values().iter().enumerate().map(exit).collect(),
        again: quote!(if row == #run { at = #alphabet.run(bytes, at, #members); }),
        otherwise: quote!((end, member) = (Slot(at), symbol); break 'walk;),
    }
}

/// For each byte, its symbol if the loop over a name takes it, and otherwise `NOT_IN_NAME`.
fn name_symbols(alphabet: &Alphabet, trie: &Trie) -> [u8; 256] {
    let mut symbols = [NOT_IN_NAME; 256];
    for (slot, symbol) in symbols.iter_mut().zip(&alphabet.bytes) {
        if trie.name_symbols.contains(symbol) {
            *slot = narrow(*symbol);
        }
    }
    symbols
}

/// An expression for the row of the true start state, where the code has merged the start states into one.
fn start_row(dfa: &Dfa, rows: &[usize], alphabet: Option<&Ident>) -> TokenStream {
    let starts = dfa.starts.iter().map(|start| number(rows[start.index()]));
    quote!((&[#(#starts),*])[#alphabet.before(bytes, at)])
}
