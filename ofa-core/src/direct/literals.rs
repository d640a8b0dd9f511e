//! Joins neighbouring characters into one comparison.

use super::code::{Caseless, Op};
use crate::base::byte_set::ByteSet;
use crate::syntax::Set;

/// A byte of a set with up to this many ranges is tested by a Rust pattern.
const PATTERN_RANGES: usize = 3;
/// Most bytes in one slice pattern.
const PATTERN_BYTES: usize = 16;
/// Most bytes in a caseless literal, which is compared as one machine word.
const WORD_BYTES: usize = 8;

/// The operation for one member of a set, unless that needs a class.
pub fn of(set: &Set) -> Option<Op> {
    let pattern = || fits_a_pattern(set).then(|| Op::Bytes(vec![set.single_bytes()]));
    only_member(set).map(Op::Literal).or_else(|| letter(set).map(Op::Caseless)).or_else(pattern)
}

/// One operation that does `first` and then `next`, if there is one. `first` is for one character.
pub fn joined(first: &Op, next: &Op) -> Option<Op> {
    if let (Op::Literal(first), Op::Literal(next)) = (first, next) {
        return Some(Op::Literal([&first[..], next].concat()));
    } else if let (Some(first), Some(next)) = (as_caseless(first), as_caseless(next)) {
        // `k` and `s` have to mean the same in both.
        let agrees = |it: &Caseless| it.is_wide || !it.text.iter().any(|byte| b"ks".contains(byte));
        let is_wide = first.is_wide || next.is_wide;
        let fits = next.text.len() < WORD_BYTES && (!is_wide || (agrees(&first) && agrees(&next)));
        return fits
            .then(|| Op::Caseless(Caseless { text: [first.text, next.text].concat(), is_wide }));
    }
    let first = match first {
        Op::Bytes(sets) => sets[0],
        Op::Literal(text) if text.len() == 1 => ByteSet::of(text[0]),
        _ => return None,
    };
    let Op::Bytes(next) = next else { return None };
    (next.len() < PATTERN_BYTES).then(|| Op::Bytes([&[first], &next[..]].concat()))
}

/// Whether a set is simple enough to be tested by a Rust pattern.
pub fn fits_a_pattern(set: &Set) -> bool {
    matches!(set, Set::Bytes(bytes) if (1..=PATTERN_RANGES).contains(&bytes.ranges().len()))
}

/// An operation as a caseless literal, if it is one or is ASCII text with no letters.
fn as_caseless(op: &Op) -> Option<Caseless> {
    match op {
        Op::Caseless(caseless) => Some(caseless.clone()),
        Op::Literal(text)
            if text.iter().all(|byte| byte.is_ascii() && !byte.is_ascii_alphabetic()) =>
        {
            Some(Caseless { text: text.clone(), is_wide: false })
        }
        _ => None,
    }
}

/// The letter of ASCII whose cases a set has, if it has nothing else.
fn letter(set: &Set) -> Option<Caseless> {
    let bytes = set.single_bytes();
    let small = bytes.iter().find(u8::is_ascii_lowercase)?;
    let is_wide = match (small, set.bounds()) {
        _ if bytes != ByteSet::of(small).union(ByteSet::of(small.to_ascii_uppercase())) => {
            return None;
        }
        (_, []) => false,
        // The Kelvin sign and `ſ` are the only characters outside ASCII that fold to a letter of it.
        (b'k', [0x212A, 0x212B]) | (b's', [0x17F, 0x180]) => true,
        _ => return None,
    };
    Some(Caseless { text: vec![small], is_wide })
}

/// The bytes of a set's member, if it has just one.
pub fn only_member(set: &Set) -> Option<Vec<u8>> {
    let bytes = set.single_bytes();
    match (bytes.len(), set.bounds()) {
        (1, []) => Some(bytes.iter().collect()),
        (0, &[code, end]) if end == code + 1 => {
            Some(char::from_u32(code)?.to_string().into_bytes())
        }
        _ => None,
    }
}
