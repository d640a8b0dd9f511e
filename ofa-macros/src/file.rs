//! Reads the file that an `include_str!` names.

use std::fs;
use std::io;
use std::path::{self, Path, PathBuf};

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::error::{Error, Result};

#[derive(Clone)]
pub struct File {
    /// As rustc would print it.
    pub path: PathBuf,
    /// The path's token.
    pub span: Span,
    /// It is the same however the file was saved: see [`cleaned`].
    pub text: String,
}

impl File {
    /// A relative path starts at the folder of the source file in which it is written. If nothing is
    /// there, it starts at that of one of the pattern's `other` tokens. If both have such a file, they have to agree.
    ///
    /// rustc starts at the outermost macro call. It does not tell a procedural macro where that is,
    /// so the tokens that the caller passed in are the only trace of it.
    pub fn read(written: &str, span: Span, others: &[Span]) -> Result<Self> {
        let beside = |span: &Span| Some(span.unwrap().local_file()?.parent()?.join(written));
        let own =
            if Path::new(written).is_absolute() { Some(written.into()) } else { beside(&span) };
        let candidates = own.iter().cloned().chain(others.iter().filter_map(beside));
        let mut existing = candidates.filter(|path| path.exists());
        let Some(path) = existing.next().or_else(|| own.clone()) else {
            // In rust-analyzer that holds for all code, and is no mistake.
            let message = "this code is in no file that the path could be relative to; write \
                           `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/path\")`";
            return Err(Error::new(span, message).at_build());
        };
        let read = |path: &Path| match read_text(path) {
            Ok(text) => Ok(cleaned(&text)),
            Err(error) => {
                Err(Error::new(span, format!("cannot read `{}`: {error}", path.display())))
            }
        };
        let text = read(&path)?;
        for other in existing.filter(|other| *other != path) {
            if read(&other)? != text {
                let message = format!(
                    "this path could mean `{}` or `{}`\n\
                     help: write `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/path\")`",
                    path.display(),
                    other.display()
                );
                return Err(Error::new(span, message));
            }
        }
        Ok(Self { path, span, text })
    }

    /// An item that makes cargo build again when the file changes, and adds nothing to the binary.
    pub fn dependency(&self) -> TokenStream {
        let path = path::absolute(&self.path).unwrap_or_else(|_| self.path.clone());
        let path = path.to_string_lossy();
        quote!(
            const _: () = {
                let _ = ::core::include_bytes!(#path);
            };
        )
    }

    /// `path:line:column`, counting characters from 1 as rustc does.
    pub fn place(&self, offset: usize) -> String {
        let (line, column) = ofa_core::line_and_column(&self.text, offset);
        format!("{}:{line}:{column}", self.path.display())
    }
}

/// The text without what editors add: a byte-order mark and the last line ends. Other line ends become `\n`.
fn cleaned(text: &str) -> String {
    let text = text.trim_start_matches(ofa_core::BYTE_ORDER_MARK).trim_end_matches(['\r', '\n']);
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn read_text(path: &Path) -> io::Result<String> {
    // A pipe or a device might never end.
    if !fs::metadata(path)?.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    String::from_utf8(fs::read(path)?).map_err(|_| io::Error::other("it is not UTF-8"))
}
