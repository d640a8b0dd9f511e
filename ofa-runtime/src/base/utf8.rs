//! Decodes UTF-8 that may be invalid, from any position.

/// Most bytes in a character.
pub(crate) const CHAR_BYTES: usize = 4;

#[inline]
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The code point and the length of the character that starts at `at`, if one does.
#[inline]
pub(crate) fn decode(bytes: &[u8], at: usize) -> Option<(u32, usize)> {
    // Two bytes are the commonest length: Greek, Cyrillic, Hebrew, Arabic and accented Latin.
    if let &[lead @ 0xC2..0xE0, second @ 0x80..0xC0, ..] = bytes.get(at..)? {
        return Some((u32::from(lead & 0x1F) << 6 | u32::from(second & 0x3F), 2));
    }
    let later = |offset: usize| {
        let byte = *bytes.get(at + offset)?;
        is_continuation(byte).then_some(u32::from(byte & 0x3F))
    };
    let lead = u32::from(*bytes.get(at)?);
    match lead {
        ..0x80 => Some((lead, 1)),
        0xE0..0xF0 => {
            let code = (lead & 0x0F) << 12 | later(1)? << 6 | later(2)?;
            matches!(code, 0x800..0xD800 | 0xE000..).then_some((code, 3))
        }
        0xF0..0xF5 => {
            let code = (lead & 0x07) << 18 | later(1)? << 12 | later(2)? << 6 | later(3)?;
            matches!(code, 0x1_0000..0x11_0000).then_some((code, 4))
        }
        _ => None,
    }
}

/// The start of the nearest byte at or up to three before `at` that is no continuation byte.
#[inline]
fn lead_of(bytes: &[u8], at: usize) -> Option<usize> {
    (at.saturating_sub(3)..=at).rfind(|&index| !is_continuation(bytes[index]))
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
pub(crate) fn locate(bytes: &[u8], at: usize) -> Option<Located> {
    let start = lead_of(bytes, at)?;
    let (code, len) = decode(bytes, start)?;
    Some(Located { code, start, end: start + len })
}

/// Whether `at` is after the first byte of a character and before its end.
#[inline]
pub(crate) fn is_inside_char(bytes: &[u8], at: usize) -> bool {
    bytes.get(at).is_some_and(|&byte| is_continuation(byte))
        && locate(bytes, at).is_some_and(|found| at < found.end)
}

/// The first position from `at` on that is not inside a character.
#[inline]
pub(crate) fn boundary_from(bytes: &[u8], at: usize) -> usize {
    #[inline(never)]
    fn past_char(bytes: &[u8], at: usize) -> usize {
        locate(bytes, at).map_or(at, |found| found.end.max(at))
    }
    if bytes.get(at).is_some_and(|&byte| is_continuation(byte)) { past_char(bytes, at) } else { at }
}

/// How many of these bytes start no character.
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
