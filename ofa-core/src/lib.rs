//! The compiler behind [`ofa`](https://docs.rs/ofa): a pattern in, Rust tokens out.
//!
//! Programs use it through ofa's macros. Nothing here is covered by semantic versioning. Data flows one way
//! through its stages:
//!
//! | Module | Job |
//! |---|---|
//! | `syntax` | Parses a pattern into an expression tree |
//! | `alphabet` | Sorts bytes or characters into the classes that the pattern can tell apart |
//! | `nfa`, `dfa` | Build the automata |
//! | `ambiguity` | Refuses a pattern that could mean two things |
//! | `ofa` | Turns a DFA into an automaton that can skip input |
//! | `vector` | Chooses the prefilters |
//! | `direct` | Turns the pattern into backtracking code |
//! | `plan` | Chooses the engines for each method |
//! | `emit` | Writes the plan as tokens |
//!
//! `base` has what all stages use, `groups` turns groups into fields, and `program` has the entry points.
#![warn(missing_docs)]
#![allow(clippy::must_use_candidate, reason = "`inspect` shows the loader some of the insides")]

mod alphabet;
mod ambiguity;
#[doc(hidden)]
mod base;
#[doc(hidden)]
mod dfa;
#[doc(hidden)]
mod direct;
mod emit;
mod groups;
#[cfg(feature = "inspect")]
pub mod inspect;
mod nfa;
#[doc(hidden)]
mod ofa;
mod plan;
mod program;
mod syntax;
#[doc(hidden)]
mod vector;

pub use regex_syntax::escape;

pub use crate::base::error::Error;
pub use crate::base::library::{Library, LibraryKind};
pub use crate::base::lines::{BYTE_ORDER_MARK, Line, line_and_column, rules};
pub use crate::base::options::{Budget, CacheSize, Haystack, Lookahead, Settings};
#[cfg(feature = "derive")]
pub use crate::groups::outline::{NamedGroups, Outline, OutlineGroups};
#[cfg(feature = "derive")]
pub use crate::plan::{Extent, FieldGroup, LexerMember, LexerRole, Variant};
pub use crate::program::{Program, check_items, common_chars, expression, set_items};
#[cfg(feature = "derive")]
pub use crate::program::{lexer_items, type_items};
pub use crate::syntax::ends_in_comment;
