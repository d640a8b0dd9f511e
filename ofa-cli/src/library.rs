//! The files of `--fragments` or `--grok`.

use std::path::PathBuf;
use std::sync::Arc;

use ofa_core::{Error, LibraryKind};

use crate::failure::Failure;
use crate::input;

/// Definitions of fragments. The compiler gets the files as one text.
pub struct Library {
    kind: LibraryKind,
    files: Vec<File>,
}

struct File {
    name: String,
    /// The contents and a line end, which keeps the last line apart from the next file.
    text: String,
}

impl Library {
    pub fn read(kind: LibraryKind, paths: &[PathBuf]) -> Result<Self, Failure> {
        let mut files = Vec::new();
        for path in paths {
            files.push(File { name: input::name(path), text: input::text(path)? + "\n" });
        }
        Ok(Self { kind, files })
    }

    /// The library for the compiler, or `None` if no file was given.
    pub fn definitions(&self) -> Option<Arc<ofa_core::Library>> {
        let text = self.files.iter().map(|file| file.text.as_str()).collect();
        (!self.files.is_empty()).then(|| Arc::new(ofa_core::Library::new(self.kind, text)))
    }

    /// The error's message, with the file and the line of a fragment that is at fault.
    pub fn describe(&self, error: &Error) -> String {
        let Some(mut offset) = error.library_offset() else { return error.to_string() };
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
