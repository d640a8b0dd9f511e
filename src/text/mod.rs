//! The API for `&str`, which the crate root exports.

mod haystack;

/// Keeps an example that is written for `&str`.
macro_rules! for_text {
    ($doc:literal) => {
        $doc
    };
}

#[path = "../api/mod.rs"]
pub(crate) mod api;

impl<'h> api::public::Match<'h> {
    /// The matched text.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'h str {
        self.get()
    }
}
