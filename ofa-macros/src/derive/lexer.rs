//! Writes the implementation of `Lex`.

use ofa_core::LexerMember;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::DeriveInput;
use syn::ext::IdentExt;

use super::attributes::Settings;
use super::bind::Case;
use super::generics::{self, Bounded};
use super::value::value;
use crate::error::{Error, Result};

/// There is at least one case.
pub fn real(input: &DeriveInput, settings: &Settings, cases: &[Case<'_>]) -> Result<TokenStream> {
    let skips = settings
        .skips
        .iter()
        .map(|skip| settings.outline(skip, &settings.library))
        .collect::<Result<Vec<_>>>()?;
    let variants = cases.iter().map(|case| LexerMember {
        pattern: &case.outline.unnamed,
        name: case.shape.variant.map(|name| name.unraw().to_string()),
        needs_groups: needs_groups(case),
    });
    let members: Vec<_> = variants
        .chain(skips.iter().map(|skip| LexerMember {
            pattern: &skip.unnamed,
            name: None,
            needs_groups: false,
        }))
        .collect();
    let items = ofa_core::lexer_items(&members, &settings.compiler).map_err(|error| {
        let at_fault =
            cases.iter().map(|case| &case.pattern).chain(&settings.skips).nth(error.member());
        Error::new(at_fault.map_or(input.ident.span(), |pattern| pattern.span), error)
    })?;

    let support = settings.support();
    let arms = cases.iter().enumerate().map(|(index, case)| {
        let (number, value) = (Literal::usize_unsuffixed(index), value(settings, case, 0));
        let (name, tags) = (format_ident!("GROUPS{index}"), 2 * case.outline.numbered.len());
        let groups = needs_groups(case).then(|| {
            quote! {
                let mut __tags = [#support::Slot::UNSET; #tags];
                let __found = #support::with_groups(__found, &__ofa::#name, &mut __tags);
            }
        });
        let pattern = if index + 1 == cases.len() { quote!(_) } else { quote!(#number) };
        quote!(#pattern => { #groups #value })
    });
    Ok(write(input, settings, cases, &items, &quote!(match __variant { #(#arms)* })))
}

/// An implementation of the right type, for a derive that has failed.
pub fn stand_in(input: &DeriveInput, settings: &Settings) -> TokenStream {
    let (support, member) =
        (settings.support(), LexerMember { pattern: "a", name: None, needs_groups: false });
    let items =
        ofa_core::lexer_items(&[member], &ofa_core::Settings::default()).unwrap_or_default();
    write(input, settings, &[], &items, &quote!(#support::unreachable!()))
}

fn needs_groups(case: &Case<'_>) -> bool {
    case.bindings.iter().any(|binding| !binding.source.groups().is_empty())
}

fn write(
    input: &DeriveInput,
    settings: &Settings,
    cases: &[Case<'_>],
    items: &TokenStream,
    build: &TokenStream,
) -> TokenStream {
    let (runtime, support, lints) =
        (&settings.runtime, &settings.support(), generics::lints(input));
    let (name, label, bounded) =
        (&input.ident, input.ident.unraw().to_string(), Bounded::new(input, cases, support));
    let (text, extended, bounds) =
        (generics::text_lifetime(), bounded.with_text(), &bounded.clause);
    let ((parameters, ..), (_, arguments, _)) =
        (extended.split_for_impl(), input.generics.split_for_impl());
    quote! {
        const _: () = {
            mod __ofa {
                use #runtime::__private::*;
                #items
            }

            #[automatically_derived]
            #lints
            impl #parameters #runtime::Lex<#text> for #name #arguments #bounds {
                const __NAME: &'static #support::str = #label;
                type __Machine = __ofa::Lexer;
                const __MACHINE: &'static __ofa::Lexer = &__ofa::Lexer;

                #[inline(always)]
                fn __build(__variant: #support::u16, __found: #support::Found<#text, '_>) -> #support::Result<Self, #runtime::ParseError> {
                    #build
                }
            }
        };
    }
}
