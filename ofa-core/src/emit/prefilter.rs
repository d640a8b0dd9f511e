//! Writes prefilters as static values.

use ofa_common::filter::{ProbeParts, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::module::Module;
use super::values::{bound, bytes, number, packed, variant};
use crate::vector::{Filter, Finder, Probes, Run, ShiftOr};

/// Defines what finds a filter's candidates: probes, or a shift-or pass.
pub fn finder(module: &mut Module, filter: &Filter) -> Ident {
    match &*filter.finder {
        Finder::Probes(all) => {
            let [long, short] = [all.long, all.short].map(|count| {
                let method = variant(all.method(count));
                let count = number(count);
                quote!(Eager { count: #count, method: Method::#method })
            });
            let probes = probes(&all.ranked);
            let literal = literal(all);
            let [exact, sure] = [all.exact, all.sure].map(variant);
            let value = quote!(Probes::new(#probes, #literal, Method::#exact, Method::#sure, #long, #short));
            module.define("PROBES", "Probes", &value)
        }
        Finder::ShiftOr(pass) => module.define("SHIFT_OR", "ShiftOr", &shift_or(pass)),
    }
}

pub fn filter(filter: &Filter, finder: &TokenStream) -> TokenStream {
    let [span, short, behind, lead] =
        [filter.span, filter.short, filter.behind, filter.lead].map(number);
    let reach = reach(&filter.reach);
    quote!(Filter { finder: #finder, span: #span, short: #short, behind: #behind, lead: #lead, reach: #reach })
}

/// A slice of the runtime's `Run`.
pub fn reach(runs: &[Run]) -> TokenStream {
    let runs = runs.iter().map(|run| {
        let (max, unit) = run.max().unwrap_or((usize::MAX, Unit::Byte));
        let class = bytes(&run.bytes.class());
        let max = bound(max);
        let unit = variant(unit);
        quote!(Run(#class, #max, Unit::#unit))
    });
    quote!(&[#(#runs),*])
}

/// The runtime's `Literal`: the longest plain text in the stretch, with a bit for each probe outside it.
fn literal(Probes { ranked: probes, literal: (text, offset), .. }: &Probes) -> TokenStream {
    let is_outside =
        |probe: &ProbeParts| !(*offset..offset + text.len()).contains(&probe.offset.into());
    let others =
        probes.iter().rev().fold(0, |others, probe| others << 1 | usize::from(is_outside(probe)));
    let is_longer = text.len() > probes.iter().filter(|probe| !is_outside(probe)).count();
    let text = bytes(text);
    let [offset, others] = [*offset, others].map(number);
    quote!(Literal { text: #text, offset: #offset, others: #others, is_longer: #is_longer })
}

pub fn probes(probes: &[ProbeParts]) -> Literal {
    bytes(&probes.iter().flat_map(ProbeParts::encode).collect::<Vec<_>>())
}

pub fn shift_or(
    ShiftOr { pairs, sieves, masks, slots, slot_bits, windows, .. }: &ShiftOr,
) -> TokenStream {
    let pairs = bytes(pairs);
    let sieves = bytes(sieves.as_flattened());
    let slots = packed(slots);
    let masks = masks.map(Literal::u64_unsuffixed);
    let windows =
        bytes(&windows.iter().flat_map(|(window, _)| window.encode()).collect::<Vec<_>>());
    quote!(ShiftOr { pairs: #pairs, sieves: #sieves, masks: [#(#masks),*], slots: #slots, slot_bits: #slot_bits, windows: #windows })
}
