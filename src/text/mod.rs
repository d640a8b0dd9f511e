//! The API for `&str`, which the crate root exports.

pub(crate) mod haystack;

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
