//! Prefilters as static values.

use ofa_format::filter::{ProbeParts, Unit};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::module::Module;
use super::values::{bound, bytes, long_words, number, variant};
use crate::vector::{Filter, Finder, PairFilter, Probes};

pub fn finder(module: &mut Module, filter: &Filter) -> Ident {
    match &*filter.finder {
        Finder::Probes(all) => {
            let [long, short] = [all.long, all.short].map(|count| {
                let (method, count) = (variant(all.method(count)), number(count));
                quote!((#count, Method::#method))
            });
            let (probes, literal, exact, sure) =
                (probes(&all.ranked), literal(all), variant(all.exact), variant(all.sure));
            let value = quote!(Probes::new(#probes, #literal, [Method::#exact, Method::#sure], #long, #short));
            module.define("PROBES", "Probes", &value)
        }
        Finder::Grams(grams) => {
            let (mask, present, details) =
                (grams.byte_mask, bytes(&grams.present), bytes(&grams.table));
            let span = number(filter.span);
            let value = quote!(Grams { span: #span, byte_mask: #mask, present: #present, details: #details });
            module.define("GRAMS", "Grams", &value)
        }
    }
}

pub fn filter(filter: &Filter, finder: &TokenStream) -> TokenStream {
    let [span, short, behind, lead] =
        [filter.span, filter.short, filter.behind, filter.lead].map(number);
    let reach = filter.reach.iter().map(|run| {
        let (max, unit) = run.max().unwrap_or((usize::MAX, Unit::Byte));
        let (class, max, unit) = (bytes(&run.bytes.class()), bound(max), variant(unit));
        quote!(Run(#class, #max, Unit::#unit))
    });
    quote!(Filter { finder: #finder, span: #span, short: #short, behind: #behind, lead: #lead, reach: &[#(#reach),*] })
}

fn literal(Probes { ranked: probes, literal: (text, offset), .. }: &Probes) -> TokenStream {
    let is_other =
        |probe: &ProbeParts| !(*offset..offset + text.len()).contains(&probe.offset.into());
    let others =
        probes.iter().rev().fold(0, |others, probe| others << 1 | usize::from(is_other(probe)));
    let is_longer = text.len() > probes.iter().filter(|probe| !is_other(probe)).count();
    let (text, offset, others) = (bytes(text), number(*offset), number(others));
    quote!(Literal { text: #text, offset: #offset, others: #others, is_longer: #is_longer })
}

pub fn probes(probes: &[ProbeParts]) -> Literal {
    bytes(&probes.iter().flat_map(ProbeParts::encode).collect::<Vec<_>>())
}

pub fn pairs(filter: &PairFilter) -> TokenStream {
    let [firsts, seconds] = [0, 1].map(|side| {
        let mut table = [0; 256];
        for (bit, pair) in filter.pairs.iter().enumerate() {
            pair[side].iter().for_each(|byte| table[usize::from(byte)] |= 1 << bit);
        }
        long_words(&table)
    });
    let needs = long_words(&filter.needs);
    quote!(PairFilter { firsts: #firsts, seconds: #seconds, needs: #needs })
}
