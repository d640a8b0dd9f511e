//! Writes the implementation of `Lex`.

use ofa_core::{LexerMember, LexerRole};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::DeriveInput;
use syn::ext::IdentExt;

use super::attributes::Settings;
use super::bind::Case;
use super::generics::{self, Bounded};
use super::value::{instance, value};
use crate::error::{Error, Result};

/// rustc passes a shorter array in registers, and would write it to the stack for each token.
const LEAST_TABLE_LEN: usize = 33;

/// There is at least one case.
pub fn real(input: &DeriveInput, settings: &Settings, cases: &[Case<'_>]) -> Result<TokenStream> {
    for skip in &settings.skips {
        // This places any fault in the pattern, or in a definition that it uses.
        let outline = settings.outline(skip, &settings.library)?;
        Settings::check_names(&outline, skip, &settings.library, &[])?;
    }
    let skips = settings.skips.iter().map(|skip| LexerMember {
        pattern: &skip.text,
        library: settings.library.definitions(),
        role: LexerRole::Skip,
    });
    let members: Vec<_> = cases.iter().map(member).chain(skips).collect();
    let items = ofa_core::lexer_items(&members, settings.haystack, &settings.compiler).map_err(
        |error| {
            let at_fault =
                cases.iter().map(|case| &case.pattern).chain(&settings.skips).nth(error.member());
            Error::new(at_fault.map_or(input.ident.span(), |pattern| pattern.span), error)
        },
    )?;

    let (skipped, tokens): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.is_skipped);
    let build = if tokens.is_empty() {
        let message = format!("every variant of `{}` is skipped, so it has no tokens", input.ident);
        return Err(Error::new(input.ident.span(), message));
    } else if tokens.iter().any(|case| !case.bindings.is_empty()) {
        build(settings, &tokens)
    } else {
        look_up(settings, &tokens)
    };
    // rustc would otherwise warn that a skipped variant is never made.
    let skipped = skipped.iter().map(|case| instance(settings, case, 0));
    Ok(write(input, settings, cases, &items, &quote!(#(let _ = || #skipped;)* #build)))
}

fn member<'a>(case: &'a Case<'_>) -> LexerMember<'a> {
    let name = case.shape.variant.map(|name| name.unraw().to_string()).unwrap_or_default();
    let role = if case.is_skipped {
        LexerRole::SkippedVariant(name)
    } else {
        LexerRole::Token { name, needs_groups: needs_groups(case), listed: case.listed_groups() }
    };
    LexerMember { pattern: &case.pattern.text, library: case.library.definitions(), role }
}

/// In some callers' loops a `match` would stay a jump, which is hard to guess. Without fields, a table is small.
fn look_up(settings: &Settings, cases: &[&Case<'_>]) -> TokenStream {
    let padded = cases.iter().cycle().take(cases.len().max(LEAST_TABLE_LEN));
    let all: Vec<_> = padded.map(|case| instance(settings, case, 0)).collect();
    let (support, first) = (settings.support(), &all[0]);
    quote!(#support::Ok(#support::pick(const { [#(#all),*] }, __variant, #first)))
}

/// Variants without fields have a `match` of their own, on their rank. rustc can make that a look-up, where one
/// `match` for all would be a jump.
fn build(settings: &Settings, cases: &[&Case<'_>]) -> TokenStream {
    let (support, mut ranks) = (settings.support(), Vec::new());
    let (mut plain, mut filled) = (Vec::new(), Vec::new());
    for (index, case) in cases.iter().enumerate() {
        let value = value(settings, case, 0);
        if case.bindings.is_empty() {
            ranks.push(plain.len());
            plain.push((plain.len(), value));
            continue;
        }
        let (name, tags) = (format_ident!("GROUPS{index}"), 2 * case.outline.numbered.len());
        let value = if !case.listed_groups().is_empty() {
            quote!(#support::with_lists(&__found, __ofa::#name, |__found| #value))
        } else if needs_groups(case) {
            quote!({
                let mut __tags = [#support::Slot::UNSET; #tags];
                let __found = #support::with_groups(__found, &__ofa::#name, &mut __tags);
                #value
            })
        } else {
            value
        };
        ranks.push(cases.len());
        filled.push((index, quote!(#support::apart(move || #value))));
    }
    let (count, ranks) =
        (Literal::usize_unsuffixed(plain.len()), ranks.into_iter().map(Literal::usize_unsuffixed));
    let filled = choice(&quote!(__variant), filled);
    let Some(plain) = choice(&quote!(__rank), plain) else { return quote!(#filled) };
    quote! {
        const __RANKS: &[#support::u16] = &[#(#ranks),*];
        let __rank = __RANKS[__variant as #support::usize];
        if __rank < #count { #plain } else { #filled }
    }
}

/// The last arm takes what is left.
fn choice(subject: &TokenStream, mut arms: Vec<(usize, TokenStream)>) -> Option<TokenStream> {
    let (_, last) = arms.pop()?;
    let (numbers, values): (Vec<_>, Vec<_>) =
        arms.into_iter().map(|(number, value)| (Literal::usize_unsuffixed(number), value)).unzip();
    Some(quote!(match #subject { #(#numbers => { #values })* _ => { #last } }))
}

/// An implementation of the right type, for a derive that has failed.
pub fn stand_in(input: &DeriveInput, settings: &Settings) -> TokenStream {
    let support = settings.support();
    let member = LexerMember { pattern: "a", library: None, role: LexerRole::Skip };
    let items = ofa_core::lexer_items(&[member], settings.haystack, &ofa_core::Settings::default())
        .unwrap_or_default();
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
    let (module, hidden) = (settings.module(), settings.hidden_module());
    let (haystack, error) = (settings.input_type(), settings.error());
    quote! {
        const _: () = {
            mod __ofa {
                use #runtime::__private::*;
                #items
            }

            #[automatically_derived]
            #lints
            impl #parameters #module::Lex<#text, #error> for #name #arguments #bounds {}

            #[automatically_derived]
            #lints
            impl #parameters #hidden::DerivedLex<#text> for #name #arguments #bounds {
                type __Error = #error;
                const __TARGET: &'static #support::Target = &#support::Target::new(#label, #support::None);
                type __Machine = __ofa::Lexer;
                const __MACHINE: &'static __ofa::Lexer = &__ofa::Lexer;

                #[inline(always)]
                fn __build(__variant: #support::u16, __found: #support::Found<#text, '_, #haystack>) -> #support::Result<Self, #error> {
                    #build
                }
            }
        };
    }
}
