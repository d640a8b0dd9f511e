//! The call by which `#[derive(Parse)]` has its patterns compiled.
//!
//! Only a macro that is reached through the `ofa` crate knows whether the target has vectors, and a derive is
//! not reached that way. So the derive writes a call of `compile_variants!`. Its arguments are the extent
//! (`whole` or `anywhere`), a `variant!(name, pattern, library)` for each pattern, and the options. This file
//! both writes and reads them.

use ofa_core::{Extent, Haystack, Program, Variant};
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::arguments::{Arguments, Arity, Vectors};
use crate::entry::{Entry, Form};
use crate::error::{Error, Result};

const WHOLE: &str = "whole";
const ANYWHERE: &str = "anywhere";

/// Writes the first argument. An error that is no single variant's goes to `span`.
pub fn extent_argument(extent: Extent, span: Span) -> Ident {
    Ident::new(if extent == Extent::Whole { WHOLE } else { ANYWHERE }, span)
}

/// Writes the argument for one pattern. A struct has an empty `name`. `library` is an option, or nothing.
pub fn variant_argument(
    name: &str,
    pattern: &str,
    span: Span,
    library: &TokenStream,
) -> TokenStream {
    let mut pattern = Literal::string(pattern);
    pattern.set_span(span);
    quote!(variant!(#name, #pattern, #library))
}

/// Reads the arguments, and compiles the type's patterns to an expression for their regex.
pub fn expression(
    entries: &[Entry],
    haystack: Haystack,
    vectors: Vectors,
    runtime: &TokenStream,
) -> Result<TokenStream> {
    let misuse = || Error::new(Span::call_site(), "only the derive calls this macro");
    let (first, mut rest) = entries.split_first().ok_or_else(misuse)?;
    let Form::Path(extent) = &first.form else { return Err(misuse()) };
    let extent = if extent.name() == WHOLE { Extent::Whole } else { Extent::Anywhere };
    let mut calls = Vec::new();
    while let [Entry { form: Form::Call(_, arguments), .. }, later @ ..] = rest {
        calls.push(Arguments::read(&Entry::list(arguments.clone()), Arity::Any)?);
        rest = later;
    }
    let mut settings = Arguments::read(rest, Arity::Any)?.settings;
    settings.simd &= vectors == Vectors::Allowed;

    let mut variants = Vec::new();
    for call in &calls {
        let [name, pattern] = &call.patterns[..] else { return Err(misuse()) };
        variants.push(Variant {
            name: Some(name.text.clone()).filter(|name| !name.is_empty()),
            pattern: &pattern.text,
            library: call.library.definitions(),
        });
    }
    let program = match Program::of_variants(&variants, extent, haystack, &settings) {
        Ok(program) => program,
        Err(error) => {
            let span = calls.get(error.member()).map_or(first.span, |call| call.patterns[1].span);
            let message = error.to_string();
            return match extent {
                Extent::Whole => Err(Error::new(span, message)),
                // An associated constant is only evaluated where it is used. So this panic fails only a build
                // that calls `find_iter`.
                Extent::Anywhere => Ok(quote_spanned!(span=> ::core::panic!("{}", #message))),
            };
        }
    };
    // This import shadows the usual constructors, which check that `Captures` has room for the groups.
    let constructors =
        if haystack == Haystack::Text { quote!(for_text) } else { quote!(for_bytes) };
    let items = program.items();
    let items = quote!(use #runtime::__private::for_derive::#constructors; #items);
    Ok(ofa_core::expression(&items, &quote!(REGEX), runtime))
}
