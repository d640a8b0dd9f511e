//! The compiler behind [`ofa`](https://docs.rs/ofa): a pattern in, Rust tokens out.
//!
//! Programs use it through ofa's macros, and need not depend on it. Data flows one way through
//! its stages: `syntax`, `alphabet`, `nfa`, `dfa`, `ofa`, `vector`, `literals`, `plan`, `emit`.
#![warn(missing_docs)]
#![allow(clippy::must_use_candidate, reason = "`inspect` shows the loader some of the insides")]

mod alphabet;
#[doc(hidden)]
mod base;
#[doc(hidden)]
mod dfa;
mod emit;
mod groups;
#[cfg(feature = "inspect")]
pub mod inspect;
mod literals;
mod nfa;
#[doc(hidden)]
mod ofa;
mod plan;
mod program;
mod syntax;
#[doc(hidden)]
mod vector;

pub use crate::base::error::Error;
#[doc(hidden)]
pub use crate::base::fragments::Fragments;
#[doc(hidden)]
pub use crate::base::lines::{line_and_column, table_rows};
pub use crate::base::options::{Budget, Haystack, Lookahead, Options};
#[doc(hidden)]
pub use crate::base::options::{CacheSize, Settings};
#[doc(hidden)]
pub use crate::groups::outline::{Outline, OutlineGroups};
pub use crate::program::{Program, compile, expand_set};
#[doc(hidden)]
pub use crate::program::{check_items, common_chars, compile_with, set_items};
#[cfg(feature = "lexer")]
#[doc(hidden)]
pub use crate::{plan::LexerMember, program::lexer_items};
