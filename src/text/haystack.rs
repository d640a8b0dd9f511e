//! What the API needs to know of `str`.

pub type Haystack = str;
#[cfg(feature = "alloc")]
pub type Owned = alloc::string::String;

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
