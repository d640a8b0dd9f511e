//! Writes the implementations of `Parse`.

use ofa_core::Extent;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use syn::DeriveInput;
use syn::ext::IdentExt;

use super::attributes::{Settings, Trait};
use super::bind::Case;
use super::compose::{self, Composition};
use super::generics::{self, Bounded};
use super::value::value;
use crate::variants;

/// The parts of an implementation that depend on its patterns.
struct Parts {
    whole: TokenStream,
    anywhere: TokenStream,
    groups: usize,
    build: TokenStream,
}

/// There is at least one case.
pub fn real(input: &DeriveInput, settings: &Settings, cases: &[Case<'_>]) -> TokenStream {
    let (runtime, options) = (&settings.runtime, &settings.options);
    let haystack = if settings.derived == Trait::Parse { quote!(text) } else { quote!(bytes) };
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
    write(input, settings, cases, &Parts { whole, anywhere, groups: composition.groups, build })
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
    let (module, support) = (module(settings), settings.support());
    let (regex, build) = (quote!(#module::regex!("")), quote!(#support::unreachable!()));
    write(input, settings, &[], &Parts { whole: regex.clone(), anywhere: regex, groups: 0, build })
}

/// Where the trait is.
fn module(Settings { runtime, derived, .. }: &Settings) -> TokenStream {
    if *derived == Trait::Parse { runtime.clone() } else { quote!(#runtime::bytes) }
}

fn write(
    input: &DeriveInput,
    settings: &Settings,
    cases: &[Case<'_>],
    parts: &Parts,
) -> TokenStream {
    let (runtime, support, module) = (&settings.runtime, &settings.support(), module(settings));
    let (Parts { whole, anywhere, groups, build }, pattern) = (parts, compose::shown(cases));
    let is_text = settings.derived == Trait::Parse;
    let haystack = if is_text { quote!(#support::str) } else { quote!([#support::u8]) };
    let (name, label, tags) = (&input.ident, input.ident.unraw().to_string(), 2 * groups);
    let bounded = Bounded::new(input, cases, support);
    let ((own_parameters, ..), bounds) = (bounded.generics.split_for_impl(), &bounded.clause);
    let (_, arguments, _) = input.generics.split_for_impl();
    let (text, extended) = (generics::text_lifetime(), bounded.with_text());
    let (parameters, ..) = extended.split_for_impl();
    let result = quote!(#support::Result<Self, #runtime::ParseError>);
    let lints = generics::lints(input);

    let from_str = (is_text && input.generics.lifetimes().next().is_none()).then(|| {
        quote! {
            #[automatically_derived]
            #lints
            impl #own_parameters #support::FromStr for #name #arguments #bounds {
                type Err = #runtime::ParseError;

                #[inline]
                fn from_str(__text: &#support::str) -> #result {
                    <Self as #runtime::Parse<'_>>::parse(__text)
                }
            }
        }
    });
    quote! {
        #[automatically_derived]
        #lints
        impl #parameters #module::Parse<#text> for #name #arguments #bounds {
            const __NAME: &'static #support::str = #label;
            const __PATTERN: &'static #support::str = #pattern;
            const __WHOLE: &'static #module::Regex = #whole;
            const __ANYWHERE: &'static #module::Regex = #anywhere;
            type __Room = [#support::Slot; #tags];

            #[inline]
            fn __build(__found: #support::Found<#text, '_, #haystack>) -> #result {
                #build
            }
        }

        #from_str
    }
}
