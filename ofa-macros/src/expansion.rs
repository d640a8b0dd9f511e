//! Expands a function-like macro: reads the call, runs the compiler, and gives any error its place.

use ofa_core::{Haystack, Program, Settings};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::parenthesized;
use syn::parse::{Parse, ParseStream};

use crate::arguments::{Arguments, Arity, Vectors};
use crate::entry::Entry;
use crate::error::{Error, Result, Stage};
use crate::pattern::Pattern;

/// The input that the `macro_rules!` fronts and the derive pass on: `(runtime path) text|bytes arguments`.
struct Call {
    /// The path of the `ofa` crate.
    runtime: TokenStream,
    haystack: Haystack,
    arguments: TokenStream,
}

/// What a macro makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Regex,
    Set,
    /// The table of `is_match!`.
    Check,
    /// The regex that joins the patterns of a type that derives `Parse`.
    #[cfg(feature = "derive")]
    Variants,
}

impl Parse for Call {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let runtime;
        parenthesized!(runtime in input);
        let haystack = match input.parse::<Ident>()?.to_string().as_str() {
            "text" => Haystack::Text,
            "bytes" => Haystack::Bytes,
            _ => return Err(input.error("unknown kind")),
        };
        Ok(Self { runtime: runtime.parse()?, haystack, arguments: input.parse()? })
    }
}

/// The expression that a macro call stands for.
///
/// On an error the whole expansion is `compile_error!`. rustc lets that stand for any type, so the uses of
/// the regex add no errors of their own.
pub fn expand(input: TokenStream, product: Product, vectors: Vectors) -> TokenStream {
    let Ok(call) = syn::parse2(input) else {
        let message = "call this macro through the `ofa` crate";
        return Error::new(Span::call_site(), message).into_expression();
    };
    try_expand(&call, product, vectors).unwrap_or_else(|error| match error.stage {
        Stage::Expansion => error.into_expression(),
        Stage::Build => stand_in(&call, product, error),
    })
}

fn try_expand(call: &Call, product: Product, vectors: Vectors) -> Result<TokenStream> {
    let Call { runtime, haystack, arguments } = call;
    let entries = Entry::list(arguments.clone());
    let (arity, compile, item_name): (_, Compile, _) = match product {
        Product::Regex => (Arity::One, regex_items, quote!(REGEX)),
        Product::Set => (Arity::Any, ofa_core::set_items, quote!(SET)),
        Product::Check => (Arity::One, check_items, quote!(TABLE)),
        #[cfg(feature = "derive")]
        Product::Variants => {
            return crate::variants::expression(&entries, *haystack, vectors, runtime);
        }
    };
    let Arguments { patterns, mut settings, library } = Arguments::read(&entries, arity)?;
    if arity == Arity::One && patterns.is_empty() {
        return Err(Error::new(Span::call_site(), "expected a pattern, as in `ofa!(r\"\\d+\")`"));
    }
    settings.simd &= vectors == Vectors::Allowed;

    // An argument `lines` has several members. Each is kept with its argument, to place an error.
    let mut members = Vec::new();
    for pattern in &patterns {
        members.extend(pattern.members()?.into_iter().map(|line| (pattern, line)));
    }
    let texts: Vec<_> = members.iter().map(|(_, line)| line.text).collect();
    let mut items = compile(&texts, *haystack, &settings).map_err(|error| {
        let (pattern, line) = members[error.member()];
        library.locate_error(pattern, line.offset, &error)
    })?;
    items.extend(patterns.iter().chain(library.source()).map(Pattern::dependencies));
    Ok(ofa_core::expression(&items, &item_name, runtime))
}

/// The expansion for an error that waits for a build: that error, and a value of the right type for an
/// editor.
fn stand_in(call: &Call, product: Product, error: Error) -> TokenStream {
    let Call { runtime, haystack, .. } = call;
    let error = error.into_item();
    let module = (*haystack == Haystack::Bytes).then(|| quote!(::bytes));
    let regex = || quote!({ #error #runtime #module::regex!("") });
    match product {
        Product::Set => quote!({ #error #runtime #module::set![] }),
        Product::Check => quote!({ #error #runtime::__private::check!((#runtime) text "") }),
        Product::Regex => regex(),
        #[cfg(feature = "derive")]
        Product::Variants => regex(),
    }
}

/// An entry of the compiler, which turns patterns into the items of the generated module.
type Compile = fn(&[&str], Haystack, &Settings) -> Items;
type Items = std::result::Result<TokenStream, ofa_core::Error>;

fn regex_items(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Items {
    Ok(Program::new(patterns[0], haystack, settings)?.items())
}

fn check_items(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Items {
    ofa_core::check_items(patterns[0], haystack, settings)
}
