//! Regexes and sets that search `&[u8]`, and streams of bytes.
//!
//! The API is that of the crate root, whose examples apply here too. As in `regex::bytes`, Unicode is on by
//! default, and `(?-u)` lets a pattern match any byte.
//!
//! ```
//! static MAGIC: &ofa::bytes::Regex = ofa::bytes::ofa!(r"(?-u)\x7FELF");
//!
//! assert_eq!(MAGIC.find(b"\xFF\x7FELF").unwrap().range(), 1..5);
//! ```

mod haystack;
#[cfg(feature = "derive")]
mod input;
#[cfg(feature = "std")]
mod io;
#[cfg(feature = "derive")]
#[expect(clippy::duplicate_mod, reason = "one source serves both kinds of input")]
#[path = "../parse/lex.rs"]
pub(crate) mod lex;
#[cfg(feature = "alloc")]
mod match_buffer;
#[cfg(feature = "alloc")]
mod match_stream;
#[cfg(feature = "derive")]
#[expect(clippy::duplicate_mod, reason = "one source serves both kinds of input")]
#[path = "../parse/typed.rs"]
pub(crate) mod parse;
#[cfg(feature = "derive")]
pub(crate) mod reader;
mod seam;
mod stream;
#[cfg(feature = "alloc")]
mod stream_error;

pub use self::api::public::*;
#[cfg(feature = "alloc")]
use self::haystack::{Haystack, Owned, as_bytes};
#[cfg(feature = "std")]
pub use self::io::{MatchReader, SetMatchReader};
#[cfg(feature = "derive")]
pub use self::lex::{Lex, Tokens};
#[cfg(feature = "alloc")]
pub use self::match_buffer::Piece;
#[cfg(feature = "alloc")]
pub use self::match_stream::{MatchStream, SetMatchStream};
#[cfg(feature = "derive")]
pub use self::parse::{Parse, ParseMatches, pattern_of};
pub use self::stream::{SetStream, Stream};
#[cfg(feature = "alloc")]
pub use self::stream_error::{FeedError, LimitError};
#[doc(inline)]
pub use crate::__ofa_bytes as ofa;
#[doc(inline)]
pub use crate::__ofa_bytes_is_match as is_match;
#[doc(inline)]
pub use crate::__ofa_bytes_regex as regex;
#[doc(inline)]
pub use crate::__ofa_bytes_set as set;
#[cfg(feature = "derive")]
pub use ofa_macros::{LexBytes as Lex, ParseBytes as Parse};

#[expect(clippy::duplicate_mod, reason = "one source serves both kinds of haystack")]
#[path = "../api/mod.rs"]
pub(crate) mod api;

impl<'h> Match<'h> {
    /// The matched bytes.
    #[inline]
    #[must_use]
    pub fn as_bytes(&self) -> &'h [u8] {
        self.get()
    }
}

// A byte string literal is an array, so arrays are templates too.
#[cfg(feature = "alloc")]
api::replace::template_replacers!([const N: usize] [u8; N], [const N: usize] &[u8; N]);
#[cfg(feature = "alloc")]
api::set_replace::set_replacers!([const N: usize] [u8; N], [const N: usize] &[u8; N]);
