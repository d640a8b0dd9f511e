//! Writes a set: its shares, its members, and its index.

use ofa_format::literals::{Entry, Meaning};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::module::Module;
use super::nfa::Cache;
use super::plans::{Writer, flavor};
use super::values::{bound, bytes, long_words, number, optional, small, variant, words};
use super::{groups, prefilter, tables};
use crate::literals::{Literals, Reach};
use crate::plan::{Alternation, EndScanner, MemberEngine, MemberPlan, Screen, SetPlan, Share};

/// A run begins so many bytes too early in less time than it takes to test them.
const UNTESTED_REACH: usize = 8;

/// The module behind `set!`, of which `SET` is the value.
pub fn set(plan: &SetPlan) -> Module {
    let mut writer = Writer::new(&plan.basis);
    let which = shares(&mut writer, &plan.which.shares);
    let ends = shares(&mut writer, &plan.ends);
    let mut lazy: Vec<_> = plan.members.iter().filter_map(MemberPlan::lazy_dfa).collect();
    lazy.extend(
        plan.alternation
            .iter()
            .filter(|it| it.bits.is_some())
            .filter_map(|it| it.search.scanner.lazy_dfa()),
    );
    writer.engines.pool = Some(Cache::new(&mut writer.engines.module, &lazy, &plan.basis));
    let alternation =
        optional(plan.alternation.as_ref().map(|Alternation { search, bits, role }| {
            let (search, bits, role) =
                (writer.floating(search), optional(bits.map(number)), variant(role));
            quote!(&Alternation { search: #search, bits: #bits, role: Role::#role })
        }));
    let members = plan.members.iter().zip(&plan.index.reaches);
    let members: Vec<_> = members.map(|(plan, reach)| member(&mut writer, plan, *reach)).collect();

    let patterns = plan.members.iter().map(|member| &member.pattern);
    let groups = plan.members.iter().map(|member| groups::names(&member.syntax));
    let literals = literals(&plan.index.literals);
    let meanings =
        bytes(&plan.index.meanings.iter().copied().flat_map(Meaning::encode).collect::<Vec<_>>());
    let entries =
        bytes(&plan.index.entries.iter().copied().flat_map(Entry::encode).collect::<Vec<_>>());
    let [always, floating, anchored, peeking] =
        [plan.always, plan.far[0], plan.far[1], plan.peeking].map(list);
    let screen = match &plan.which.screen {
        Screen::None => quote!(None),
        Screen::Pairs(filter) => {
            let filter = prefilter::pairs(filter);
            quote!(Pairs(&#filter))
        }
        Screen::Index { always, floating } => {
            let (always, floating) = (list(*always), number(*floating));
            quote!(Index(Indexed(&INDEX, #always, #floating)))
        }
    };
    let (all_anchored, first_floating) =
        (optional(plan.anchored.map(list)), number(plan.first_floating));
    let (horizon, unit) = (number(plan.horizon), variant(plan.unit));
    let (mut module, flavor) = (writer.engines.module, flavor(plan.basis.haystack));
    module.items.extend(quote! {
        static INDEX: Index = Index {
            members: &[#(#members),*],
            literals: #literals,
            meanings: #meanings,
            entries: #entries,
            always: #always,
            horizon: #horizon,
            far: [#floating, #anchored],
            peeking: #peeking,
            anchored: #all_anchored,
            first_floating: #first_floating,
        };
        static WHICH: Which = Which { shares: #which, screen: Screen::#screen };
        static SHARES: Shares = Shares { all: #ends, unit: Unit::#unit };
        const PROGRAM: &SetProgram = &SetProgram {
            patterns: &[#(#patterns),*],
            groups: &[#(#groups),*],
            index: &INDEX,
            alternation: #alternation,
            which: &WHICH,
            ends: &SHARES,
        };
        pub const SET: &#flavor::RegexSet = &#flavor::regex_set(PROGRAM);
    });
    module
}

fn list(bounds: [u32; 2]) -> TokenStream {
    let [start, end] = bounds.map(Literal::u32_unsuffixed);
    quote!([#start, #end])
}

fn shares<'a>(writer: &mut Writer<'a>, shares: &'a [Share]) -> TokenStream {
    let shares = shares.iter().map(|Share { members, ends }| {
        let reports = optional(match &ends.scanner {
            EndScanner::Ofa(ofa) => Some(tables::reports(&ofa.ofa.reports)),
            EndScanner::Lazy(_) => None,
        });
        let mask = members.iter().map(|member| 1u64.checked_shl(member.0).unwrap_or(0)).sum();
        let (mask, members) = (Literal::u64_unsuffixed(mask), number(members.len()));
        let ends = writer.ends(ends);
        quote!(Share { ends: #ends, reports: #reports, members: #members, mask: #mask })
    });
    quote!(&[#(#shares),*])
}

fn member<'a>(writer: &mut Writer<'a>, plan: &'a MemberPlan, reach: Option<Reach>) -> TokenStream {
    if let Some(basis) = &plan.basis {
        writer.engines.turn_to(basis);
    }
    let (kind, engine) = match &plan.engine {
        MemberEngine::Verbatim(text) => {
            let text = bytes(text);
            (quote!(Verbatim), quote!(#text))
        }
        MemberEngine::AtStart(engine) => (quote!(AtStart), writer.anchored(engine)),
        MemberEngine::Floating(scanner, direct) => {
            let (scanner, direct) = (
                writer.span_scanner(scanner),
                optional(direct.as_ref().map(|it| writer.anchored(it))),
            );
            (quote!(Floating), quote!(#scanner, #direct))
        }
    };
    let groups = optional(plan.groups.as_ref().map(|engine| writer.anchored(engine)));
    let Reach { bytes: class, width } = reach.unwrap_or(Reach::NONE);
    let most = width.max.unwrap_or(usize::MAX);
    let is_tested =
        most - width.min > UNTESTED_REACH && !matches!(plan.engine, MemberEngine::AtStart(_));
    let (least, most, class) =
        (number(width.min), bound(most), optional(is_tested.then(|| bytes(&class.class()))));
    let idle = plan.idle.filter(|_| reach.is_none_or(|it| it.is_far()));
    let idle = optional(idle.map(|idle| bytes(&idle.class())));
    quote!(Member { engine: MemberEngine::#kind(#engine), groups: #groups, reach: Reach(#least, #most, #class), idle: #idle })
}

fn literals(literals: &Literals) -> TokenStream {
    let Literals { symbols, columns, pairs, fresh, grams, slots, slot_bits, atoms } = literals;
    let (symbols, columns, pairs) = (small(symbols), number(*columns), long_words(pairs));
    let (grams, slots) = (bytes(grams), words(slots));
    let atoms = long_words(&atoms.iter().map(|atom| atom.0).collect::<Vec<_>>());
    quote! {
        Literals {
            symbols: #symbols,
            columns: #columns,
            pairs: #pairs,
            fresh: #fresh,
            grams: #grams,
            slots: #slots,
            slot_bits: #slot_bits,
            atoms: #atoms,
        }
    }
}
