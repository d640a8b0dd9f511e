//! What the trait `Parse` for bytes needs to know of its input.

pub use super::api::public::Regex;
pub use super::haystack::{Haystack, as_bytes};
use crate::parse::error::ParseError;
use crate::parse::found::Piece;

/// Picks the docs for this input.
macro_rules! for_input {
    (text: $text:literal, bytes: $bytes:literal) => {
        $bytes
    };
}
pub(super) use for_input;

#[cold]
pub fn mismatch(
    target: &'static str,
    regex: &Regex,
    Piece { text, offset }: Piece<'_, [u8]>,
) -> ParseError {
    let at = regex.program().stall(text);
    ParseError::mismatch_of_bytes(target, offset + at, text.get(at).copied())
}
