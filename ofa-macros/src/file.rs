//! Reads the file that an `include_str!` names.

use std::fs;
use std::io;
use std::path::{self, Path, PathBuf};

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::error::{Error, Result};

/// A file that a pattern includes.
#[derive(Clone)]
pub struct File {
    /// The path, as rustc would print it.
    pub path: PathBuf,
    /// The span of the path's token.
    pub span: Span,
    /// The contents, which are the same however the file was saved: see [`normalized`].
    pub text: String,
}

impl File {
    /// Reads the file whose path is `written` at `span`. `others` are the spans of all the pattern's tokens.
    ///
    /// rustc resolves a relative path from the file of the outermost macro call. It does not tell a
    /// procedural macro where that is, so the tokens that the caller passed in are the only trace of it. The
    /// path is thus tried first beside the source file in which it is written, and then beside those of the
    /// `others`. If several of these files exist, their contents have to agree.
    pub fn read(written: &str, span: Span, others: &[Span]) -> Result<Self> {
        let beside = |span: &Span| Some(span.unwrap().local_file()?.parent()?.join(written));
        let own =
            if Path::new(written).is_absolute() { Some(written.into()) } else { beside(&span) };
        let candidates = own.iter().cloned().chain(others.iter().filter_map(beside));
        let mut existing = candidates.filter(|path| path.exists());
        let Some(path) = existing.next().or_else(|| own.clone()) else {
            // In rust-analyzer no span has a file, so the error has to wait for a real build.
            let message = "this code is in no file that the path could be relative to; write \
                           `concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/path\")`";
            return Err(Error::new(span, message).at_build());
        };
        let read = |path: &Path| match read_text(path) {
            Ok(text) => Ok(normalized(&text)),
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

    /// The place of an offset in the text, as `path:line:column`. Columns count characters from 1, as rustc's
    /// do.
    pub fn place(&self, offset: usize) -> String {
        let (line, column) = ofa_core::line_and_column(&self.text, offset);
        format!("{}:{line}:{column}", self.path.display())
    }
}

/// The text without what editors add: a byte-order mark, and line ends at its end. Other line ends become
/// `\n`.
fn normalized(text: &str) -> String {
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
