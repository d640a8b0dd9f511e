//! The compiler behind [`ofa`](https://docs.rs/ofa): a pattern in, Rust tokens out.
//!
//! Programs use it through ofa's macros, and need not depend on it. Data flows one way through
//! its stages: `syntax`, `alphabet`, `nfa`, `dfa`, `trie`, `ofa`, `plan`, `emit`.
#![warn(missing_docs)]

mod alphabet;
mod bits;
mod byte_set;
mod canonical;
mod cost;
mod dfa;
mod emit;
mod error;
mod fields;
mod filter;
mod ids;
#[cfg(feature = "inspect")]
pub mod inspect;
mod limits;
mod nfa;
mod ofa;
mod options;
mod outline;
mod plan;
mod prior;
mod syntax;
mod trie;

use proc_macro2::TokenStream;

pub use crate::error::Error;
pub use crate::options::{Budget, Haystack, Lookahead, Options};
#[doc(hidden)]
pub use crate::outline::{Outline, OutlineGroup};

/// A compiled pattern.
#[derive(Debug)]
pub struct Program(plan::Plan);

/// Compiles one pattern.
///
/// # Errors
///
/// If the pattern is not valid, or is over a limit.
pub fn compile(pattern: &str, haystack: Haystack, options: &Options) -> Result<Program, Error> {
    plan::Plan::new(pattern, haystack, options).map(Program)
}

impl Program {
    /// The expression that `ofa!` expands to. `runtime` is the path of the `ofa` crate.
    #[must_use]
    pub fn expand(&self, runtime: &TokenStream) -> TokenStream {
        emit::regex(&self.0, runtime)
    }
}

/// The expression that `set!` expands to. `runtime` is the path of the `ofa` crate.
///
/// # Errors
///
/// If a pattern is not valid, or the set is over a limit. [`Error::member`] says where.
pub fn expand_set(
    patterns: &[&str],
    haystack: Haystack,
    options: &Options,
    runtime: &TokenStream,
) -> Result<TokenStream, Error> {
    plan::SetPlan::new(patterns, haystack, options).map(|plan| emit::set(&plan, runtime))
}
