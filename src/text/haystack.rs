//! What the API needs to know of `str`.

pub type Haystack = str;
#[cfg(feature = "alloc")]
pub type Owned = alloc::string::String;

/// Where a haystack begins in its input. Text is never a part of a stream.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Origin {}

impl Origin {
    #[inline]
    #[expect(clippy::unused_self, reason = "bytes have one that counts")]
    pub fn position(self, at: usize) -> usize {
        at
    }
}

/// The name of the matched text in `Debug` output.
pub const HAYSTACK_NAME: &str = "string";

/// Picks the docs that are written for `&str`.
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
