//! The items of the generated module, as they accumulate.

use ofa_common::plan::SHARDS;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use rustc_hash::FxHashMap;

use super::values::name;
use crate::base::part::Part;
use crate::direct;
use crate::plan::CompiledOfa;
use crate::vector::bits::Bits;

#[derive(Default)]
pub struct Module {
    pub items: TokenStream,
    /// What each piece of code was written from, by the number that ends its name.
    pub code: Vec<Code>,
    /// The name of the alphabet that each piece of code reads, and that of the machines which come next.
    pub alphabets: Vec<Option<Ident>>,
    pub alphabet: Option<Ident>,
    /// Any number that differs among patterns. It spreads their code over the shards.
    pub first_shard: usize,
    counts: FxHashMap<&'static str, usize>,
}

#[cfg_attr(not(feature = "inspect"), allow(dead_code))]
pub enum Code {
    Scan(Part<CompiledOfa>),
    Combine(Part<Bits>),
    Direct(Part<direct::Code>, DirectNames),
}

/// The names of the constants that direct code reads.
#[cfg_attr(not(feature = "inspect"), allow(dead_code))]
pub struct DirectNames {
    /// For each class, that of its members outside ASCII, if it has any and the code tests it.
    pub wide: Vec<Option<Ident>>,
}

impl Module {
    /// A name that no other item has.
    pub fn name(&mut self, stem: &'static str) -> Ident {
        let count = self.counts.entry(stem).or_default();
        *count += 1;
        if *count == 1 { name(stem) } else { name(&format!("{stem}{count}")) }
    }

    /// A value that implements a trait of the runtime by one method.
    pub fn code(&mut self, source: Code, method: &TokenStream) -> TokenStream {
        let shard = name(&format!("Shard{}", (self.first_shard + self.code.len()) % SHARDS));
        let (stem, kind) = match source {
            Code::Scan(_) => ("Scan", name("OfaBody")),
            Code::Direct(..) => ("Direct", name("Direct")),
            Code::Combine(_) => ("Combine", name("BitsCode")),
        };
        let name = name(&format!("{stem}{}", self.code.len()));
        self.code.push(source);
        self.alphabets.push(self.alphabet.clone());
        self.items.extend(quote!(struct #name; impl #kind for #name { #[inline(always)] #method }));
        quote!(#shard(#name))
    }

    /// The name of a new `const` of the type `kind`. Unlike that of a `static`, its value is known wherever it is used.
    pub fn constant(
        &mut self,
        stem: &'static str,
        kind: &TokenStream,
        value: &TokenStream,
    ) -> Ident {
        let name = self.name(stem);
        self.items.extend(quote!(const #name: #kind = #value;));
        name
    }

    /// The name of a new `static` of the type `kind`.
    pub fn define(&mut self, stem: &'static str, kind: &str, value: &TokenStream) -> Ident {
        let (name, kind) = (self.name(stem), name(kind));
        self.items.extend(quote!(static #name: #kind = #value;));
        name
    }
}
