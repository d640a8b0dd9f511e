//! Turns a chunk of input into symbols ahead of time, for loops that cannot afford a branch to decode
//! UTF-8.

use core::array;
use core::ops::Range;

use ofa_common::text::DECODE;

use super::alphabet::Alphabet;
use super::equal::Equal;

/// The size of the largest translation, in blocks of 64 bytes. A bit mask has a word for each.
const WORDS: usize = 33;
/// The size of the largest translation.
pub(crate) const MOST_BYTES: usize = 64 * WORDS;

/// The bits that tell the first byte of a character of two bytes, `110xxxxx`, and of three, `1110xxxx`.
const TWO_BYTE_LEAD_MASK: u8 = 0xE0;
const THREE_BYTE_LEAD_MASK: u8 = 0xF0;

/// The map from bytes to symbols for input that has been translated: each byte is its own symbol.
pub(crate) const IDENTITY: &[u8; 256] = &{
    let mut symbols = [0; 256];
    let mut byte = u8::MAX;
    while byte > 0 {
        symbols[byte as usize] = byte;
        byte -= 1;
    }
    symbols
};

impl Alphabet {
    /// Whether the chunk has bytes whose symbols depend on their neighbours.
    pub(crate) fn needs_translation(&self, chunk: &[u8]) -> bool {
        self.chars.is_some() && !chunk.is_ascii()
    }

    /// Writes to `out` the symbol that a scan reads at each position of a chunk. `out` has room for whole
    /// blocks of 64 bytes, and for a character beyond the chunk.
    ///
    /// Each length of character has a loop of its own, so that no branch has to predict which comes next.
    #[inline(never)]
    pub(crate) fn translate(&self, bytes: &[u8], chunk: Range<usize>, out: &mut [u8]) {
        let at = chunk.start;
        let chunk = &bytes[chunk];
        for (symbol, &byte) in out.iter_mut().zip(chunk) {
            *symbol = self.symbols[usize::from(byte)];
        }
        let Some(chars) = &self.chars else { return };
        let undecoded = |out: &[u8]| Equal { mask: u8::MAX, value: DECODE }.bits::<WORDS>(out);
        let pending = undecoded(out);
        let later = low_byte(self.later_byte());
        let rest = &bytes[at..];
        // The pending lead bytes of one length: all bits of `mask` are set in them but the lowest.
        let leads = |mask: u8| {
            let leads = Equal { mask, value: mask << 1 }.bits::<WORDS>(chunk);
            array::from_fn(|word| leads[word] & pending[word])
        };
        for_each_bit(&leads(TWO_BYTE_LEAD_MASK), |index| {
            if let Some(symbol) = chars.pair(rest, index) {
                out[index..index + 2].copy_from_slice(&[low_byte(symbol), later]);
            }
        });
        for_each_bit(&leads(THREE_BYTE_LEAD_MASK), |index| {
            if let Some(symbol) = chars.triple(rest, index) {
                out[index..index + 3].copy_from_slice(&[low_byte(symbol), later, later]);
            }
        });
        // What is left is rare: four bytes, invalid UTF-8, or a character that began before the chunk.
        for_each_bit(&undecoded(out), |index| {
            out[index] = low_byte(self.symbol(Some(chunk[index]), bytes, at + index));
        });
    }
}

#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn for_each_bit(words: &[u64; WORDS], mut visit: impl FnMut(usize)) {
    for (index, mut word) in words.iter().copied().enumerate() {
        while word != 0 {
            visit(64 * index + word.trailing_zeros() as usize);
            word &= word - 1;
        }
    }
}

fn low_byte(symbol: usize) -> u8 {
    symbol.to_le_bytes()[0]
}
