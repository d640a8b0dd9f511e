//! What the shared `api` needs to know of `str`. `bytes::haystack` has the same names for `[u8]`.

pub type Haystack = str;
/// The growable form of a haystack.
#[cfg(feature = "alloc")]
pub type Owned = alloc::string::String;

/// Where a haystack begins in its stream. Text is never part of a stream, so this takes no space.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Origin {}

impl Origin {
    /// The offset that users see for the offset `at` in the haystack.
    #[inline]
    #[expect(clippy::unused_self, reason = "the `Origin` for bytes has an offset")]
    pub fn position(self, at: usize) -> usize {
        at
    }
}

/// The name of the matched text in `Debug` output.
pub const HAYSTACK_NAME: &str = "string";

/// Picks the docs for `&str` from `for_text!("for text" else "for bytes")`.
macro_rules! for_text {
    ($text:literal $(else $bytes:literal)?) => {
        $text
    };
}
pub(crate) use for_text;

pub fn as_bytes(haystack: &str) -> &[u8] {
    haystack.as_bytes()
}

#[cfg(feature = "alloc")]
pub fn append(owned: &mut Owned, more: &str) {
    owned.push_str(more);
}

pub fn debug(haystack: &str) -> impl core::fmt::Debug {
    haystack
}
