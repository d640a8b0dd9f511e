//! The positions that have passed a filter, and are yet to be asked for.
//!
//! Leaving a kernel and entering it again costs more than a block does. So where candidates are close
//! together, it goes on and gathers several.

use core::ops::Range;

use ofa_common::filter::BLOCK_POSITIONS;

const WORDS: usize = 8;
/// A kernel goes on for so many bytes after its first candidate.
const REACH: usize = 1 << 10;

#[derive(Clone)]
pub(crate) struct Gathered {
    /// Every position before this one has been tested.
    pub end: usize,
    /// Each word has a bit for each of 64 positions, from its offset after `start` on.
    start: usize,
    offsets: [u16; WORDS],
    words: [u64; WORDS],
    /// The words that may have a position left.
    left: Range<usize>,
}

impl Gathered {
    pub const NONE: Self =
        Self { end: 0, start: 0, offsets: [0; WORDS], words: [0; WORDS], left: 0..0 };

    /// Drops what it has.
    #[inline]
    pub fn clear(&mut self) {
        self.left = 0..0;
    }

    /// Takes the first positions that pass, as the bits from `start` on.
    #[inline]
    pub fn begin(&mut self, start: usize, passed: u64, end: usize) {
        (self.start, self.offsets[0], self.words[0], self.left, self.end) =
            (start, 0, passed, 0..1, end);
    }

    /// Takes a block in which some position passes. Gives the position up to which it has room for more.
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "a block is two words, within reach")]
    pub fn add(&mut self, start: usize, passed: u128) -> usize {
        let mut count = self.left.end;
        self.start = if count == 0 { start } else { self.start };
        for half in 0..2 {
            let word = (passed >> (64 * half)) as u64;
            self.offsets[count % WORDS] = (start + 64 * half - self.start) as u16;
            self.words[count % WORDS] = word;
            count += usize::from(word != 0);
        }
        (self.left.end, self.end) = (count, start + BLOCK_POSITIONS);
        if count + 2 > WORDS { 0 } else { self.start + REACH }
    }

    /// All its positions, if they lie in the block at `start`.
    #[inline]
    pub fn block(&self, start: usize) -> u128 {
        let word = |index: usize| {
            u128::from(self.words[index]) << (self.start + usize::from(self.offsets[index]) - start)
        };
        self.left.clone().fold(0, |block, index| block | word(index))
    }

    /// The first from `at` on. The positions that are asked about never go back.
    #[inline]
    pub fn first(&mut self, at: usize) -> Option<usize> {
        while !self.left.is_empty() {
            let index = self.left.start % WORDS;
            let start = self.start + usize::from(self.offsets[index]);
            let behind = at.saturating_sub(start);
            if behind < 64
                && let passed @ 1.. = self.words[index] >> behind
            {
                return Some(start + behind + passed.trailing_zeros() as usize);
            }
            self.left.start += 1;
        }
        None
    }
}
