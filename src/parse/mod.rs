//! Parses text into the user's types.

mod cause;
pub(crate) mod error;
pub(crate) mod found;
mod input;
pub(crate) mod lex;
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
