//! From a macro call to the expression that stands for it.

use ofa_core::{Haystack, Options};
use proc_macro::{Span, TokenStream, TokenTree};

use crate::arguments::{Arguments, Arity};
use crate::error::{Error, Result};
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
    try_expand(input, arity, vectors).unwrap_or_else(Error::into_tokens)
}

fn try_expand(input: TokenStream, arity: Arity, vectors: Vectors) -> Result<TokenStream> {
    let mut input = input.into_iter();
    let (Some(TokenTree::Group(runtime)), Some(kind)) = (input.next(), input.next()) else {
        return Err(Error::new(Span::call_site(), "call this macro through the `ofa` crate"));
    };
    let haystack = if kind.to_string() == "text" { Haystack::Text } else { Haystack::Bytes };
    let Arguments { patterns, mut options } = Arguments::read(&Entry::list(input), arity)?;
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
    module.extend(patterns.iter().map(Pattern::dependencies));
    let value = match arity {
        Arity::One => "__ofa::REGEX",
        Arity::Any => "__ofa::SET",
    };
    Ok(braced([code("mod __ofa"), braced(module), code(value)].into_iter().collect()))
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
