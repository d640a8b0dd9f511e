//! Writes the implementations of `Parse`.

use ofa_core::{Extent, FieldGroup, Haystack, Variant};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::DeriveInput;
use syn::ext::IdentExt;

use super::attributes::Settings;
use super::bind::Case;
use super::compose::{self, Composition};
use super::generics::{self, Bounded};
use super::source::Source;
use super::value::value;
use crate::variants;

/// The parts of an implementation that depend on its patterns.
struct Parts {
    whole: TokenStream,
    anywhere: TokenStream,
    /// The items of the module that has `LISTS` and `EXPECTATIONS`.
    items: TokenStream,
    groups: usize,
    build: TokenStream,
}

/// There is at least one case.
pub fn real(input: &DeriveInput, settings: &Settings, cases: &[Case<'_>]) -> TokenStream {
    let (runtime, options) = (&settings.runtime, &settings.options);
    let haystack = settings.for_haystack(quote!(text), quote!(bytes));
    let variants: Vec<_> = cases.iter().map(variant_argument).collect();
    let span = if let [case] = cases { case.pattern.span } else { input.ident.span() };
    let compile = |extent| {
        let extent = variants::extent_argument(extent, span);
        quote!(#runtime::__private::compile_variants!((#runtime) #haystack #extent #(, #variants)* #options))
    };

    let composition = Composition::new(cases);
    let mut build = TokenStream::new();
    for (index, (case, &base)) in cases.iter().zip(&composition.bases).enumerate() {
        let value = value(settings, case, base);
        let is_last = index + 1 == cases.len();
        build.extend(if is_last {
            value
        } else {
            quote!(if __found.has(#base) { return #value; })
        });
    }
    let (whole, anywhere) = (compile(Extent::Whole), compile(Extent::Anywhere));
    let items = items(settings, cases, &composition);
    write(
        input,
        settings,
        cases,
        &Parts { whole, anywhere, items, groups: composition.groups, build },
    )
}

fn items(settings: &Settings, cases: &[Case<'_>], composition: &Composition) -> TokenStream {
    let mut variants = Vec::new();
    let mut fields = Vec::new();
    for (case, base) in cases.iter().zip(&composition.bases) {
        variants.push(Variant {
            name: None,
            pattern: &case.pattern.text,
            library: case.library.definitions(),
        });
        for binding in &case.bindings {
            let is_listed = matches!(binding.source, Source::Each(_));
            let field = |group| FieldGroup { group: base + group, field: &binding.name, is_listed };
            fields.extend(binding.source.groups().iter().map(field));
        }
    }
    // The macros for its searches report any error.
    ofa_core::type_items(&variants, &fields, settings.haystack, &settings.compiler)
        .unwrap_or_else(|_| no_items())
}

fn no_items() -> TokenStream {
    quote! {
        pub const LISTS: Option<&Lists> = None;
        pub const EXPECTATIONS: Option<&Expectations> = None;
    }
}

/// A case for the compiler, with just the definitions that it uses.
fn variant_argument(case: &Case<'_>) -> TokenStream {
    let name = case.shape.variant.map(|name| name.unraw().to_string()).unwrap_or_default();
    let library = case.library.definitions().map(|library| {
        let option = format_ident!("{}", library.kind.option());
        let definitions = &case.outline.definitions;
        quote!(#option = #definitions)
    });
    variants::variant_argument(&name, &case.pattern.text, case.pattern.span, &quote!(#library))
}

/// An implementation of the right type, for a derive that has failed.
pub fn stand_in(input: &DeriveInput, settings: &Settings) -> TokenStream {
    let (module, support) = (settings.module(), settings.support());
    let (regex, build) = (quote!(#module::regex!("")), quote!(#support::unreachable!()));
    write(
        input,
        settings,
        &[],
        &Parts { whole: regex.clone(), anywhere: regex, items: no_items(), groups: 0, build },
    )
}

fn write(
    input: &DeriveInput,
    settings: &Settings,
    cases: &[Case<'_>],
    parts: &Parts,
) -> TokenStream {
    let (runtime, support) = (&settings.runtime, &settings.support());
    let (module, hidden) = (settings.module(), settings.hidden_module());
    let Parts { whole, anywhere, items, groups, build } = parts;
    let pattern = compose::shown(cases);
    let is_text = settings.haystack == Haystack::Text;
    let (haystack, error) = (settings.input_type(), settings.error());
    let (name, label, tags) = (&input.ident, input.ident.unraw().to_string(), 2 * groups);
    let bounded = Bounded::new(input, cases, support);
    let ((own_parameters, ..), bounds) = (bounded.generics.split_for_impl(), &bounded.clause);
    let (_, arguments, _) = input.generics.split_for_impl();
    let (text, extended) = (generics::text_lifetime(), bounded.with_text());
    let (parameters, ..) = extended.split_for_impl();
    let result = quote!(#support::Result<Self, #error>);
    let lints = generics::lints(input);

    let from_str = (is_text && input.generics.lifetimes().next().is_none()).then(|| {
        quote! {
            #[automatically_derived]
            #lints
            impl #own_parameters #support::FromStr for #name #arguments #bounds {
                type Err = #error;

                #[inline]
                fn from_str(__text: &#support::str) -> #result {
                    <Self as #runtime::Parse<'_, #error>>::parse(__text)
                }
            }
        }
    });
    quote! {
        const _: () = {
            mod __ofa_fields {
                use #runtime::__private::*;
                #items
            }

            #[automatically_derived]
            #lints
            impl #parameters #module::Parse<#text, #error> for #name #arguments #bounds {}

            #[automatically_derived]
            #lints
            impl #parameters #hidden::DerivedParse<#text> for #name #arguments #bounds {
                type __Error = #error;
                type __Room = [#support::Slot; #tags];
                const __TARGET: &'static #support::Target = &#support::Target::new(#label, __ofa_fields::EXPECTATIONS);
                const __PATTERN: &'static #support::str = #pattern;
                const __WHOLE: &'static #module::Regex = #whole;
                const __ANYWHERE: &'static #module::Regex = #anywhere;
                const __LISTS: #support::Option<&'static #support::Lists> = __ofa_fields::LISTS;

                #[inline]
                fn __build(__found: #support::Found<#text, '_, #haystack>) -> #result {
                    #build
                }
            }

            #from_str
        };
    }
}
