//! From a macro call to the expression that stands for it.

use ofa_core::{Haystack, Options};
use proc_macro::{Span, TokenStream, TokenTree};

use crate::arguments::{Arguments, Arity};
use crate::error::{Error, Result, Stage};
use crate::pattern::Pattern;
use crate::tokens::{Entry, braced, code};

/// Whether the runtime that the code is for has vector kernels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vectors {
    Allowed,
    Unavailable,
}

/// On an error the whole expansion is `compile_error!`. rustc lets that stand for any type, so
/// the uses of the regex add no errors of their own.
pub fn expand(input: TokenStream, arity: Arity, vectors: Vectors) -> TokenStream {
    try_expand(input, arity, vectors).unwrap_or_else(Error::into_expression)
}

fn try_expand(input: TokenStream, arity: Arity, vectors: Vectors) -> Result<TokenStream> {
    let mut input = input.into_iter();
    let (Some(TokenTree::Group(runtime)), Some(kind)) = (input.next(), input.next()) else {
        return Err(Error::new(Span::call_site(), "call this macro through the `ofa` crate"));
    };
    let kind = kind.to_string();
    let haystack = if kind == "bytes" { Haystack::Bytes } else { Haystack::Text };
    let Arguments { patterns, mut options } = match Arguments::read(&Entry::list(input), arity) {
        Err(error) if error.stage == Stage::Build => {
            return Ok(stand_in(error, &runtime.stream(), haystack, arity));
        }
        arguments => arguments?,
    };
    if arity == Arity::One && patterns.is_empty() {
        return Err(Error::new(Span::call_site(), "expected a pattern, as in `ofa!(r\"\\d+\")`"));
    }
    options.simd &= vectors == Vectors::Allowed;

    let texts: Vec<&str> = patterns.iter().map(|pattern| pattern.text.as_str()).collect();
    let items = items(&texts, arity, haystack, &options)
        .map_err(|error| patterns[error.member()].blame(&error))?;

    // The items go in a module of their own, where no name of the user's can shadow one of ours.
    let mut module = code("use");
    module.extend([runtime.stream(), code("::__private::*;"), code(&items)]);
    if kind == "fields" {
        module.extend([code("use"), runtime.stream(), code("::__private::for_derive::for_text;")]);
    }
    module.extend(patterns.iter().map(Pattern::dependencies));
    let value = match arity {
        Arity::One => "__ofa::REGEX",
        Arity::Any => "__ofa::SET",
    };
    Ok(braced([code("mod __ofa"), braced(module), code(value)].into_iter().collect()))
}

/// A value of the right type for an editor, beside the error that stops a build.
fn stand_in(error: Error, runtime: &TokenStream, haystack: Haystack, arity: Arity) -> TokenStream {
    let module = if haystack == Haystack::Bytes { "::bytes" } else { "" };
    let call = if arity == Arity::One { "::regex!(\"\")" } else { "::set![]" };
    braced([error.into_item(), runtime.clone(), code(module), code(call)].into_iter().collect())
}

/// The source of the generated module's items.
fn items(
    patterns: &[&str],
    arity: Arity,
    haystack: Haystack,
    options: &Options,
) -> std::result::Result<String, ofa_core::Error> {
    match arity {
        Arity::One => Ok(ofa_core::compile(patterns[0], haystack, options)?.source()),
        Arity::Any => ofa_core::set_source(patterns, haystack, options),
    }
}
