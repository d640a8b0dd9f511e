//! The procedural macros behind [`ofa`](https://docs.rs/ofa). Use them through that crate.

mod arguments;
#[cfg(feature = "derive")]
mod derive;
mod entry;
mod error;
mod expansion;
mod file;
mod library;
mod literal;
mod pattern;
#[cfg(feature = "derive")]
mod variants;

#[cfg(feature = "derive")]
use ofa_core::Haystack;
use proc_macro::TokenStream;

use crate::expansion::{Product, Vectors, expand};

/// Expands `(runtime path) text|bytes "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Regex, Vectors::Allowed).into()
}

/// Expands `(runtime path) text|bytes "pattern", "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Set, Vectors::Allowed).into()
}

/// As `compile!`, with `simd = false` whatever the options say.
#[doc(hidden)]
#[proc_macro]
pub fn compile_scalar(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Regex, Vectors::Unavailable).into()
}

/// As `compile_set!`, with `simd = false` whatever the options say.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set_scalar(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Set, Vectors::Unavailable).into()
}

/// Expands `(runtime path) text|bytes` and the patterns of a type that derives `Parse`.
#[cfg(feature = "derive")]
#[doc(hidden)]
#[proc_macro]
pub fn compile_variants(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Variants, Vectors::Allowed).into()
}

/// As `compile_variants!`, with `simd = false` whatever the options say.
#[cfg(feature = "derive")]
#[doc(hidden)]
#[proc_macro]
pub fn compile_variants_scalar(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Variants, Vectors::Unavailable).into()
}

/// Expands the arguments of `compile!` to the table of `is_match!`.
#[doc(hidden)]
#[proc_macro]
pub fn check(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Check, Vectors::Unavailable).into()
}

/// Expands to the runtime's table of the common classes of characters.
#[doc(hidden)]
#[proc_macro]
pub fn common_chars(_: TokenStream) -> TokenStream {
    ofa_core::common_chars().into()
}

/// Implements the trait `Parse` from a pattern, and `FromStr` for a type that borrows nothing.
///
/// A struct has `#[ofa("pattern")]`, and an enum has one on each variant. `#[ofa(token = "text")]`
/// stands for literal text.
///
/// - A named field takes the group of its name, and the fields of a tuple take groups 1, 2 and on.
/// - A field is `&str`, a `FromStr` type, another `Parse` type, or an `Option` of one of these. If a
///   match can lack its group, it must be an `Option` or a `bool`, or have `default`.
///   A `PhantomData` takes no group.
/// - A `Vec` of one of these takes every repetition of its group.
/// - A lone tuple field of a pattern with no group takes the whole match. It takes an unnamed group
///   only if all else in the pattern is fixed text or white space.
/// - A field's own attribute takes `whole`, `default`, `default = 80`, `value = 80`, `skip`, `radix = N`
///   and `with = function`.
/// - The type's own attribute takes the options of `ofa!`, `error = Fault` for an error type of your own,
///   and `crate = path` where the crate is not known as `ofa`.
#[cfg(feature = "derive")]
#[proc_macro_derive(Parse, attributes(ofa))]
pub fn derive_parse(input: TokenStream) -> TokenStream {
    derive::expand(input.into(), derive::Trait::Parse, Haystack::Text).into()
}

/// Implements the trait `bytes::Parse`. It takes what the derive for text does, and fields of `&[u8]`.
#[cfg(feature = "derive")]
#[proc_macro_derive(ParseBytes, attributes(ofa))]
pub fn derive_parse_bytes(input: TokenStream) -> TokenStream {
    derive::expand(input.into(), derive::Trait::Parse, Haystack::Bytes).into()
}

/// Implements the trait `Lex` for an enum whose variants have one `#[ofa("pattern")]` or more.
///
/// - A variant with no attribute is never produced.
/// - `#[ofa(token = "text")]` stands for literal text, and `#[ofa("pattern", skip)]` gives no token.
/// - Fields are filled as `Parse` fills them.
/// - The enum's own attribute takes `skip = "pattern"` any number of times, `fragments` or `grok`, `error`, `budget`,
///   `simd` and `crate`.
#[cfg(feature = "derive")]
#[proc_macro_derive(Lex, attributes(ofa))]
pub fn derive_lex(input: TokenStream) -> TokenStream {
    derive::expand(input.into(), derive::Trait::Lex, Haystack::Text).into()
}

/// Derives `ofa::bytes::Lex`. It takes the same attributes as the derive for text.
#[cfg(feature = "derive")]
#[proc_macro_derive(LexBytes, attributes(ofa))]
pub fn derive_lex_bytes(input: TokenStream) -> TokenStream {
    derive::expand(input.into(), derive::Trait::Lex, Haystack::Bytes).into()
}
