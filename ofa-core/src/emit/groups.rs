//! Writes the type of a pattern, and the struct that `groups` returns.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use super::module::Module;
use super::values::{number, optional};
use crate::base::limits;
use crate::base::options::Haystack;
use crate::groups::fields::{Field, Presence};
use crate::plan::{Plan, Regex};
use crate::syntax::Syntax;

/// The type that stands for one pattern, and its only value.
pub struct PatternType {
    pub type_name: TokenStream,
    pub value: TokenStream,
}

impl PatternType {
    /// This type inside one of the runtime's markers.
    fn wrapped(self, marker: &TokenStream) -> Self {
        let Self { type_name, value } = self;
        Self { type_name: quote!(#marker<#type_name>), value: quote!(#marker(#value)) }
    }
}

/// Defines the pattern's type. Markers around it say which methods the pattern lacks.
pub fn pattern(module: &mut Module, plan: &Plan<Regex>) -> PatternType {
    // Once `program` is inlined, a program refers to the searches that it calls and to no others.
    module.items.extend(quote! {
        pub struct Generated;
        impl Pattern for Generated {
            #[inline(always)]
            fn program(&self) -> &'static Program {
                PROGRAM
            }
        }
    });
    let mut pattern = PatternType { type_name: quote!(Generated), value: quote!(Generated) };
    if plan.subject.fields.is_empty() {
        pattern = pattern.wrapped(&quote!(Unnamed));
    } else {
        module.items.extend(named(plan, &plan.subject.fields));
    }
    if plan.searches.stream.as_ref().is_some_and(|stream| !stream.context.is_bounded()) {
        pattern = pattern.wrapped(&quote!(Unstreamable));
    }
    pattern
}

/// The struct of the named groups, and the code that fills it.
///
/// The derives go by path, since a macro of the user's can have any bare name.
fn named(plan: &Plan<Regex>, fields: &[Field]) -> TokenStream {
    let haystack = if plan.basis.haystack == Haystack::Text { quote!(str) } else { quote!([u8]) };
    let names: Vec<_> =
        fields.iter().map(|field| Ident::new_raw(&field.name, Span::call_site())).collect();
    let parts = fields.iter().map(|field| {
        let groups: Vec<_> = field.groups.iter().copied().map(number).collect();
        match field.presence {
            Presence::Always => {
                (quote!(&'h #haystack), quote!(group(haystack, tags, [#(#groups),*])))
            }
            Presence::Optional => (
                quote!(Option<&'h #haystack>),
                quote!(optional_group(haystack, tags, [#(#groups),*])),
            ),
        }
    });
    let (types, values): (Vec<_>, Vec<_>) = parts.unzip();
    // The derived `PartialEq` nests as deep as there are fields, and `Debug` lists them in an array.
    let has_many = names.len() > limits::DERIVED_FIELDS;
    let derived = (!has_many).then(|| quote!(self::PartialEq,));
    let allowed = has_many.then(|| quote!(#[allow(clippy::large_stack_arrays)]));
    let equality = has_many.then(|| equality(&names));
    let tags = number(2 * (plan.subject.syntax.names.len() - 1));
    quote! {
        #[self::derive(self::Clone, self::Copy, self::Debug, #derived self::Eq, self::Hash)]
        #allowed
        pub struct Fields<'h> { #(pub #names: #types),* }
        #equality
        impl Groups<#haystack> for Generated {
            type Fields<'h> = Fields<'h>;
            type Tags = [Slot; #tags];
            #[inline]
            fn fields<'h>(haystack: &'h #haystack, tags: &Self::Tags) -> Fields<'h> {
                Fields { #(#names: #values),* }
            }
        }
    }
}

/// A `PartialEq` that does not nest, for a struct with many fields.
fn equality(names: &[Ident]) -> TokenStream {
    quote! {
        impl self::PartialEq for Fields<'_> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                ![#(self.#names == other.#names),*].contains(&false)
            }
        }
    }
}

/// The runtime's `GroupNames`.
pub fn names(syntax: &Syntax) -> TokenStream {
    let names = syntax.names.iter().map(|name| optional(name.as_ref()));
    let static_groups = optional(syntax.static_groups.map(number));
    quote!(GroupNames { names: &[#(#names),*], static_groups: #static_groups })
}
