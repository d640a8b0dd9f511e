//! Bit-stream operations as plain code on `u64`, which needs no instruction set of its own.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Module, filter, name, number};
use crate::bits::{Bits, Carry, Class, Op, Stream};

pub fn bits(module: &mut Module, bits: &Bits) -> TokenStream {
    let (count, code, ends) = (number(bits.carries), ops(&bits.ops), stream(bits.ends));
    let class_count = number(bits.classes.len());
    module.items.extend(quote! {
        fn combine(masks: &Masks, carries: u64, ends: &mut [u64]) -> u64 {
            let masks = &masks[..#class_count];
            each_block::<#count>(carries, ends, |block, carries| { #code #ends })
        }
    });
    let classes = bits.classes.iter().map(|(method, lookup)| {
        let (method, lookup) = (filter::method(*method), filter::lookup(lookup));
        quote!((#method, #lookup))
    });
    quote!(Bits { classes: &[#(#classes),*], combine })
}

fn ops(ops: &[(Stream, Op)]) -> TokenStream {
    let statements = ops.iter().map(|(result, operation)| {
        let (result, value) = (stream(*result), op(operation));
        quote!(let #result = #value;)
    });
    statements.collect()
}

fn op(op: &Op) -> TokenStream {
    match op {
        Op::Advance(from, class, Carry(carry)) | Op::Star(from, class, Carry(carry)) => {
            let method = name(if matches!(op, Op::Star(..)) { "star" } else { "advance" });
            let (from, mask, carry) = (stream(*from), mask(*class), number(*carry));
            quote!(carries.#method(#carry, #from, #mask))
        }
        Op::Before(from, class) => {
            let (from, mask) = (stream(*from), mask(*class));
            quote!(#from & #mask)
        }
        Op::Or(a, b) => {
            let (a, b) = (stream(*a), stream(*b));
            quote!(#a | #b)
        }
        Op::Loop { start, input, body, output } => {
            let (start, input, body, output) =
                (stream(*start), stream(*input), ops(body), stream(*output));
            quote!(fixed_point(#start, #[inline(always)] |#input| { #body #output }))
        }
    }
}

fn stream(stream: Stream) -> proc_macro2::Ident {
    match stream {
        Stream::Everywhere => name("EVERYWHERE"),
        Stream::Computed(index) => name(&format!("s{index}")),
    }
}

fn mask(Class(class): Class) -> TokenStream {
    let class = number(class);
    quote!(masks[#class][block])
}
