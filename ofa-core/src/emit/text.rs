//! Values as Rust source.

use std::fmt::Display;

const HEX: &[u8; 16] = b"0123456789abcdef";

/// A table as one token, however long it is.
pub fn bytes(bytes: &[u8]) -> String {
    let mut text = Vec::with_capacity(4 * bytes.len() + 3);
    text.extend_from_slice(b"b\"");
    for &byte in bytes {
        match byte {
            0 => text.extend_from_slice(b"\\0"),
            b' '..=b'~' if byte != b'"' && byte != b'\\' => text.push(byte),
            _ => text.extend_from_slice(&[
                b'\\',
                b'x',
                HEX[byte as usize >> 4],
                HEX[byte as usize & 15],
            ]),
        }
    }
    text.push(b'"');
    String::from_utf8(text).expect("escapes are ASCII")
}

pub fn words(words: &[u32]) -> String {
    let mut flat = Vec::with_capacity(4 * words.len());
    for word in words {
        flat.extend_from_slice(&word.to_le_bytes());
    }
    format!("Words({})", bytes(&flat))
}

pub fn long_words(words: &[u64]) -> String {
    bytes(&words.iter().flat_map(|word| word.to_le_bytes()).collect::<Vec<_>>())
}

/// Small numbers, a byte each.
pub fn small(values: &[usize]) -> String {
    bytes(&values.iter().map(|value| value.to_le_bytes()[0]).collect::<Vec<_>>())
}

pub fn byte(byte: u8) -> String {
    format!("b'{}'", byte.escape_ascii())
}

pub fn string(text: &str) -> String {
    format!("{text:?}")
}

/// A length, which may stand for no bound on a target of any width.
pub fn bound(value: usize) -> String {
    if value == usize::MAX { "!0".to_owned() } else { value.to_string() }
}

pub fn optional(value: Option<impl Display>) -> String {
    value.map_or_else(|| "None".to_owned(), |value| format!("Some({value})"))
}

pub fn list(values: impl IntoIterator<Item = impl Display>, separator: &str) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(separator)
}
