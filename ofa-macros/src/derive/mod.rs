//! The derives: read the type, bind its fields to groups, and write an implementation.

mod agreement;
mod attributes;
mod bind;
mod compose;
mod field_options;
mod flag;
mod generics;
mod implementation;
mod lexer;
mod logos;
mod radix;
mod source;
mod value;
mod variant;

use ofa_core::Haystack;
use proc_macro2::TokenStream;
use syn::{Data, DeriveInput};

pub use self::attributes::Trait;
use self::attributes::{Settings, WrittenPattern};
use self::bind::{Case, Shape};
use crate::error::Error;
use crate::pattern::Pattern;

pub fn expand(input: TokenStream, derived: Trait, haystack: Haystack) -> TokenStream {
    let input: DeriveInput = match syn::parse2(input) {
        Ok(input) => input,
        Err(error) => return Error::new(error.span(), error).into_item(),
    };
    let mut errors = Vec::new();
    let (settings, pattern) = Settings::read(derived, haystack, &input.attrs, &mut errors);
    let cases = cases(&input, &settings, pattern, &mut errors);
    let of_each_shape = cases.chunk_by(|a, b| a.shape.variant == b.shape.variant);
    errors.extend(of_each_shape.flat_map(agreement::check));

    // With a stand-in, the uses of the type add no errors of their own.
    let mut output = match (derived, errors.is_empty()) {
        (Trait::Lex, true) => lexer::real(&input, &settings, &cases).unwrap_or_else(|error| {
            errors.push(error);
            lexer::stand_in(&input, &settings)
        }),
        (Trait::Lex, false) => lexer::stand_in(&input, &settings),
        (_, true) => implementation::real(&input, &settings, &cases),
        (_, false) => implementation::stand_in(&input, &settings),
    };
    output.extend(settings.skips.iter().map(Pattern::dependencies));
    output.extend(
        cases
            .iter()
            .flat_map(|case| [&case.pattern].into_iter().chain(case.library.source()))
            .map(Pattern::dependencies),
    );
    output.extend(errors.into_iter().map(Error::into_item));
    output
}

/// The struct, or each pattern of the enum.
fn cases<'a>(
    input: &'a DeriveInput,
    settings: &Settings,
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
            let shape = Shape { name, generics, variant: None, fields: &data.fields };
            return Case::bind(shape, pattern, settings, errors).into_iter().collect();
        }
        // The attribute already has its error.
        (Data::Struct(_), None) if !errors.is_empty() => return Vec::new(),
        (Data::Struct(_), None) => "has no pattern; write `#[ofa(\"...\")]` above it",
        (Data::Enum(_), Some(_)) => "is an enum, so its patterns go on its variants",
        (Data::Enum(data), None) if data.variants.is_empty() => "has no variant for a text to be",
        (Data::Enum(data), None) => {
            let mut cases = Vec::new();
            for variant in &data.variants {
                let patterns = variant::patterns(variant, settings)
                    .map_err(|error| errors.push(error))
                    .unwrap_or_default();
                for pattern in patterns {
                    let shape = Shape {
                        name,
                        generics,
                        variant: Some(&variant.ident),
                        fields: &variant.fields,
                    };
                    cases.extend(Case::bind(shape, pattern, settings, errors));
                }
            }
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
