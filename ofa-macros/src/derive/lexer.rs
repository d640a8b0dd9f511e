//! Writes the implementations of `Lex`.
//!
//! The compiler makes one DFA of all the patterns, which gives each token's span and the number of its case.
//! This file writes `__build`, which turns that number into a value. The next token is hard to predict, so
//! `__build` avoids a jump wherever it can look the value up.

use ofa_core::{LexerMember, LexerRole};
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use syn::DeriveInput;

use super::attributes::TypeSettings;
use super::bind::Case;
use super::frame::{Contents, Frame};
use super::value::{self, instance};
use crate::error::{Error, Result};

/// The length to which a table of variants is padded. rustc passes a shorter array in registers, and would
/// write it to the stack for each token.
const LEAST_TABLE_LEN: usize = 33;

/// The implementations for an enum with at least one case.
pub fn implement(
    input: &DeriveInput,
    settings: &TypeSettings,
    cases: &[Case<'_>],
) -> Result<TokenStream> {
    let items = compile(input, settings, cases)?;

    let (skipped, tokens): (Vec<_>, Vec<_>) = cases.iter().partition(|case| case.is_skipped);
    if tokens.is_empty() {
        let message = format!("every variant of `{}` is skipped, so it has no tokens", input.ident);
        return Err(Error::new(input.ident.span(), message));
    }
    let build = if tokens.iter().all(|case| case.bindings.is_empty()) {
        build_by_table(settings, &tokens)
    } else {
        build_by_match(settings, &tokens)
    };
    // Without these closures, rustc would warn that a skipped variant is never made.
    let skipped = skipped.iter().map(|case| instance(settings, case, 0));
    Ok(write(input, settings, cases, &items, &quote!(#(let _ = || #skipped;)* #build)))
}

/// Compiles the patterns of the cases, and then those of the enum's `skip`, into the items of one lexer.
fn compile(
    input: &DeriveInput,
    settings: &TypeSettings,
    cases: &[Case<'_>],
) -> Result<TokenStream> {
    for skip in &settings.skips {
        // This gives any error in the pattern, or in a definition that it uses, its exact place.
        let outline = settings.outline(skip, &settings.library)?;
        TypeSettings::check_names(&outline, skip, &settings.library, &[])?;
    }
    let skips = settings.skips.iter().map(|skip| LexerMember {
        pattern: &skip.text,
        library: settings.library.definitions(),
        role: LexerRole::Skip,
    });
    let members: Vec<_> = cases.iter().map(member).chain(skips).collect();
    ofa_core::lexer_items(&members, settings.haystack, &settings.compiler).map_err(|error| {
        let mut patterns = cases.iter().map(|case| &case.pattern).chain(&settings.skips);
        let at_fault = patterns.nth(error.member());
        Error::new(at_fault.map_or(input.ident.span(), |pattern| pattern.span), error)
    })
}

fn member<'a>(case: &'a Case<'_>) -> LexerMember<'a> {
    let name = case.owner.variant_name();
    let role = if case.is_skipped {
        LexerRole::SkippedVariant(name)
    } else {
        LexerRole::Token { name, needs_groups: needs_groups(case), listed: case.listed_groups() }
    };
    LexerMember { pattern: &case.pattern.text, library: case.library.definitions(), role }
}

/// The body of `__build` if no token has a field: a load from a table of all the values, which is then small.
///
/// In some callers' loops, a `match` would stay a jump.
fn build_by_table(settings: &TypeSettings, cases: &[&Case<'_>]) -> TokenStream {
    let support = settings.support();
    let padded = cases.iter().cycle().take(cases.len().max(LEAST_TABLE_LEN));
    let all: Vec<_> = padded.map(|case| instance(settings, case, 0)).collect();
    let first = &all[0];
    quote!(#support::Ok(#support::pick(const { [#(#all),*] }, __variant, #first)))
}

/// The body of `__build` if some token has a field.
///
/// The cases without fields have a `match` of their own, on their *rank*, which is their index among
/// themselves. rustc can make that a look-up, where one `match` for all cases would be a jump.
fn build_by_match(settings: &TypeSettings, cases: &[&Case<'_>]) -> TokenStream {
    let support = settings.support();
    let no_rank = cases.len();
    let mut ranks = Vec::new();
    let mut without_fields = Vec::new();
    let mut with_fields = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        if case.bindings.is_empty() {
            let rank = without_fields.len();
            ranks.push(rank);
            without_fields.push(Arm { number: rank, body: value::result(settings, case, 0) });
        } else {
            ranks.push(no_rank);
            with_fields.push(Arm { number: index, body: build_with_fields(settings, case, index) });
        }
    }

    let count = Literal::usize_unsuffixed(without_fields.len());
    let ranks = ranks.into_iter().map(Literal::usize_unsuffixed);
    let by_variant = match_on(&quote!(__variant), with_fields);
    let Some(by_rank) = match_on(&quote!(__rank), without_fields) else {
        return quote!(#by_variant);
    };
    quote! {
        const __RANKS: &[#support::u16] = &[#(#ranks),*];
        let __rank = __RANKS[__variant as #support::usize];
        if __rank < #count { #by_rank } else { #by_variant }
    }
}

/// Builds the token of this index, after a search for its groups if its fields need those.
fn build_with_fields(settings: &TypeSettings, case: &Case<'_>, index: usize) -> TokenStream {
    let support = settings.support();
    let result = value::result(settings, case, 0);
    let search = format_ident!("GROUPS{index}");
    let result = if !case.listed_groups().is_empty() {
        quote!(#support::with_lists(&__found, __ofa::#search, |__found| #result))
    } else if needs_groups(case) {
        let tags = 2 * case.outline.numbered.len();
        quote!({
            let mut __tags = [#support::Slot::UNSET; #tags];
            let __found = #support::with_groups(__found, &__ofa::#search, &mut __tags);
            #result
        })
    } else {
        result
    };
    quote!(#support::apart(move || #result))
}

/// One arm of a `match` on a number.
struct Arm {
    number: usize,
    body: TokenStream,
}

/// A `match` on `subject`, if there are any arms. The last arm takes all the numbers that are left.
fn match_on(subject: &TokenStream, mut arms: Vec<Arm>) -> Option<TokenStream> {
    let last = arms.pop()?.body;
    let numbers = arms.iter().map(|arm| Literal::usize_unsuffixed(arm.number));
    let bodies = arms.iter().map(|arm| &arm.body);
    Some(quote!(match #subject { #(#numbers => { #bodies })* _ => { #last } }))
}

/// Implementations of the right types, for a derive that has failed.
pub fn stand_in(input: &DeriveInput, settings: &TypeSettings) -> TokenStream {
    let support = settings.support();
    let member = LexerMember { pattern: "a", library: None, role: LexerRole::Skip };
    let items = ofa_core::lexer_items(&[member], settings.haystack, &ofa_core::Settings::default())
        .unwrap_or_default();
    write(input, settings, &[], &items, &quote!(#support::unreachable!()))
}

fn needs_groups(case: &Case<'_>) -> bool {
    case.bindings.iter().any(|binding| !binding.source.groups().is_empty())
}

/// `items` are those of the compiled lexer, and `build` is the body of `__build`.
fn write(
    input: &DeriveInput,
    settings: &TypeSettings,
    cases: &[Case<'_>],
    items: &TokenStream,
    build: &TokenStream,
) -> TokenStream {
    let frame = Frame::new(input, settings, cases);
    let support = settings.support();
    let target = frame.target(&quote!(#support::None));
    let found_type = frame.found_type();
    let result_type = frame.result_type();
    let trait_items = quote! {
        #target
        type __Machine = __ofa::Lexer;
        const __MACHINE: &'static __ofa::Lexer = &__ofa::Lexer;

        #[inline(always)]
        fn __build(__variant: #support::u16, __found: #found_type) -> #result_type {
            #build
        }
    };
    frame.write(Contents {
        module_name: quote!(__ofa),
        module_items: items,
        trait_items,
        other_impl: None,
    })
}
