//! Writes the implementations of `Parse`, and of `FromStr` where the type borrows nothing.
//!
//! The patterns of all cases are joined into one, which is compiled twice: anchored for `parse`, and
//! unanchored for `find_iter`. The group around each case tells which has matched.

use ofa_core::{Extent, FieldGroup, Haystack, Variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::DeriveInput;

use super::attributes::TypeSettings;
use super::bind::Case;
use super::compose::{self, Composition};
use super::frame::{Contents, Frame};
use super::value;
use crate::variants;

/// The parts of an implementation that depend on its patterns.
struct Parts {
    /// The expression for the regex that is anchored at both ends.
    whole: TokenStream,
    /// The expression for the unanchored regex.
    anywhere: TokenStream,
    /// The items of the module that has `LISTS` and `EXPECTATIONS`.
    items: TokenStream,
    /// The number of groups in the joined pattern, without group 0.
    groups: usize,
    /// The body of `__build`.
    build: TokenStream,
}

/// The implementations for a type with at least one case.
pub fn implement(input: &DeriveInput, settings: &TypeSettings, cases: &[Case<'_>]) -> TokenStream {
    let runtime = &settings.runtime;
    let options = &settings.options;
    let haystack = settings.for_haystack(quote!(text), quote!(bytes));
    let variants: Vec<_> = cases.iter().map(variant_argument).collect();
    let span = if let [case] = cases { case.pattern.span } else { input.ident.span() };
    let compile = |extent| {
        let extent = variants::extent_argument(extent, span);
        quote!(#runtime::__private::compile_variants!((#runtime) #haystack #extent #(, #variants)* #options))
    };

    let composition = Composition::new(cases);
    let parts = Parts {
        whole: compile(Extent::Whole),
        anywhere: compile(Extent::Anywhere),
        items: items(settings, cases, &composition),
        groups: composition.groups,
        build: build(settings, cases, &composition),
    };
    write(input, settings, cases, &parts)
}

/// The body of `__build`, which builds the first case whose group took part. The last case needs no test.
fn build(settings: &TypeSettings, cases: &[Case<'_>], composition: &Composition) -> TokenStream {
    let mut body = TokenStream::new();
    for (index, (case, &base)) in cases.iter().zip(&composition.bases).enumerate() {
        let result = value::result(settings, case, base);
        let is_last = index + 1 == cases.len();
        body.extend(if is_last {
            result
        } else {
            quote!(if __found.has(#base) { return #result; })
        });
    }
    body
}

/// The items `LISTS` and `EXPECTATIONS`: the search for lists, and the tables for the message of a mismatch.
fn items(settings: &TypeSettings, cases: &[Case<'_>], composition: &Composition) -> TokenStream {
    let mut variants = Vec::new();
    let mut fields = Vec::new();
    for (case, base) in cases.iter().zip(&composition.bases) {
        variants.push(Variant {
            name: None,
            pattern: &case.pattern.text,
            library: case.library.definitions(),
        });
        for binding in &case.bindings {
            let is_listed = binding.is_list();
            let field = |group| FieldGroup { group: base + group, field: &binding.name, is_listed };
            fields.extend(binding.source.groups().iter().map(field));
        }
    }
    // The calls of `compile_variants!` report any error in the patterns.
    ofa_core::type_items(&variants, &fields, settings.haystack, &settings.compiler)
        .unwrap_or_else(|_| no_items())
}

fn no_items() -> TokenStream {
    quote! {
        pub const LISTS: Option<&Lists> = None;
        pub const EXPECTATIONS: Option<&Expectations> = None;
    }
}

/// A case as an argument of `compile_variants!`, with just the definitions that it uses.
fn variant_argument(case: &Case<'_>) -> TokenStream {
    let name = case.owner.variant_name();
    let library = case.library.definitions().map(|library| {
        let option = format_ident!("{}", library.kind.option());
        let definitions = &case.outline.definitions;
        quote!(#option = #definitions)
    });
    variants::variant_argument(&name, &case.pattern.text, case.pattern.span, &quote!(#library))
}

/// Implementations of the right types, for a derive that has failed.
pub fn stand_in(input: &DeriveInput, settings: &TypeSettings) -> TokenStream {
    let module = settings.module();
    let support = settings.support();
    let regex = quote!(#module::regex!(""));
    let parts = Parts {
        whole: regex.clone(),
        anywhere: regex,
        items: no_items(),
        groups: 0,
        build: quote!(#support::unreachable!()),
    };
    write(input, settings, &[], &parts)
}

fn write(
    input: &DeriveInput,
    settings: &TypeSettings,
    cases: &[Case<'_>],
    parts: &Parts,
) -> TokenStream {
    let Parts { whole, anywhere, items, groups, build } = parts;
    let frame = Frame::new(input, settings, cases);
    let support = settings.support();
    let module = settings.module();
    let tags = 2 * groups;
    let target = frame.target(&quote!(__ofa_fields::EXPECTATIONS));
    let pattern = compose::public_pattern(cases);
    let found_type = frame.found_type();
    let result_type = frame.result_type();
    let trait_items = quote! {
        type __Room = [#support::Slot; #tags];
        #target
        const __PATTERN: &'static #support::str = #pattern;
        const __WHOLE: &'static #module::Regex = #whole;
        const __ANYWHERE: &'static #module::Regex = #anywhere;
        const __LISTS: #support::Option<&'static #support::Lists> = __ofa_fields::LISTS;

        #[inline]
        fn __build(__found: #found_type) -> #result_type {
            #build
        }
    };

    let can_borrow = input.generics.lifetimes().next().is_some();
    let has_from_str = settings.haystack == Haystack::Text && !can_borrow;
    frame.write(Contents {
        module_name: quote!(__ofa_fields),
        module_items: items,
        trait_items,
        other_impl: has_from_str.then(|| from_str_impl(&frame, settings)),
    })
}

fn from_str_impl(frame: &Frame<'_>, settings: &TypeSettings) -> TokenStream {
    let runtime = &settings.runtime;
    let support = settings.support();
    let error = settings.error();
    let head = frame.impl_head(&quote!(#support::FromStr));
    let result_type = frame.result_type();
    quote! {
        #head {
            type Err = #error;

            #[inline]
            fn from_str(__text: &#support::str) -> #result_type {
                <Self as #runtime::Parse<'_, #error>>::parse(__text)
            }
        }
    }
}
