//! From a macro call to the expression that stands for it.

use ofa_core::{Haystack, Settings};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::parenthesized;
use syn::parse::{Parse, ParseStream};

use crate::arguments::{Arguments, Arity};
use crate::entry::Entry;
use crate::error::{Error, Result, Stage};
use crate::pattern::Pattern;

/// Whether the runtime that the code is for has vector kernels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vectors {
    Allowed,
    Unavailable,
}

/// What ofa's own macros and the derive pass on.
struct Call {
    /// The path of the `ofa` crate.
    runtime: TokenStream,
    kind: Kind,
    arguments: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Text,
    Bytes,
    /// The same two, whose groups go to the fields of a derived type.
    Fields,
    ByteFields,
}

/// What a macro makes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Product {
    Regex,
    Set,
    /// The table of `is_match!`.
    Check,
}

impl Parse for Call {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let runtime;
        parenthesized!(runtime in input);
        let kind = match input.parse::<Ident>()?.to_string().as_str() {
            "text" => Kind::Text,
            "bytes" => Kind::Bytes,
            "fields" => Kind::Fields,
            "byte_fields" => Kind::ByteFields,
            _ => return Err(input.error("unknown kind")),
        };
        Ok(Self { runtime: runtime.parse()?, kind, arguments: input.parse()? })
    }
}

/// On an error the whole expansion is `compile_error!`. rustc lets that stand for any type, so
/// the uses of the regex add no errors of their own.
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
    let Call { runtime, kind, arguments } = call;
    let arity = if product == Product::Set { Arity::Any } else { Arity::One };
    let Arguments { patterns, mut settings, library } =
        Arguments::read(&Entry::list(arguments.clone()), arity)?;
    if arity == Arity::One && patterns.is_empty() {
        return Err(Error::new(Span::call_site(), "expected a pattern, as in `ofa!(r\"\\d+\")`"));
    }
    settings.options.simd &= vectors == Vectors::Allowed;

    let haystack = if matches!(kind, Kind::Bytes | Kind::ByteFields) {
        Haystack::Bytes
    } else {
        Haystack::Text
    };
    let members =
        patterns.iter().flat_map(|it| it.members().into_iter().map(move |member| (it, member)));
    let (places, texts): (Vec<_>, Vec<_>) =
        members.map(|(it, (start, text))| ((it, start), text)).unzip();
    let items = items(&texts, product, haystack, &settings)
        .map_err(|error| library.blame(places[error.member()], &error))?;

    let constructors = match kind {
        Kind::Fields => Some(quote!(use #runtime::__private::for_derive::for_text;)),
        Kind::ByteFields => Some(quote!(use #runtime::__private::for_derive::for_bytes;)),
        Kind::Text | Kind::Bytes => None,
    };
    let dependencies = patterns.iter().chain(library.source()).map(Pattern::dependencies);
    let value = match product {
        Product::Regex => quote!(REGEX),
        Product::Set => quote!(SET),
        Product::Check => quote!(TABLE),
    };
    // The items go in a module of their own, where no name of the user's can shadow one of ours.
    Ok(quote!({
        mod __ofa {
            use #runtime::__private::*;
            #constructors
            #items
            #(#dependencies)*
        }
        __ofa::#value
    }))
}

/// A value of the right type for an editor, beside the error that stops a build.
fn stand_in(Call { runtime, kind, .. }: &Call, product: Product, error: Error) -> TokenStream {
    let (error, module) = (error.into_item(), (*kind == Kind::Bytes).then(|| quote!(::bytes)));
    match product {
        Product::Regex => quote!({ #error #runtime #module::regex!("") }),
        Product::Set => quote!({ #error #runtime #module::set![] }),
        Product::Check => quote!({ #error #runtime::__private::check!((#runtime) text "") }),
    }
}

/// The generated module's items.
fn items(
    patterns: &[&str],
    product: Product,
    haystack: Haystack,
    settings: &Settings,
) -> std::result::Result<TokenStream, ofa_core::Error> {
    match product {
        Product::Regex => Ok(ofa_core::compile_with(patterns[0], haystack, settings)?.items()),
        Product::Set => ofa_core::set_items(patterns, haystack, settings),
        Product::Check => ofa_core::check_items(patterns[0], haystack, settings),
    }
}
