//! A queue of the positions that have passed a filter, and are yet to be asked for.
//!
//! Leaving a kernel and entering it again costs more than testing a block does. So where candidates are
//! close together, the kernel goes on and gathers several.

use core::ops::Range;

use ofa_common::filter::BLOCK_POSITIONS;

/// The room in the queue, in words of 64 positions.
const WORDS: usize = 8;
/// A kernel goes on for at most this many bytes after the block of its first candidate begins.
const GATHERED_BYTES: usize = 1 << 10;

/// Ascending positions, as bit masks. Stretches of 64 positions in which none has passed take no room.
#[derive(Clone)]
pub(crate) struct Gathered {
    /// Every position before this one has been tested.
    pub end: usize,
    /// The position that the offsets count from.
    start: usize,
    /// For each word, how far after `start` the position of its lowest bit is.
    offsets: [u16; WORDS],
    /// A bit for each position that has passed.
    words: [u64; WORDS],
    /// The words that may have a position left.
    unread: Range<usize>,
}

impl Gathered {
    pub const NONE: Self =
        Self { end: 0, start: 0, offsets: [0; WORDS], words: [0; WORDS], unread: 0..0 };

    /// Drops all positions, but keeps `end`.
    #[inline]
    pub fn clear(&mut self) {
        self.unread = 0..0;
    }

    /// Replaces the queue by one word of positions from `start` on. All before `end` have been tested.
    #[inline]
    pub fn begin(&mut self, start: usize, passed: u64, end: usize) {
        self.start = start;
        self.offsets[0] = 0;
        self.words[0] = passed;
        self.unread = 0..1;
        self.end = end;
    }

    /// Adds the block at `start`, in which some position has passed. Gives the position up to which the
    /// kernel may go on gathering, which is 0 if the queue has no room for another block.
    #[inline]
    #[expect(clippy::cast_possible_truncation, reason = "a block is two words, within reach")]
    pub fn add(&mut self, start: usize, passed: u128) -> usize {
        let mut count = self.unread.end;
        self.start = if count == 0 { start } else { self.start };
        // Each half is written, and only counted if it is not empty. That needs no branch.
        for half in 0..2 {
            let word = (passed >> (64 * half)) as u64;
            self.offsets[count % WORDS] = (start + 64 * half - self.start) as u16;
            self.words[count % WORDS] = word;
            count += usize::from(word != 0);
        }
        self.unread.end = count;
        self.end = start + BLOCK_POSITIONS;
        if count + 2 > WORDS { 0 } else { self.start + GATHERED_BYTES }
    }

    /// All the positions as one mask from `start` on. They have to lie in the block there.
    #[inline]
    pub fn block(&self, start: usize) -> u128 {
        let word = |index: usize| {
            u128::from(self.words[index]) << (self.start + usize::from(self.offsets[index]) - start)
        };
        self.unread.clone().fold(0, |block, index| block | word(index))
    }

    /// The first position in the queue from `at` on. It drops earlier words, so `at` must never go back.
    #[inline]
    pub fn first(&mut self, at: usize) -> Option<usize> {
        while !self.unread.is_empty() {
            let index = self.unread.start % WORDS;
            let start = self.start + usize::from(self.offsets[index]);
            let behind = at.saturating_sub(start);
            if behind < 64
                && let passed @ 1.. = self.words[index] >> behind
            {
                return Some(start + behind + passed.trailing_zeros() as usize);
            }
            self.unread.start += 1;
        }
        None
    }
}
