//! The API for `&str`, which the crate root exports.

type Haystack = str;
#[cfg(feature = "alloc")]
type Owned = alloc::string::String;

/// The name of the matched text in `Debug` output.
const HAYSTACK_NAME: &str = "string";

/// Keeps an example that is written for `&str`.
macro_rules! for_text {
    ($doc:literal) => {
        $doc
    };
}

#[path = "api/mod.rs"]
pub(crate) mod api;

fn as_bytes(haystack: &str) -> &[u8] {
    haystack.as_bytes()
}

#[cfg(feature = "alloc")]
fn append(owned: &mut Owned, more: &str) {
    owned.push_str(more);
}

fn debug(haystack: &str) -> impl core::fmt::Debug {
    haystack
}

impl<'h> api::public::Match<'h> {
    /// The matched text.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.get()
    }
}
