#![cfg_attr(any(doc, doctest), doc = include_str!(concat!(env!("OUT_DIR"), "/README.md")))]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod bytes;
#[cfg(feature = "alloc")]
mod escape;
mod macros;
#[cfg(feature = "derive")]
mod parse;
mod pattern;
mod tags;
#[cfg(feature = "alloc")]
mod template;
mod text;

/// The manual. Only the docs have this module.
#[cfg(any(doc, doctest))]
pub mod manual {
    include!(concat!(env!("OUT_DIR"), "/manual.rs"));
}

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;

#[cfg(feature = "derive")]
pub use ofa_macros::{Lex, Parse};

#[cfg(feature = "alloc")]
pub use crate::escape::escape;
#[cfg(feature = "derive")]
pub use crate::parse::{
    Bookmark, Lex, Parse, ParseError, ParseMatches, Partial, Tokens, pattern_of,
};
pub use crate::pattern::{Groups, Pattern};
pub use crate::text::api::public::*;
