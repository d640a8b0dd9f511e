//! The derives `Parse` and `Lex`, in three steps.
//!
//! 1. Read the attributes of the type (`attributes`), its variants (`variant`) and its fields
//!    (`field_options`).
//! 2. Bind the fields to the groups of each pattern (`bind`, `choose`). That gives a `Case` for each pattern.
//!    Whatever could be meant in two ways is refused here (`choose`, `flag`, `radix`, `agreement`).
//! 3. Write the implementations (`parser` or `lexer`, in a common `frame`), which build each `value`.
//!
//! Errors are collected, so that each mistake gets its own. A derive that has failed still writes a stand-in
//! implementation, so that the uses of the type add no more errors.

mod agreement;
mod attributes;
mod bind;
mod choose;
mod compose;
mod entries;
mod field_options;
mod flag;
mod frame;
mod generics;
mod lexer;
mod logos;
mod parser;
mod radix;
mod source;
mod types;
mod value;
mod variant;

use ofa_core::Haystack;
use proc_macro2::TokenStream;
use syn::{Data, DataEnum, DeriveInput};

pub use self::attributes::Trait;
use self::attributes::{TypeSettings, WrittenPattern};
use self::bind::{Case, FieldOwner};
use crate::error::Error;
use crate::pattern::Pattern;

pub fn expand(input: TokenStream, derived: Trait, haystack: Haystack) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return Error::new(error.span(), error).into_item(),
    };
    let mut errors = Vec::new();
    let (settings, pattern) = TypeSettings::read(derived, haystack, &input.attrs, &mut errors);
    let cases = cases(&input, &settings, pattern, &mut errors);
    let by_owner = cases.chunk_by(|a, b| a.owner.variant == b.owner.variant);
    errors.extend(by_owner.flat_map(agreement::check));

    let mut output = match (derived, errors.is_empty()) {
        (Trait::Lex, true) => lexer::implement(&input, &settings, &cases).unwrap_or_else(|error| {
            errors.push(error);
            lexer::stand_in(&input, &settings)
        }),
        (Trait::Lex, false) => lexer::stand_in(&input, &settings),
        (Trait::Parse, true) => parser::implement(&input, &settings, &cases),
        (Trait::Parse, false) => parser::stand_in(&input, &settings),
    };
    output.extend(settings.skips.iter().map(Pattern::dependencies));
    for case in &cases {
        output.extend(case.pattern.dependencies());
        output.extend(case.library.source().map(Pattern::dependencies));
    }
    output.extend(errors.into_iter().map(Error::into_item));
    output
}

/// The case of a struct, or one for each pattern of an enum. `pattern` is the one on the type itself.
fn cases<'a>(
    input: &'a DeriveInput,
    settings: &TypeSettings,
    pattern: Option<WrittenPattern>,
    errors: &mut Vec<Error>,
) -> Vec<Case<'a>> {
    let name = &input.ident;
    let generics = &input.generics;
    let fault = match (&input.data, pattern) {
        (Data::Struct(_) | Data::Union(_), _) if settings.derived == Trait::Lex => {
            "is no enum; a lexer has a variant for each kind of token"
        }
        (Data::Struct(data), Some(pattern)) => {
            let owner = FieldOwner { name, generics, variant: None, fields: &data.fields };
            return Case::bind(owner, pattern, settings, errors).into_iter().collect();
        }
        // The attribute already has its error.
        (Data::Struct(_), None) if !errors.is_empty() => return Vec::new(),
        (Data::Struct(_), None) => "has no pattern; write `#[ofa(\"...\")]` above it",
        (Data::Enum(_), Some(_)) => "is an enum, so its patterns go on its variants",
        (Data::Enum(data), None) if data.variants.is_empty() => "has no variant for a text to be",
        (Data::Enum(data), None) => {
            let cases = enum_cases(input, data, settings, errors);
            if !cases.is_empty() || !errors.is_empty() {
                return cases;
            }
            "has no variant with a pattern; write `#[ofa(\"...\")]` above each token"
        }
        (Data::Union(_), _) => "is a union; `Parse` is for structs and enums",
    };
    errors.push(Error::new(name.span(), format!("`{name}` {fault}")));
    Vec::new()
}

fn enum_cases<'a>(
    input: &'a DeriveInput,
    data: &'a DataEnum,
    settings: &TypeSettings,
    errors: &mut Vec<Error>,
) -> Vec<Case<'a>> {
    let mut cases = Vec::new();
    for variant in &data.variants {
        let patterns = variant::patterns(variant, settings)
            .map_err(|error| errors.push(error))
            .unwrap_or_default();
        for pattern in patterns {
            let owner = FieldOwner {
                name: &input.ident,
                generics: &input.generics,
                variant: Some(&variant.ident),
                fields: &variant.fields,
            };
            cases.extend(Case::bind(owner, pattern, settings, errors));
        }
    }
    cases
}
