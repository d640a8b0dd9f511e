//! What the trait `Parse` for bytes needs to know of its input.

pub use super::api::public::Regex;
pub(super) use super::haystack::{Haystack, as_bytes, for_text};
use crate::parse::error::ParseError;
use crate::parse::found::Piece;

#[cold]
pub fn mismatch(
    target: &'static str,
    regex: &Regex,
    Piece { text, offset }: Piece<'_, [u8]>,
) -> ParseError {
    let at = regex.program().stall(text);
    ParseError::mismatch_of_bytes(target, offset + at, text.get(at).copied())
}
