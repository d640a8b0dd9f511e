//! Writes a lexer: its DFA as code and as a table, and what finds the groups of its tokens.
//!
//! The code does the usual work. The table serves for states that have no code, and for the runtime's walks
//! beside shadows.

mod report;
mod state;
mod trie;
mod walk;

use ofa_common::lexer::{Action, HERE, NO_MEMBER};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::alphabet::Alphabet;
use crate::base::ids::{Id, Interner};
use crate::base::options::Haystack;
use crate::base::sort::Sort;
use crate::dfa::{DEAD, Edge, Source};
use crate::emit::engines::Engines;
use crate::emit::fields;
use crate::emit::module::Module;
use crate::emit::tables::{Step, Table, narrow};
use crate::emit::values::{bytes, members, number};
use crate::plan::{Form, LexerPlan, TokenGroups};

/// The module behind a lexer. `Lexer` is the machine, and `GROUPS3` finds the groups of token 3.
pub fn lexer(plan: &LexerPlan, form: Form) -> Module {
    let mut engines = Engines::new(&plan.basis);
    let module = &mut engines.module;
    let can_overrun = plan.far.most_at_once > 0;
    let shadows = number(plan.far.most_at_once);
    let variants = number(plan.variants);
    let table = table(plan, module.alphabet.as_ref());
    module.define("LEXER", "LexTable", &table);
    let is_text = plan.basis.haystack == Haystack::Text;
    let walk = match &plan.basis.alphabet {
        Ok(alphabet) if form == Form::Match => walk_as_code(module, plan, alphabet),
        _ => quote!(LEXER.walk(bytes, at)),
    };
    let skip = plan.blanks.map_or(quote!(at), |blanks| {
        let members = members((0..=u8::MAX).map(|byte| blanks.contains(byte)));
        quote!(run_while(bytes, at, #members))
    });
    let overhang = overhang(&plan.overhangs);
    let unit = if is_text { quote!(Char) } else { quote!(Byte) };
    module.items.extend(quote! {
        pub struct Lexer;
        impl Machine for Lexer {
            type Room = [Shadow; #shadows];
            #[inline(always)]
            fn walk(&self, bytes: &[u8], mut at: usize) -> Lexeme { #walk }
            #[inline(always)]
            fn skip(&self, bytes: &[u8], at: usize) -> usize { #skip }
            #[inline]
            fn table(&self) -> &LexTable { &LEXER }
            #[inline]
            fn can_overrun(&self) -> bool { #can_overrun }
            #[inline]
            fn unit(&self) -> Unit { Unit::#unit }
            #[inline]
            fn variants(&self) -> u16 { #variants }
            #overhang
        }
    });
    for (index, groups) in plan.groups.iter().enumerate() {
        let (type_name, value) = match groups {
            Some(TokenGroups::Last(it)) => {
                (quote!(SpanGroups), fields::span_groups(&mut engines, it))
            }
            Some(TokenGroups::Every(it)) => (quote!(&Lists), fields::lists(&mut engines, it)),
            None => continue,
        };
        let name = format_ident!("GROUPS{index}");
        engines.module.items.extend(quote!(pub const #name: #type_name = #value;));
    }
    engines.module
}

/// The body of the method `walk`, with the DFA as code.
fn walk_as_code(module: &mut Module, plan: &LexerPlan, alphabet: &Alphabet) -> TokenStream {
    let trie_state = plan.trie.as_ref().map(|it| trie::define(module, plan, alphabet, it));
    let dfa = plan.trie.as_ref().map_or(&plan.dfa, |trie| &trie.collapsed);
    let code = walk::statements(module, plan, dfa, alphabet, trie_state.as_ref());
    let row = trie_state.is_some().then(|| quote!(let mut row = 0;));
    let may_start_inside_char = plan.basis.haystack != Haystack::Text && alphabet.chars.is_some();
    let check = may_start_inside_char.then(|| {
        quote!(if is_inside_char(bytes, at) {
            return Lexeme::none(at);
        })
    });
    let none = number(NO_MEMBER.into());
    quote! {
        #check
        let start = at;
        let (mut end, mut member, mut read) = (Slot(at), #none, 0);
        #row
        #code
        Lexeme { member, end: end.0, read }
    }
}

/// The method `overhang`, unless its default of 0 is right for every token.
fn overhang(overhangs: &[usize]) -> Option<TokenStream> {
    let arm = |(variant, &chars): (usize, &usize)| {
        let variant = number(variant);
        let chars = number(chars.min(u32::MAX as usize));
        quote!(#variant => #chars,)
    };
    let arms: Vec<_> = overhangs.iter().enumerate().filter(|it| *it.1 > 0).map(arm).collect();
    (!arms.is_empty()).then(
        || quote!(fn overhang(&self, variant: u16) -> u32 { match variant { #(#arms)* _ => 0 } }),
    )
}

/// The runtime's `LexTable`. The states that can overrun without bound come first, so one comparison tells them.
fn table(LexerPlan { dfa, far, .. }: &LexerPlan, alphabet: Option<&Ident>) -> TokenStream {
    let source = |source| {
        if let Source::Register(register) = source { narrow(register.index()) } else { HERE }
    };
    let mut order: Vec<_> = dfa.states().collect();
    order.order_by_key(|state| !far.is_far[state.index()]);
    let mut numbers = vec![0; dfa.rows()];
    order.iter().zip(1..).for_each(|(state, number)| numbers[state.index()] = number);

    // A move takes two bytes: its register, and its source.
    let mut moves = Vec::new();
    let mut firsts = Vec::new();
    for list in &dfa.moves {
        firsts.push(narrow(moves.len() / 2));
        moves.extend(
            list.iter().flat_map(|&(register, from)| [narrow(register.index()), source(from)]),
        );
    }
    let encode = |edge: &Edge| {
        let accept = edge.accept.map(|accept| &dfa.accepts[accept.index()]);
        Action {
            member: accept.map_or(NO_MEMBER, |it| narrow(it.members[0].index())),
            end: accept.map_or(HERE, |it| source(it.end())),
            moves: edge.moves.map_or(0, |it| narrow(dfa.moves[it.index()].len())),
            first_move: edge.moves.map_or(0, |it| firsts[it.index()]),
        }
        .encode()
    };
    let mut actions = Interner::<usize, Edge>::default();
    actions.intern(&Edge::to(DEAD));
    let steps = order.iter().flat_map(|&state| dfa.row(state)).map(|edge| Step {
        state: numbers[edge.next.index()],
        label: narrow(actions.intern(&Edge { next: DEAD, ..*edge })),
    });
    let table = Table::new(dfa.columns, steps);
    let far = number(table.row(far.is_far.iter().filter(|&&it| it).count()));
    let dfa = table.dfa(dfa.starts.iter().map(|start| numbers[start.index()]).collect(), alphabet);
    let actions = bytes(&actions.values().iter().flat_map(encode).collect::<Vec<_>>());
    let moves = bytes(&moves);
    quote!(LexTable { dfa: #dfa, actions: #actions, moves: #moves, far: #far })
}
