//! Turns a chunk of input into symbols, for loops that have no room for a branch.

use core::array;
use core::ops::Range;

use ofa_common::text::DECODE;

use super::alphabet::Alphabet;
use super::equal::Equal;

/// Most words of 64 bytes in a chunk.
const WORDS: usize = 33;
pub(crate) const MOST_BYTES: usize = 64 * WORDS;

/// The symbol of each byte of a translation.
pub(crate) const UNCHANGED: &[u8; 256] = &{
    let (mut symbols, mut byte) = ([0; 256], u8::MAX);
    while byte > 0 {
        symbols[byte as usize] = byte;
        byte -= 1;
    }
    symbols
};

impl Alphabet {
    /// Whether these bytes do not tell their symbols one by one.
    #[inline]
    pub(crate) fn is_wide(&self, chunk: &[u8]) -> bool {
        self.chars.is_some() && !chunk.is_ascii()
    }

    /// Writes what a scan reads at each position of a chunk. The lane has room for whole words, and for
    /// a character beyond the chunk. Each length of character has a loop of its own, so that no branch
    /// has to guess which comes next.
    #[inline(never)]
    pub(crate) fn translate(&self, bytes: &[u8], chunk: Range<usize>, lane: &mut [u8]) {
        let (at, chunk) = (chunk.start, &bytes[chunk]);
        for (symbol, &byte) in lane.iter_mut().zip(chunk) {
            *symbol = self.symbols[usize::from(byte)];
        }
        let Some(chars) = &self.chars else { return };
        let undecoded = |lane: &[u8]| Equal { mask: u8::MAX, value: DECODE }.bits::<WORDS>(lane);
        let (left, later, rest) = (undecoded(lane), low_byte(self.end + 1), &bytes[at..]);
        let leads = |mask: u8| {
            let leads = Equal { mask, value: mask << 1 }.bits::<WORDS>(chunk);
            array::from_fn(|word| leads[word] & left[word])
        };
        for_each_bit(&leads(0xE0), |index| {
            if let Some(symbol) = chars.pair(rest, index) {
                lane[index..index + 2].copy_from_slice(&[low_byte(symbol), later]);
            }
        });
        for_each_bit(&leads(0xF0), |index| {
            if let Some(symbol) = chars.triple(rest, index) {
                lane[index..index + 3].copy_from_slice(&[low_byte(symbol), later, later]);
            }
        });
        for_each_bit(&undecoded(lane), |index| {
            lane[index] = low_byte(self.symbol(Some(chunk[index]), bytes, at + index));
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

#[inline]
fn low_byte(symbol: usize) -> u8 {
    symbol.to_le_bytes()[0]
}
