//! The option `fragments`.

use std::rc::Rc;
use std::sync::Arc;

use ofa_core::Fragments;

use crate::entry::Entry;
use crate::error::{Error, Result};
use crate::pattern::Pattern;

/// The definitions as they were written and as the compiler takes them, if any are given.
#[derive(Clone, Default)]
pub struct Library(Option<(Rc<Pattern>, Arc<Fragments>)>);

impl Library {
    /// The same with more definitions, which replace those of the same names.
    pub fn with(&self, entry: &Entry) -> Result<Self> {
        let source = Pattern::definitions(self.source().cloned(), entry)?;
        let fragments = Arc::new(Fragments::new(source.text.clone()));
        Ok(Self(Some((Rc::new(source), fragments))))
    }

    pub fn source(&self) -> Option<&Pattern> {
        self.0.as_ref().map(|it| &*it.0)
    }

    pub fn fragments(&self) -> Option<Arc<Fragments>> {
        self.0.as_ref().map(|it| Arc::clone(&it.1))
    }

    /// Places the compiler's error about the pattern that is at `start` in its text.
    pub fn blame(&self, (pattern, start): (&Pattern, usize), error: &ofa_core::Error) -> Error {
        let message = match self.source().zip(error.fragment_offset()) {
            Some((library, offset)) => format!("{error}, {}", library.place(offset)),
            None => error.to_string(),
        };
        pattern.blame(start, error.offset(), &message)
    }
}
