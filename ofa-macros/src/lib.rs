//! The procedural macros behind [`ofa`](https://docs.rs/ofa). Use them through that crate.

mod arguments;
mod literal;

use proc_macro::TokenStream;
use syn::parse::Parser;

use crate::arguments::{Arguments, Arity};

/// Expands `(runtime path) text|bytes "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    expand(input, Arity::One, |Arguments { runtime, haystack, patterns, options }| {
        let program = ofa_core::compile(&patterns[0].text, *haystack, options)?;
        Ok(program.expand(runtime))
    })
}

/// Expands `(runtime path) text|bytes "pattern", "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set(input: TokenStream) -> TokenStream {
    expand(input, Arity::Any, |Arguments { runtime, haystack, patterns, options }| {
        let patterns: Vec<&str> = patterns.iter().map(|pattern| pattern.text.as_str()).collect();
        ofa_core::expand_set(&patterns, *haystack, options, runtime)
    })
}

/// On an error the whole expansion is `compile_error!`. rustc lets that stand for any type, so
/// the uses of the regex add no errors of their own.
fn expand(
    input: TokenStream,
    arity: Arity,
    compile: fn(&Arguments) -> Result<proc_macro2::TokenStream, ofa_core::Error>,
) -> TokenStream {
    let parser = |input: syn::parse::ParseStream<'_>| Arguments::parse(input, arity);
    let expansion = parser.parse(input).and_then(|arguments| {
        compile(&arguments)
            .map_err(|error| syn::Error::new(arguments.patterns[error.member()].span, error))
    });
    expansion.unwrap_or_else(syn::Error::into_compile_error).into()
}
