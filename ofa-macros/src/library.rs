//! The option `fragments`.

use std::sync::Arc;

use ofa_core::Fragments;

use crate::entry::Entry;
use crate::error::{Error, Result};
use crate::pattern::Pattern;

/// The text of the definitions, if any are given.
#[derive(Clone, Default)]
pub struct Library(pub Option<Pattern>);

impl Library {
    /// The same with more definitions, which replace those of the same names.
    pub fn with(self, entry: &Entry) -> Result<Self> {
        Pattern::definitions(self.0, entry).map(|text| Self(Some(text)))
    }

    pub fn fragments(&self) -> Option<Arc<Fragments>> {
        self.0.as_ref().map(|it| Arc::new(Fragments::new(it.text.clone())))
    }

    /// Places the compiler's error about the pattern that is at `start` in its text.
    pub fn blame(&self, (pattern, start): (&Pattern, usize), error: &ofa_core::Error) -> Error {
        let message = match self.0.as_ref().zip(error.fragment_offset()) {
            Some((library, offset)) => format!("{error}, {}", library.place(offset)),
            None => error.to_string(),
        };
        pattern.blame(start, error.offset(), &message)
    }
}
