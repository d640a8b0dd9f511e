//! The procedural macros behind [`ofa`](https://docs.rs/ofa). Use them through that crate.
//!
//! Only the derive needs a parser of Rust. The other macros read `proc_macro`'s tokens as they
//! come, so that a cold build does not wait for one.

mod arguments;
mod error;
mod expansion;
mod file;
mod literal;
mod pattern;
mod tokens;

use proc_macro::TokenStream;

use crate::arguments::Arity;
use crate::expansion::{Vectors, expand};

/// Expands `(runtime path) text|bytes "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile(input: TokenStream) -> TokenStream {
    expand(input, Arity::One, Vectors::Allowed)
}

/// Expands `(runtime path) text|bytes "pattern", "pattern", options`.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set(input: TokenStream) -> TokenStream {
    expand(input, Arity::Any, Vectors::Allowed)
}

/// As `compile!`, with `simd = false` whatever the options say.
#[doc(hidden)]
#[proc_macro]
pub fn compile_scalar(input: TokenStream) -> TokenStream {
    expand(input, Arity::One, Vectors::Unavailable)
}

/// As `compile_set!`, with `simd = false` whatever the options say.
#[doc(hidden)]
#[proc_macro]
pub fn compile_set_scalar(input: TokenStream) -> TokenStream {
    expand(input, Arity::Any, Vectors::Unavailable)
}
