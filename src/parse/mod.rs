//! What `#[derive(Parse)]` and `#[derive(Lex)]` need at run time.
//!
//! `typed` and `lex` have the traits, which run a search and pass each match to derived code as a `Found`.
//! That code converts each field through `reader`, or through `options` if it has `radix` or `with`. A
//! failure of either step becomes a `ParseError`.

mod cause;
pub(crate) mod error;
pub(crate) mod found;
mod input;
pub(crate) mod lex;
mod message;
pub(crate) mod nesting;
pub(crate) mod options;
pub(crate) mod piece;
pub(crate) mod probe;
pub(crate) mod reader;
mod standard;
pub(crate) mod target;
pub(crate) mod token;
pub(crate) mod typed;

pub use self::error::ParseError;
pub use self::lex::{Lex, Tokens};
pub use self::token::{Bookmark, Partial};
pub use self::typed::{Parse, ParseMatches, pattern_of};
