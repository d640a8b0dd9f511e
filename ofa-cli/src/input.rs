//! Reads the text to trace, as people save it.
//!
//! What a file marks is undone, with a note, since offsets then differ from the file's. What
//! would have to be guessed is refused. Bytes are taken as they are.

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use ofa_core::Haystack;
use ofa_core::inspect::printable;

use crate::failure::Failure;
use crate::terminal::note;

/// The input is held in memory, and may be a pipe that never ends.
const LARGEST: usize = 1 << 30;

enum Unreadable {
    Io(io::Error),
    TooLarge,
    NotUtf8 { line: usize, byte: u8 },
    BrokenUtf16,
    UnmarkedUtf16,
    Utf32,
}

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
    Utf32,
}

/// The little-endian mark of UTF-32 begins with that of UTF-16, so it comes first.
const MARKS: [(&[u8], Encoding, &str); 5] = [
    (b"\xEF\xBB\xBF", Encoding::Utf8, "UTF-8"),
    (b"\xFF\xFE\0\0", Encoding::Utf32, "UTF-32"),
    (b"\0\0\xFE\xFF", Encoding::Utf32, "UTF-32"),
    (b"\xFF\xFE", Encoding::Utf16(u16::from_le_bytes), "UTF-16"),
    (b"\xFE\xFF", Encoding::Utf16(u16::from_be_bytes), "UTF-16"),
];

pub fn read(file: Option<&Path>, haystack: Haystack) -> Result<Vec<u8>, Failure> {
    let file = file.filter(|&path| path != Path::new("-"));
    let bytes = match file {
        Some(path) => File::open(path).map_err(Unreadable::Io).and_then(read_all),
        None => read_all(io::stdin()),
    };
    let input = match haystack {
        Haystack::Text => bytes.and_then(decode).map(|text| unix_lines(text).into_bytes()),
        Haystack::Bytes => bytes.inspect(|bytes| note_raw_text(bytes)),
    };
    input.map_err(|cause| {
        let quoted = |path: &Path| format!("`{}`", printable(path.to_string_lossy().chars()));
        Failure::Input {
            name: file.map_or("standard input".to_owned(), quoted),
            cause: Box::new(cause),
        }
    })
}

fn read_all(source: impl Read) -> Result<Vec<u8>, Unreadable> {
    let mut bytes = Vec::new();
    source.take(LARGEST as u64 + 1).read_to_end(&mut bytes).map_err(Unreadable::Io)?;
    if bytes.len() > LARGEST { Err(Unreadable::TooLarge) } else { Ok(bytes) }
}

fn mark(bytes: &[u8]) -> Option<(&'static [u8], Encoding, &'static str)> {
    MARKS.into_iter().find(|(mark, ..)| bytes.starts_with(mark))
}

fn decode(mut bytes: Vec<u8>) -> Result<String, Unreadable> {
    let Some((mark, encoding, name)) = mark(&bytes) else {
        return if looks_like_utf16(&bytes) { Err(Unreadable::UnmarkedUtf16) } else { utf8(bytes) };
    };
    bytes.drain(..mark.len());
    let text = match encoding {
        Encoding::Utf8 => utf8(bytes)?,
        Encoding::Utf16(unit) => utf16(&bytes, unit).ok_or(Unreadable::BrokenUtf16)?,
        Encoding::Utf32 => return Err(Unreadable::Utf32),
    };
    note(&format!("the input has a {name} byte-order mark; offsets are in UTF-8, without it"));
    Ok(text)
}

fn utf8(bytes: Vec<u8>) -> Result<String, Unreadable> {
    String::from_utf8(bytes).map_err(|error| {
        let (valid, rest) = error.as_bytes().split_at(error.utf8_error().valid_up_to());
        Unreadable::NotUtf8 { line: valid.split(|&byte| byte == b'\n').count(), byte: rest[0] }
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Option<String> {
    let (pairs, []) = bytes.as_chunks() else { return None };
    char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok).collect()
}

/// ASCII in UTF-16 is valid UTF-8, with a zero in every other place and none between.
fn looks_like_utf16(bytes: &[u8]) -> bool {
    let (pairs, []) = bytes.as_chunks::<2>() else { return false };
    let sample = &pairs[..pairs.len().min(512)];
    let zeros = [0, 1].map(|side| sample.iter().filter(|pair| pair[side] == 0).count());
    let (few, many) = (zeros[0].min(zeros[1]), zeros[0].max(zeros[1]));
    many >= 2 && 8 * few < many && 8 * many >= sample.len()
}

fn unix_lines(text: String) -> String {
    let (ending, name) = if text.contains("\r\n") {
        ("\r\n", "CRLF")
    } else if text.contains('\r') && !text.contains('\n') {
        ("\r", "CR")
    } else {
        return text;
    };
    note(&format!("{name} line endings are read as LF; --bytes keeps them"));
    text.replace(ending, "\n")
}

fn note_raw_text(bytes: &[u8]) {
    if let Some((_, _, name)) = mark(bytes) {
        note(&format!("the input has a {name} byte-order mark, and --bytes searches it as it is"));
    } else if looks_like_utf16(bytes) {
        note("the input looks like UTF-16, and --bytes searches it as it is");
    }
    if bytes.windows(2).any(|pair| pair == b"\r\n") {
        note("the input has CRLF line endings, and --bytes keeps them");
    }
}

impl fmt::Display for Unreadable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => return error.fmt(f),
            Self::TooLarge => {
                return write!(f, "it is over 1 GiB\nhelp: trace a part, as from `head -n 100000`");
            }
            Self::NotUtf8 { line, byte } => write!(
                f,
                "line {line} has the byte 0x{byte:02X}, which is not UTF-8 there; \
                 it may be Latin-1, another code page or binary"
            ),
            Self::BrokenUtf16 => write!(f, "it is marked as UTF-16, but is cut short or damaged"),
            Self::UnmarkedUtf16 => write!(f, "it looks like UTF-16 without a byte-order mark"),
            Self::Utf32 => write!(f, "it is UTF-32"),
        }?;
        write!(
            f,
            "\nhelp: convert it to UTF-8, as with `iconv`, or search it as it is with --bytes"
        )
    }
}
