//! The files of `--fragments` or `--grok`.

use std::path::PathBuf;
use std::sync::Arc;

use ofa_core::inspect::printable;
use ofa_core::{Error, Haystack, LibraryKind};

use crate::failure::Failure;
use crate::input;

pub struct Library {
    kind: LibraryKind,
    files: Vec<File>,
}

struct File {
    name: String,
    text: String,
}

impl Library {
    pub fn read(kind: LibraryKind, files: &[PathBuf]) -> Result<Self, Failure> {
        let read = |file: &PathBuf| {
            let text =
                String::from_utf8_lossy(&input::read(Some(file), Haystack::Text)?).into_owned();
            Ok(File { name: printable(file.to_string_lossy().chars()), text: text + "\n" })
        };
        Ok(Self { kind, files: files.iter().map(read).collect::<Result<_, Failure>>()? })
    }

    pub fn definitions(&self) -> Option<Arc<ofa_core::Library>> {
        let text = self.files.iter().map(|file| file.text.as_str()).collect();
        (!self.files.is_empty()).then(|| Arc::new(ofa_core::Library::new(self.kind, text)))
    }

    /// The message, with the file and the line of a fragment that is at fault.
    pub fn describe(&self, error: &Error) -> String {
        let mut offset = error.library_offset().unwrap_or(usize::MAX);
        for File { name, text } in &self.files {
            if offset < text.len() {
                let (line, column) = ofa_core::line_and_column(text, offset);
                return format!("{error}, at {name}:{line}:{column}");
            }
            offset -= text.len();
        }
        error.to_string()
    }
}
