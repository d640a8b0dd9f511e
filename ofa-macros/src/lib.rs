//! The procedural macros behind [`ofa`](https://docs.rs/ofa). Use them through that crate.

// This crate only reads tokens and places errors. The compiler is the ordinary library `ofa-core`.
// `expansion.rs` is the entry for the function-like macros, and `derive/mod.rs` that for the derives.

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

use crate::arguments::Vectors;
use crate::expansion::{Product, expand};

/// Compiles one pattern. The input is `(runtime path) text|bytes "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Regex, Vectors::Allowed).into()
}

/// Compiles a set. The input is `(runtime path) text|bytes "pattern", "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Set, Vectors::Allowed).into()
}

/// `compile!` for a runtime without vectors: `simd = false` holds whatever the options say.
#[doc(hidden)]
#[proc_macro]
pub fn compile_scalar(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Regex, Vectors::Unavailable).into()
}

/// `compile_set!` for a runtime without vectors: `simd = false` holds whatever the options say.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set_scalar(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Set, Vectors::Unavailable).into()
}

/// Compiles the patterns of a type that derives `Parse`. `variants.rs` describes the input.
#[cfg(feature = "derive")]
#[doc(hidden)]
#[proc_macro]
pub fn compile_variants(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Variants, Vectors::Allowed).into()
}

/// `compile_variants!` for a runtime without vectors: `simd = false` holds whatever the options say.
#[cfg(feature = "derive")]
#[doc(hidden)]
#[proc_macro]
pub fn compile_variants_scalar(input: TokenStream) -> TokenStream {
    expand(input.into(), Product::Variants, Vectors::Unavailable).into()
}

/// Compiles one pattern to the table of `is_match!`. The input is that of `compile!`.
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
/// - A named field takes the group of its name, and the fields of a tuple take groups 1, 2 and so on.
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

/// Implements the trait `bytes::Parse` from a pattern, to parse `&[u8]`.
///
/// The attributes and the fields are those of `ofa::Parse`, and a field may also be `&[u8]`.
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
/// - The enum's own attribute takes `skip = "pattern"` any number of times, `fragments` or `grok`, `error`,
///   `budget`, `simd` and `crate`.
#[cfg(feature = "derive")]
#[proc_macro_derive(Lex, attributes(ofa))]
pub fn derive_lex(input: TokenStream) -> TokenStream {
    derive::expand(input.into(), derive::Trait::Lex, Haystack::Text).into()
}

/// Implements the trait `bytes::Lex` for an enum, to lex `&[u8]`.
///
/// The attributes are those of `ofa::Lex`.
#[cfg(feature = "derive")]
#[proc_macro_derive(LexBytes, attributes(ofa))]
pub fn derive_lex_bytes(input: TokenStream) -> TokenStream {
    derive::expand(input.into(), derive::Trait::Lex, Haystack::Bytes).into()
}
