//! A guess at how often bytes occur in input that has not been seen. It steers choices of speed
//! only, and the runtime corrects the ones that matter.

use crate::alphabet::Alphabet;
use crate::byte_set::ByteSet;

/// The letters `a` to `z`, in parts per ten thousand of prose, code and logs.
const LETTERS: [u16; 26] = [
    520, 100, 200, 270, 800, 140, 130, 330, 460, 12, 55, 270, 170, 450, 490, 140, 8, 400, 420, 590,
    190, 70, 130, 18, 130, 8,
];

const fn parts_of(byte: u8) -> u16 {
    match byte {
        b'a'..=b'z' => LETTERS[(byte - b'a') as usize],
        b'A'..=b'Z' => 4 + LETTERS[(byte - b'A') as usize] / 20,
        b' ' => 1400,
        b'\n' | b'.' => 180,
        b',' | b'0' | b'1' | b'2' => 80,
        b'3'..=b'9' | b'-' | b'\'' | b'"' | b'_' | b'/' | b':' | b'(' | b')' => 40,
        b'\t' | b'\r' | b'=' | b';' | b'?' | b'!' => 20,
        b'!'..=b'~' => 8,
        _ => 1,
    }
}

/// The chance that a byte of the input is in `set`.
///
/// A set with no ASCII suggests input in that script, where a few lead bytes make up half of
/// the text. Beside ASCII, other bytes most likely come from a Unicode class, and stay rare.
pub fn chance(set: ByteSet) -> f64 {
    let ascii = set.intersection(ByteSet::ASCII);
    let mut parts = 0;
    if ascii.is_empty() {
        for byte in set.iter() {
            parts += match byte {
                0xC2..=0xDF => 2500,
                0xE0..=0xEF => 600,
                // In Cyrillic and Greek, these end the capitals.
                0x90..=0xAF => 80,
                0x80..=0xBF => 220,
                _ => 10,
            };
        }
    } else {
        for byte in ascii.iter() {
            parts += u32::from(parts_of(byte));
        }
    }
    (f64::from(parts) / 10_000.0).min(1.0)
}

/// The chance of each symbol. Half is spread evenly, since input tends to resemble its pattern.
pub fn symbol_chances(alphabet: &Alphabet) -> Vec<f64> {
    let mut parts = vec![0u32; alphabet.end()];
    for (byte, &symbol) in (0..=u8::MAX).zip(&alphabet.bytes) {
        parts[symbol] += u32::from(parts_of(byte));
    }
    let total = f64::from(parts.iter().sum::<u32>());
    let even = 1.0 / f64::from(crate::ids::word(parts.len()));
    parts.into_iter().map(|parts| f64::midpoint(f64::from(parts) / total, even)).collect()
}
