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
    /// The name of the alphabet that each piece of code reads.
    pub alphabets: Vec<Option<Ident>>,
    /// The name of the alphabet of the machines that come next.
    pub alphabet: Option<Ident>,
    /// Any number that differs among patterns. It spreads their code over the runtime's shards, which are
    /// wrapper types that let rustc compile the code in parallel.
    pub first_shard: usize,
    /// How many names have been made from each stem.
    counts: FxHashMap<String, usize>,
}

/// What a piece of generated code was written from. The loader interprets this in its place.
#[cfg_attr(not(feature = "inspect"), allow(dead_code))]
pub enum Code {
    Scan(Part<CompiledOfa>),
    Combine(Part<Bits>),
    Direct(Part<direct::Code>, DirectNames),
}

/// The names of the constants that direct code reads.
#[cfg_attr(not(feature = "inspect"), allow(dead_code))]
pub struct DirectNames {
    /// For each class, the constant for its members outside ASCII, if it has any and the code tests it.
    pub wide: Vec<Option<Ident>>,
}

impl Module {
    /// A name that no other item has.
    pub fn name(&mut self, stem: &str) -> Ident {
        let count = self.counts.entry(stem.to_owned()).or_default();
        *count += 1;
        if *count == 1 { name(stem) } else { name(&format!("{stem}{count}")) }
    }

    /// Defines a type that implements one of the runtime's traits by `method`, and returns its value in a shard.
    pub fn code(&mut self, source: Code, method: &TokenStream) -> TokenStream {
        let shard = name(&format!("Shard{}", (self.first_shard + self.code.len()) % SHARDS));
        let (stem, trait_name) = match source {
            Code::Scan(_) => ("Scan", name("OfaBody")),
            Code::Direct(..) => ("Direct", name("Direct")),
            Code::Combine(_) => ("Combine", name("BitsCode")),
        };
        let name = name(&format!("{stem}{}", self.code.len()));
        self.code.push(source);
        self.alphabets.push(self.alphabet.clone());
        self.items
            .extend(quote!(struct #name; impl #trait_name for #name { #[inline(always)] #method }));
        quote!(#shard(#name))
    }

    /// Defines a `const`, and returns its name. Unlike a `static`, its value is known wherever it is used.
    pub fn constant(&mut self, stem: &str, type_name: &TokenStream, value: &TokenStream) -> Ident {
        let name = self.name(stem);
        self.items.extend(quote!(const #name: #type_name = #value;));
        name
    }

    /// Defines a `static`, and returns its name.
    pub fn define(&mut self, stem: &str, type_name: &str, value: &TokenStream) -> Ident {
        let type_name = name(type_name);
        let name = self.name(stem);
        self.items.extend(quote!(static #name: #type_name = #value;));
        name
    }
}
