//! The compiler behind [`ofa`](https://docs.rs/ofa): a pattern in, Rust tokens out.
//!
//! Programs use it through ofa's macros, and need not depend on it. Data flows one way through
//! its stages: `syntax`, `alphabet`, `nfa`, `dfa`, `trie`, `ofa`, `plan`, `emit`.
#![warn(missing_docs)]
#![allow(clippy::must_use_candidate, reason = "`inspect` shows the loader some of the insides")]

mod alphabet;
mod backtracker;
#[doc(hidden)]
mod bits;
mod byte_set;
mod canonical;
mod cost;
#[doc(hidden)]
mod dfa;
mod emit;
mod error;
mod fields;
mod filter;
#[doc(hidden)]
mod ids;
#[cfg(feature = "inspect")]
pub mod inspect;
mod limits;
mod nfa;
#[doc(hidden)]
mod ofa;
mod openers;
mod options;
mod outline;
mod plan;
mod prior;
mod program;
mod syntax;
mod trie;
mod word_nfa;

pub use crate::error::Error;
pub use crate::options::{Budget, Haystack, Lookahead, Options};
#[doc(hidden)]
pub use crate::outline::{Outline, OutlineGroup};
#[cfg(feature = "tokens")]
pub use crate::program::expand_set;
pub use crate::program::{Program, compile};
#[doc(hidden)]
pub use crate::program::{common_chars_source, set_source};
