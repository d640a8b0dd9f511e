//! What is given to be parsed.

use crate::base::fragments::Fragments;
use crate::base::options::{Haystack, Settings};

/// A pattern, and all else that gives it its meaning.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub pattern: &'a str,
    pub fragments: Option<&'a Fragments>,
    pub haystack: Haystack,
}

impl<'a> Source<'a> {
    pub fn new(pattern: &'a str, haystack: Haystack, settings: &'a Settings) -> Self {
        Self { pattern, fragments: settings.fragments.as_deref(), haystack }
    }

    #[cfg(test)]
    pub fn plain(pattern: &'a str, haystack: Haystack) -> Self {
        Self { pattern, fragments: None, haystack }
    }
}
