//! Writes bit-stream operations as plain code on `u64`, which needs no instruction set of its own.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::module::{Code, Module};
use super::prefilter;
use super::values::{name, number};
use crate::base::part::Part;
use crate::vector::bits::{Bits, Class, Op, Stream};

pub fn define(module: &mut Module, bits: &Part<Bits>) -> Ident {
    let carries = number(bits.carries);
    let count = number(bits.classes.len());
    let code = ops(&bits.ops);
    let ends = stream(bits.ends);
    let method = quote! {
        fn combine(&self, masks: &Masks, carries: u64, ends: &mut [u64]) -> u64 {
            let masks = &masks[..#count];
            each_block::<#carries>(carries, ends, |block, carries| { #code #ends })
        }
    };
    let code = module.code(Code::Combine(bits.clone()), &method);
    let classes = prefilter::probes(&bits.classes);
    module.define("BITS", "Bits", &quote!(Bits { classes: #classes, code: &#code }))
}

/// A `let` for each operation.
fn ops(ops: &[(Stream, Op)]) -> TokenStream {
    let results = ops.iter().map(|it| stream(it.0));
    let values = ops.iter().map(|it| op(&it.1));
    quote!(#(let #results = #values;)*)
}

fn op(op: &Op) -> TokenStream {
    let mask = |Class(class)| {
        let class = number(class);
        quote!(masks[#class][block])
    };
    match *op {
        Op::Advance(from, class, carry) | Op::Star(from, class, carry) => {
            let method = name(if matches!(op, Op::Star(..)) { "star" } else { "advance" });
            let carry = number(carry.0);
            let from = stream(from);
            let mask = mask(class);
            quote!(carries.#method(#carry, #from, #mask))
        }
        Op::Before(from, class) => {
            let from = stream(from);
            let mask = mask(class);
            quote!(#from & #mask)
        }
        Op::Or(a, b) => {
            let [a, b] = [a, b].map(stream);
            quote!(#a | #b)
        }
        Op::Loop { start, input, ref body, output } => {
            let [start, input, output] = [start, input, output].map(stream);
            let body = ops(body);
            quote!(fixed_point(#start, #[inline(always)] |#input| { #body #output }))
        }
    }
}

fn stream(stream: Stream) -> Ident {
    match stream {
        Stream::Everywhere => name("EVERYWHERE"),
        Stream::Computed(index) => format_ident!("s{index}"),
    }
}
