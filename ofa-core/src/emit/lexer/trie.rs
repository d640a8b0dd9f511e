//! Writes the table of a lexer's trie, and the code around it.

use ofa_common::lexer::{FIRST_EXIT, NO_LETTER};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::report::Hub;
use crate::alphabet::Alphabet;
use crate::base::ids::{Id, Interner, StateId};
use crate::dfa::{DEAD, Dfa, Edge, Trie};
use crate::emit::module::Module;
use crate::emit::tables::{Step, Table, narrow};
use crate::emit::values::{bytes, members, number};
use crate::plan::LexerPlan;

/// The variable `row` holds the state of the trie. A state that leads into it has a row too.
pub fn define(module: &mut Module, plan: &LexerPlan, alphabet: &Alphabet, trie: &Trie) -> Hub {
    let dfa = &plan.dfa;
    let lacks_code = |state: &StateId| !plan.has_code[state.index()];
    // All the ways to states without code are one.
    let way_out = dfa.states().find(lacks_code).map(Edge::to);
    let leads_in = |state: &StateId| dfa.row(*state).iter().any(|edge| trie.has[edge.next.index()]);
    let states: Vec<_> = dfa.states().filter(|it| leads_in(it) && !lacks_code(it)).collect();
    let is_wide = alphabet.wide_symbols();
    let mut numbers = vec![0; dfa.rows()];
    states.iter().zip(1..).for_each(|(state, number)| numbers[state.index()] = number);

    let mut exits = Interner::<usize, Edge>::default();
    let mut steps = Vec::new();
    for &state in &states {
        let mut step = |(symbol, &edge): (usize, &Edge)| {
            let label = match edge.accept {
                _ if !trie.has[state.index()]
                    || (trie.letters.contains(&symbol) && !is_wide[symbol]) =>
                {
                    0
                }
                Some(accept) if edge.next == DEAD => dfa.accepts[accept.index()].members[0].index(),
                accept => {
                    let accept = accept.filter(|_| !dfa.is_final(edge.next));
                    let edge = way_out
                        .filter(|_| lacks_code(&edge.next))
                        .unwrap_or(Edge { accept, ..edge });
                    usize::from(FIRST_EXIT) + exits.intern(&edge)
                }
            };
            Step { state: numbers[edge.next.index()], label: narrow(label) }
        };
        steps.extend(dfa.row(state).iter().enumerate().map(&mut step));
    }
    let table = Table::new(dfa.columns, steps.into_iter());
    let rows: Vec<_> = numbers.into_iter().map(|number| table.row(number)).collect();
    let mut letters = [NO_LETTER; 256];
    for (letter, symbol) in
        letters.iter_mut().zip(&alphabet.bytes).filter(|it| trie.letters.contains(it.1))
    {
        *letter = narrow(*symbol);
    }
    let (letters, symbols) = (bytes(&letters), module.alphabet.clone());
    let table = table.value;
    module.items.extend(quote!(const TRIE: Trie = Trie { letters: #letters, table: #table };));

    let entry = |state: StateId| {
        let row = if trie.collapsed.starts == dfa.starts || state != trie.collapsed.starts[0] {
            let row = number(rows[state.index()]);
            quote!(#row)
        } else {
            start_row(dfa, &rows, symbols.as_ref())
        };
        quote!(row = TRIE.table.cell(#row, #symbols.step(bytes, at).0).row();)
    };
    let exit = |(index, edge): (usize, &Edge)| {
        let (is_inside, row) = (trie.has[edge.next.index()], number(rows[edge.next.index()]));
        let code = is_inside.then(|| quote!(row = #row;));
        (
            usize::from(FIRST_EXIT) + index,
            Edge { next: if is_inside { trie.run } else { edge.next }, ..*edge },
            quote!(#code),
        )
    };
    // Once a word has a character outside ASCII and can be no keyword, more are likely to follow.
    let stays = dfa.row(trie.run).iter().map(|edge| edge.next == trie.run && edge.moves.is_none());
    let (members, run) = (members(stays), number(rows[trie.run.index()]));
    Hub {
        state: trie.run,
        entries: states.iter().map(|&state| (state, entry(state))).collect(),
        read: quote! {
            (at, row) = TRIE.pass(bytes, at, row);
            let (symbol, next) = #symbols.step(bytes, at);
            let symbol = TRIE.table.cell(row, symbol).label();
        },
        exits: exits.values().iter().enumerate().map(exit).collect(),
        again: quote!(if row == #run { at = #symbols.run(bytes, at, #members); }),
        otherwise: quote!((end, member) = (Slot(at), symbol); break 'walk;),
    }
}

/// That of the start state, which the code has not told from the others.
fn start_row(dfa: &Dfa, rows: &[usize], alphabet: Option<&Ident>) -> TokenStream {
    let starts = dfa.starts.iter().map(|start| number(rows[start.index()]));
    quote!((&[#(#starts),*])[#alphabet.before(bytes, at)])
}
