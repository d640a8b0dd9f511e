//! The input of the parsers.

use crate::base::library::Library;
use crate::base::options::{Haystack, Settings};

/// A pattern, and all else that gives it its meaning.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub pattern: &'a str,
    pub library: Option<&'a Library>,
    pub haystack: Haystack,
}

impl<'a> Source<'a> {
    pub fn new(pattern: &'a str, haystack: Haystack, settings: &'a Settings) -> Self {
        Self { pattern, library: settings.library.as_deref(), haystack }
    }
}
