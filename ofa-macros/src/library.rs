//! The options `fragments` and `grok`, which give a *library*: named definitions that a pattern can refer to.

use std::rc::Rc;
use std::sync::Arc;

use ofa_core::LibraryKind;
use proc_macro2::Span;

use crate::entry::Entry;
use crate::error::{Error, Result};
use crate::pattern::Pattern;

/// The definitions of a macro call, if any are given.
#[derive(Clone, Default)]
pub struct Library(Option<Given>);

#[derive(Clone)]
struct Given {
    source: Rc<Pattern>,
    definitions: Arc<ofa_core::Library>,
}

impl Library {
    /// This library with the definitions of `entry` added, which replace earlier ones of the same names.
    /// `option` is the span of the option's name.
    pub fn with(&self, kind: LibraryKind, option: Span, entry: &Entry) -> Result<Self> {
        if self.definitions().is_some_and(|earlier| earlier.kind != kind) {
            let message = "`fragments` and `grok` each set the syntax of the whole pattern, so only one can be given\n\
                           help: join the definitions with `concat!`";
            return Err(Error::new(option, message));
        }
        let source = Pattern::definitions(self.source().cloned(), entry)?;
        let definitions = Arc::new(ofa_core::Library::new(kind, source.text.clone()));
        Ok(Self(Some(Given { source: Rc::new(source), definitions })))
    }

    /// The definitions as they were written.
    pub fn source(&self) -> Option<&Pattern> {
        self.0.as_ref().map(|given| &*given.source)
    }

    /// Whether the definitions are given as `grok`.
    #[cfg(feature = "derive")]
    pub fn is_grok(&self) -> bool {
        self.0.as_ref().is_some_and(|given| given.definitions.kind == LibraryKind::Grok)
    }

    /// The definitions as the compiler takes them.
    pub fn definitions(&self) -> Option<Arc<ofa_core::Library>> {
        self.0.as_ref().map(|given| Arc::clone(&given.definitions))
    }

    /// Gives the compiler's `error` its place. The pattern at fault begins at `start` in the text of
    /// `pattern`.
    ///
    /// If the fault lies in a definition, the message also says where that is written.
    pub fn locate_error(&self, pattern: &Pattern, start: usize, error: &ofa_core::Error) -> Error {
        let message = match self.source().zip(error.library_offset()) {
            Some((library, offset)) => format!("{error}, {}", library.place(offset)),
            None => error.to_string(),
        };
        pattern.locate_error(start, error.offset(), &message)
    }
}
