//! A filter, as data for the runtime's kernels.

use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::number;
use crate::filter::{Filter, Finder, Gate, Grams, Lookup, Method, Probes, Run};

pub fn filter(filter: &Filter) -> TokenStream {
    let finder = match &filter.finder {
        Finder::Probes(Probes { method: how, probes }) => {
            let mut bytes = Vec::new();
            for probe in probes {
                bytes.extend(probe.lookup.0.as_flattened());
                bytes.push(probe.offset.to_le_bytes()[0]);
            }
            let (how, bytes) = (method(*how), Literal::byte_string(&bytes));
            quote!(Finder::probes(#how, #bytes))
        }
        Finder::Grams(Grams { byte_mask, multiplier, table }) => {
            let (span, multiplier) =
                (number(filter.span), Literal::byte_string(&multiplier.to_le_bytes()));
            let present: Vec<u8> =
                table.iter().map(|&entry| u8::from(Grams::is_length(entry))).collect();
            let tables = [&present, table].map(|table| Literal::byte_string(table));
            quote!(Finder::grams(#span, #byte_mask, *#multiplier, [#(#tables),*]))
        }
    };
    let (span, reach) = (number(filter.span), filter.reach.iter().map(run));
    let is_sparse = filter.is_sparse();
    quote!(Filter { finder: #finder, span: #span, is_sparse: #is_sparse, reach: &[#(#reach),*] })
}

pub fn gate(gate: &Gate) -> TokenStream {
    let table = |words: &[u64]| {
        Literal::byte_string(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
    };
    let [firsts, seconds] = [0, 1].map(|place| {
        let mut pairs = [0; 256];
        for (bit, pair) in gate.pairs.iter().enumerate() {
            pair[place].iter().for_each(|byte| pairs[usize::from(byte)] |= 1 << bit);
        }
        table(&pairs)
    });
    let needs = table(&gate.needs);
    quote!(Gate { firsts: #firsts, seconds: #seconds, needs: #needs })
}

fn run(run: &Run) -> TokenStream {
    let bytes = Literal::byte_string(&run.bytes.bitmap());
    let max = run.max.map(number).map_or_else(|| quote!(usize::MAX), |max| quote!(#max));
    quote!(Run { bytes: #bytes, max: #max })
}

pub fn method(method: Method) -> TokenStream {
    match method {
        Method::Equal => quote!(Method::Equal),
        Method::Set => quote!(Method::Set),
        Method::Bucket => quote!(Method::Bucket),
    }
}

pub fn lookup(lookup: &Lookup) -> Literal {
    Literal::byte_string(lookup.0.as_flattened())
}
