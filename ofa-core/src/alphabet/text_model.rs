//! A guess at how often bytes occur in input that has not been seen. It steers choices of speed
//! only, and the runtime corrects the ones that matter.

use crate::alphabet::Alphabet;
use crate::base::byte_set::ByteSet;
use crate::syntax::{Expr, Sets};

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
        // Where digits are searched for, they are many.
        b'0'..=b'2' => 200,
        b'3'..=b'9' => 120,
        b',' => 80,
        b'-' | b'\'' | b'"' | b'_' | b'/' | b':' | b'(' | b')' => 40,
        b'\t' | b'\r' | b'=' | b';' | b'?' | b'!' => 20,
        b'!'..=b'~' => 8,
        _ => 1,
    }
}

/// A pattern that spells out so many letters, and repeats nearly all, shows how common they are.
const SAMPLE_LETTERS: u32 = 6;
const SAMPLE_PER_LONER: u32 = 6;
const SMALL_ALPHABET: u32 = 5;
/// No letter is taken to have more parts than this.
const COMMONEST: u64 = 3500;

const EVEN_SHARE: f64 = 0.25;

/// The share of the input that is spaces.
const SPACES: f64 = 0.16;

/// The guess for one pattern, whose input tends to resemble it.
pub struct TextModel {
    parts: [u16; 128],
    /// The bytes of the other scripts that it names.
    foreign: ByteSet,
}

/// The chance that a byte of any input is in `set`.
pub fn chance(set: ByteSet) -> f64 {
    TextModel::PLAIN.chance(set)
}

impl TextModel {
    const PLAIN: &Self = &{
        let (mut parts, mut byte) = ([0; 128], 0);
        while byte < 128 {
            parts[byte as usize] = parts_of(byte);
            byte += 1;
        }
        Self { parts, foreign: ByteSet::EMPTY }
    };

    pub fn new(exprs: &[&Expr], sets: &Sets) -> Self {
        let (mut model, mut counts) = (Self { ..*Self::PLAIN }, [0u32; 128]);
        let mut note = |part: &Expr| {
            let Expr::Set(set) = part else { return };
            let ascii = sets[*set].single_bytes();
            if ascii.is_empty() {
                model.foreign =
                    model.foreign.union(sets[*set].first_bytes()).union(ByteSet::CONTINUATION);
            } else if ascii.len() <= 2
                && let Some(letter) = ascii.iter().find(u8::is_ascii_alphabetic)
            {
                counts[usize::from(letter)] += 1;
            }
        };
        for expr in exprs {
            expr.walk(&mut note);
        }
        let (letters, loners): (u32, u32) =
            (counts.iter().sum(), counts.iter().map(|&count| u32::from(count == 1)).sum());
        if letters >= SAMPLE_LETTERS && letters >= SAMPLE_PER_LONER * loners {
            let kinds: u32 = counts.iter().map(|&count| count.min(1)).sum();
            // With few kinds of letters, even the rarest is common.
            let discount = u32::from(letters < 2 * kinds || kinds > SMALL_ALPHABET);
            for (parts, count) in model.parts.iter_mut().zip(counts) {
                let share = u64::from(count.saturating_sub(discount)) * 10_000 / u64::from(letters);
                *parts = (*parts).max(share.min(COMMONEST).try_into().unwrap_or(u16::MAX));
            }
        }
        model
    }

    /// Whether the pattern names characters outside ASCII.
    pub fn is_foreign(&self) -> bool {
        !self.foreign.is_empty()
    }

    /// The chance that a byte ends a run over `set`.
    pub fn exit_chance(&self, set: ByteSet) -> f64 {
        let exits = set.complement().intersection(ByteSet::ASCII);
        if !set.intersection(ByteSet::CONTINUATION.complement()).meets(self.foreign) {
            return self.chance(exits);
        }
        // Text in another script has half the spaces and punctuation, and few Latin letters.
        self.chance(exits.iter().filter(|byte| !byte.is_ascii_alphanumeric()).collect()) / 2.0
    }

    /// The chance that a byte of the input is in `set`.
    ///
    /// A set with no ASCII suggests input in that script, where a few lead bytes make up half of
    /// the text. Beside ASCII, other bytes most likely come from a Unicode class, and stay rare
    /// unless the pattern names their script.
    pub fn chance(&self, set: ByteSet) -> f64 {
        let ascii = set.intersection(ByteSet::ASCII);
        let mut parts = 0;
        for byte in ascii.iter() {
            parts += u32::from(self.parts[byte as usize]);
        }
        for byte in if ascii.is_empty() { set } else { set.intersection(self.foreign) }.iter() {
            parts += match byte {
                0xC2..=0xDF => 2500,
                0xE0..=0xEF => 600,
                // In Cyrillic and Greek, these end the capitals.
                0x90..=0xAF => 80,
                0x80..=0xBF => 220,
                _ => 10,
            };
        }
        (f64::from(parts) / 10_000.0).min(if set.contains(b' ') { 1.0 } else { 1.0 - SPACES })
    }
}

/// The chance of each symbol. A share is spread evenly, since input tends to resemble its pattern.
pub fn symbol_chances(alphabet: &Alphabet) -> Vec<f64> {
    let mut parts = vec![0u32; alphabet.end()];
    for (byte, &symbol) in (0..=u8::MAX).zip(&alphabet.bytes) {
        parts[symbol] += u32::from(parts_of(byte));
    }
    let total = f64::from(parts.iter().sum::<u32>());
    let even = 1.0 / f64::from(crate::base::ids::to_u32(parts.len()));
    parts
        .into_iter()
        .map(|parts| (1.0 - EVEN_SHARE) * f64::from(parts) / total + EVEN_SHARE * even)
        .collect()
}
