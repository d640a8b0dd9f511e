//! What the traits for text need to know of their input.

use super::error::Unexpected;
pub use crate::Regex;
pub(super) use crate::text::haystack::{Haystack, for_text};

/// What stands at the start of `rest`, and its length.
#[inline]
pub fn first_of(rest: &str) -> (Unexpected, usize) {
    rest.chars().next().map_or((Unexpected::End, 0), |c| (Unexpected::Char(c), c.len_utf8()))
}
