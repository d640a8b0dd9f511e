//! Decides assertions such as `\b` from the bytes around a position.
//!
//! Each of the two neighbours is sorted into a [`Side`]. An assertion is a [`Truth`] table, with a bit for
//! each pair of sides.

use ofa_common::text::{Common, Side, Truth};

use super::chars::CharTable;
use super::utf8;

/// The side of each byte, where characters outside ASCII are not decoded.
static SIDES: [Side; 256] = {
    let mut sides = [Side::Other; 256];
    let mut byte = 0;
    while byte < 0x80 {
        sides[byte as usize] = Side::of_byte(byte);
        byte += 1;
    }
    sides
};

/// Whether an assertion holds at `at`. `common` is the table that tells word characters.
#[inline]
pub(crate) fn holds(Truth(truth): Truth, common: &CharTable, bytes: &[u8], at: usize) -> bool {
    let is_unicode = truth & Truth::UNICODE != 0;
    truth >> sides_of(is_unicode, common, bytes, at) & 1 != 0
}

/// All that any assertion can tell about a position, as a number below 64.
#[inline]
pub(crate) fn sides(common: &CharTable, bytes: &[u8], at: usize) -> usize {
    sides_of(true, common, bytes, at)
}

/// The index in a truth table of the pair of sides at `at`. Only with `is_unicode` are characters decoded.
#[inline]
fn sides_of(is_unicode: bool, common: &CharTable, bytes: &[u8], at: usize) -> usize {
    let before = match bytes.get(at.wrapping_sub(1)) {
        None => Side::Edge,
        Some(0x80..) if is_unicode => wide_before(common, bytes, at),
        Some(&byte) => SIDES[usize::from(byte)],
    };
    let after = match bytes.get(at) {
        None => Side::Edge,
        Some(0x80..) if is_unicode => wide_after(common, bytes, at),
        Some(&byte) => SIDES[usize::from(byte)],
    };
    Truth::bit(before, after).trailing_zeros() as usize
}

/// The side of the character outside ASCII before `at`. Like the regex crate, this looks back past stray
/// continuation bytes.
#[inline(never)]
fn wide_before(common: &CharTable, bytes: &[u8], at: usize) -> Side {
    utf8::locate(&bytes[..at], at - 1).map_or(Side::Invalid, |found| of_char(common, found.code))
}

/// The side of the character outside ASCII at `at`.
#[inline(never)]
fn wide_after(common: &CharTable, bytes: &[u8], at: usize) -> Side {
    utf8::decode(bytes, at).map_or(Side::Invalid, |(code, _)| of_char(common, code))
}

fn of_char(common: &CharTable, code: u32) -> Side {
    let is_word = match code {
        ..0x80 => SIDES[code as usize] == Side::AsciiWord,
        _ => Common::is_word(common.class(code)),
    };
    if is_word { Side::UnicodeWord } else { Side::Other }
}
