//! Decodes UTF-8 that may be invalid, from any position.

/// The most bytes that a character has.
pub(crate) const CHAR_BYTES: usize = 4;

#[inline]
pub(crate) const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The code point and the length of the character that starts at `at`, if one does.
#[inline]
pub(crate) const fn decode(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    const fn append(code: u32, byte: u8) -> u32 {
        code << 6 | (byte & 0x3F) as u32
    }
    let Some((_, rest)) = bytes.split_at_checked(at) else { return None };
    match *rest {
        // Two bytes are the commonest length: Greek, Cyrillic, Hebrew, Arabic and accented Latin.
        [a @ 0xC2..0xE0, b @ 0x80..0xC0, ..] => Some((append(a as u32 & 0x1F, b), 2)),
        [a @ ..0x80, ..] => Some((a as u32, 1)),
        [a @ 0xE0..0xF0, b @ 0x80..0xC0, c @ 0x80..0xC0, ..] => {
            match append(append(a as u32 & 0x0F, b), c) {
                code @ (0x800..0xD800 | 0xE000..) => Some((code, 3)),
                _ => None,
            }
        }
        [a @ 0xF0..0xF5, b @ 0x80..0xC0, c @ 0x80..0xC0, d @ 0x80..0xC0, ..] => {
            match append(append(append(a as u32 & 0x07, b), c), d) {
                code @ 0x1_0000..0x11_0000 => Some((code, 4)),
                _ => None,
            }
        }
        _ => None,
    }
}

/// The position of the nearest byte that is no continuation byte, at `at` or up to three before it.
#[inline]
const fn lead_of(bytes: &[u8], at: usize) -> Option<usize> {
    let mut lead = at;
    while is_continuation(bytes[lead]) {
        if lead == 0 || at - lead == CHAR_BYTES - 1 {
            return None;
        }
        lead -= 1;
    }
    Some(lead)
}

/// A character, and where it lies.
#[derive(Clone, Copy)]
pub(crate) struct Located {
    pub code: u32,
    pub start: usize,
    pub end: usize,
}

/// The character that the byte at `at` belongs to or, if that is a stray continuation byte, the
/// one that it trails.
#[inline]
pub(crate) const fn locate(bytes: &[u8], at: usize) -> Option<Located> {
    let Some(start) = lead_of(bytes, at) else { return None };
    let Some((code, len)) = decode(bytes, start) else { return None };
    Some(Located { code, start, end: start + len })
}

/// Whether `at` is after the first byte of a character and before its end.
#[inline]
#[must_use]
pub fn is_inside_char(bytes: &[u8], at: usize) -> bool {
    bytes.get(at).is_some_and(|&byte| is_continuation(byte))
        && locate(bytes, at).is_some_and(|found| at < found.end)
}

/// The first position from `at` on that is not inside a character.
#[inline]
#[must_use]
pub fn boundary_from(bytes: &[u8], at: usize) -> usize {
    #[inline(never)]
    fn past_char(bytes: &[u8], at: usize) -> usize {
        locate(bytes, at).map_or(at, |found| found.end.max(at))
    }
    if bytes.get(at).is_some_and(|&byte| is_continuation(byte)) { past_char(bytes, at) } else { at }
}

/// How many of these bytes are continuation bytes.
#[inline]
pub(crate) fn continuations(bytes: &[u8]) -> usize {
    if bytes.is_ascii() { 0 } else { bytes.iter().filter(|&&byte| is_continuation(byte)).count() }
}

/// The end of the valid character that starts at `at`.
#[inline]
#[must_use]
pub fn char_end(bytes: &[u8], at: usize) -> usize {
    at + bytes.get(at).map_or(1, |lead| lead.leading_ones().max(1) as usize)
}

/// The length of `bytes` without a last character that more bytes may complete.
pub fn complete_len(bytes: &[u8]) -> usize {
    let lead = bytes.len().checked_sub(1).and_then(|last| lead_of(bytes, last));
    let is_cut = |&lead: &usize| {
        core::str::from_utf8(&bytes[lead..]).is_err_and(|error| error.error_len().is_none())
    };
    lead.filter(is_cut).unwrap_or(bytes.len())
}
