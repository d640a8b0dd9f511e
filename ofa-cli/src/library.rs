//! The files of `--fragments`.

use std::path::PathBuf;
use std::sync::Arc;

use ofa_core::inspect::printable;
use ofa_core::{Error, Fragments, Haystack};

use crate::failure::Failure;
use crate::input;

/// Each file's name and text.
pub struct Library(Vec<(String, String)>);

impl Library {
    pub fn read(files: &[PathBuf]) -> Result<Self, Failure> {
        let read = |file: &PathBuf| {
            let text =
                String::from_utf8_lossy(&input::read(Some(file), Haystack::Text)?).into_owned();
            Ok((printable(file.to_string_lossy().chars()), text + "\n"))
        };
        files.iter().map(read).collect::<Result<_, _>>().map(Self)
    }

    pub fn fragments(&self) -> Option<Arc<Fragments>> {
        let text = self.0.iter().map(|(_, text)| text.as_str()).collect();
        (!self.0.is_empty()).then(|| Arc::new(Fragments::new(text)))
    }

    /// The message, with the file and the line of a fragment that is at fault.
    pub fn describe(&self, error: &Error) -> String {
        let mut offset = error.fragment_offset().unwrap_or(usize::MAX);
        for (name, text) in &self.0 {
            if offset < text.len() {
                let (line, column) = ofa_core::line_and_column(text, offset);
                return format!("{error}, at {name}:{line}:{column}");
            }
            offset -= text.len();
        }
        error.to_string()
    }
}
