//! What the trait for text needs to know of its input.

use super::error::ParseError;
use super::found::Piece;
pub use crate::Regex;
pub(super) use crate::text::haystack::{Haystack, as_bytes, for_text};

#[cold]
pub fn mismatch(
    target: &'static str,
    regex: &Regex,
    Piece { text, offset }: Piece<'_>,
) -> ParseError {
    let stall = regex.program().stall(text.as_bytes());
    // The caller can slice the text only at the start of a character.
    let at = (0..=stall).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    ParseError::mismatch(target, offset + at, text[at..].chars().next())
}
