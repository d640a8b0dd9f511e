//! What `Parse` and `Lex` for bytes need to know of their input. `parse::input` has the same names for text.

pub use super::api::public::Regex;
pub(super) use super::haystack::{Haystack, for_text};
use crate::parse::error::Unexpected;

/// What an error reports as found at the start of `rest`, and the length of the character there.
pub fn first_of(rest: &[u8]) -> (Unexpected, usize) {
    match rest.first() {
        None => (Unexpected::End, 0),
        Some(&byte) if byte.is_ascii() => (Unexpected::Char(byte.into()), 1),
        Some(&byte) => (Unexpected::Byte(byte), ofa_runtime::base::utf8::boundary_from(rest, 1)),
    }
}
