//! The steps of direct code over literals and assertions.

use core::iter::Rev;
use core::ops::Range;

use ofa_common::text::Truth;

use crate::base::chars::CharTable;
use crate::base::{look, work};

/// The input from `at` on.
#[inline]
#[must_use]
pub fn rest(bytes: &[u8], at: usize) -> &[u8] {
    if at <= bytes.len() { &bytes[at..] } else { &[] }
}

/// The position, unless it is past the end of the input.
#[inline]
#[must_use]
pub fn within(bytes: &[u8], at: usize) -> Option<usize> {
    if at <= bytes.len() { Some(at) } else { None }
}

/// Moves `at` over `text`, if that stands there.
#[inline]
pub fn literal<const LEN: usize>(bytes: &[u8], at: &mut usize, text: &[u8; LEN]) -> bool {
    work::touch(1);
    // The new position must not depend on the comparison, or the next step would have to wait for it.
    if bytes.len() - *at < LEN || rest(bytes, *at).first_chunk() != Some(text) {
        return false;
    }
    *at += LEN;
    true
}

/// [`literal`] for up to 8 bytes of ASCII, whose lowercase letters stand for their capitals too.
#[inline]
pub fn caseless<const LEN: usize>(bytes: &[u8], at: &mut usize, text: &[u8; LEN]) -> bool {
    work::touch(1);
    let Some(window) = rest(bytes, *at).first_chunk::<LEN>() else { return false };
    if as_u64(window) | case_bits(as_u64(text)) != as_u64(text) {
        return false;
    }
    *at += LEN;
    true
}

/// [`caseless`] with Unicode's case folding, in which `k` stands for the Kelvin sign too, and `s` for `ſ`.
#[inline]
pub fn caseless_or_wide<const LEN: usize>(bytes: &[u8], at: &mut usize, text: &[u8; LEN]) -> bool {
    if caseless(bytes, at, text) {
        return true;
    }
    let is_wide = |window: &[u8; LEN]| as_u64(window) & each_byte(0x80) != 0;
    if rest(bytes, *at).first_chunk().is_some_and(is_wide)
        && let Some(len) = wide_spelling_len(rest(bytes, *at), text)
    {
        *at += len;
        return true;
    }
    false
}

/// The length of `text` at the start of `input`, if it stands there in any case, with the Kelvin sign and
/// `ſ` allowed.
#[cold]
#[inline(never)]
fn wide_spelling_len(input: &[u8], text: &[u8]) -> Option<usize> {
    let after = text.iter().try_fold(input, |input, &letter| match (letter, input) {
        (b'k', [0xE2, 0x84, 0xAA, after @ ..]) | (b's', [0xC5, 0xBF, after @ ..]) => Some(after),
        (_, [byte, after @ ..]) if byte.to_ascii_lowercase() == letter => Some(after),
        _ => None,
    })?;
    Some(input.len() - after.len())
}

#[inline]
fn as_u64<const LEN: usize>(bytes: &[u8; LEN]) -> u64 {
    let mut word = [0; 8];
    word[..LEN].copy_from_slice(bytes);
    u64::from_le_bytes(word)
}

#[inline]
const fn each_byte(byte: u8) -> u64 {
    u64::from_le_bytes([byte; 8])
}

/// For each lowercase letter among eight bytes of ASCII, the bit that its capital lacks. `text` is a
/// constant, so this folds to one too.
#[inline]
fn case_bits(text: u64) -> u64 {
    // Each sum carries into the top bit of the bytes that are past its bound.
    let from_a = text + each_byte(0x80 - b'a');
    let after_z = text + each_byte(0x7F - b'z');
    (from_a & !after_z & each_byte(0x80)) >> 2
}

/// Whether an assertion such as `\b` holds.
#[inline]
#[must_use]
pub fn holds(truth: u64, common: &CharTable, bytes: &[u8], at: usize) -> bool {
    work::touch(1);
    look::holds(Truth(truth), common, bytes, at)
}

/// The starts of a look-behind's body that has from `min` to `max` bytes and ends at `at`, the nearest first.
#[inline]
pub fn behind(at: usize, min: usize, max: usize) -> Rev<Range<usize>> {
    (at.saturating_sub(max)..(at + 1).saturating_sub(min)).rev()
}
