//! What `Parse` and `Lex` for text need to know of their input. `bytes::input` has the same names for bytes.

use super::error::Unexpected;
pub use crate::Regex;
pub(super) use crate::text::haystack::{Haystack, for_text};

/// What an error reports as found at the start of `rest`, and the length of the character there.
#[inline]
pub fn first_of(rest: &str) -> (Unexpected, usize) {
    rest.chars().next().map_or((Unexpected::End, 0), |c| (Unexpected::Char(c), c.len_utf8()))
}
