//! Reads a file or standard input: the text to trace, the members of a set, or a library.
//!
//! Text is UTF-8, or UTF-16 with a byte-order mark. The mark is dropped and CRLF or CR becomes LF, each with
//! a note, since offsets then differ from the file's. Bytes are taken as they are.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8};
use ofa_core::inspect::printable;

use crate::failure::Failure;
use crate::terminal::note;

/// The most bytes that are read. The input is held in memory, and may be a pipe that never ends.
const LARGEST: u64 = 1 << 30;

/// The path that stands for standard input.
pub const STANDARD_INPUT: &str = "-";

/// Reads and decodes a text.
pub fn text(path: &Path) -> Result<String, Failure> {
    let bytes = read(path)?;
    let (text, encoding, is_damaged) = UTF_8.decode(&bytes);
    let encoding = encoding.name();
    if is_damaged {
        let undamaged = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let line = undamaged.split('\n').count();
        let cause = format!(
            "it is not valid {encoding}; the first damaged character is on line {line}\n\
             help: convert it to UTF-8, as with `iconv`. `trace --bytes` takes any file as it is"
        );
        return Err(unreadable(path, cause));
    }
    if Encoding::for_bom(&bytes).is_some() {
        note(&format!(
            "the input has a {encoding} byte-order mark; offsets are in UTF-8, without it"
        ));
    }
    if text.contains('\r') {
        note("CRLF and CR line endings are read as LF; --bytes keeps them");
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

/// Reads bytes, with a note for each thing that [`text`] would have converted.
pub fn bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = read(path)?;
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        let encoding = encoding.name();
        note(&format!(
            "the input has a {encoding} byte-order mark, and --bytes searches it as it is"
        ));
    }
    if bytes.windows(2).any(|pair| pair == b"\r\n") {
        note("the input has CRLF line endings, and --bytes keeps them");
    }
    Ok(bytes)
}

/// The path as messages show it, with control characters escaped.
pub fn name(path: &Path) -> String {
    printable(path.to_string_lossy().chars())
}

fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let source: Box<dyn Read> = if path == Path::new(STANDARD_INPUT) {
        Box::new(io::stdin())
    } else {
        Box::new(File::open(path).map_err(|error| unreadable(path, error))?)
    };
    let mut bytes = Vec::new();
    source.take(LARGEST + 1).read_to_end(&mut bytes).map_err(|error| unreadable(path, error))?;
    if bytes.len() as u64 > LARGEST {
        let cause = "it is over 1 GiB\nhelp: trace a part, as from `head -n 100000`";
        return Err(unreadable(path, cause));
    }
    Ok(bytes)
}

fn unreadable(path: &Path, cause: impl fmt::Display) -> Failure {
    let name = if path == Path::new(STANDARD_INPUT) {
        "standard input".to_owned()
    } else {
        format!("`{}`", name(path))
    };
    Failure::Input { name, cause: cause.to_string() }
}
