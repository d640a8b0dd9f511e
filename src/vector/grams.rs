//! Finds the starts of many literals by a hash of their first bytes.

use core::ops::Range;

use super::filter::{Block, first_passing};
use super::level::{Kernel, VectorLevel};

#[derive(Debug)]
pub(super) struct Grams {
    /// The bits of eight bytes that count.
    pub mask: u64,
    pub multiplier: u64,
    /// 1 at the hash of every gram, and otherwise 0. Its length is a power of two.
    pub table: &'static [u8],
}

impl Grams {
    pub fn find(&self, bytes: &[u8], positions: Range<usize>) -> Block {
        VectorLevel::current().run(Search { grams: self, bytes, positions })
    }

    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "the hash is no wider than an index")]
    fn lookup(&self, gram: [u8; 8]) -> u8 {
        let product = (u64::from_le_bytes(gram) & self.mask).wrapping_mul(self.multiplier);
        self.table[(product >> (64 - self.table.len().ilog2())) as usize]
    }
}

struct Search<'a> {
    grams: &'a Grams,
    bytes: &'a [u8],
    positions: Range<usize>,
}

impl Kernel for Search<'_> {
    type Output = Block;

    #[cfg(feature = "simd")]
    #[inline(always)]
    fn vector<S: fearless_simd::Simd>(self, _: S) -> Block {
        self.scalar()
    }

    #[inline(always)]
    fn scalar(self) -> Block {
        const STEP: usize = 64;
        let Self { grams, bytes, positions } = self;
        let mut start = positions.start;
        while let Some(chunk) = bytes[start..].first_chunk::<{ STEP + 7 }>() {
            let mut passed = 0u64;
            for gram in chunk.windows(8).rev() {
                passed = 2 * passed + u64::from(grams.lookup(gram.try_into().unwrap_or_default()));
            }
            if passed != 0 {
                return Block { start, end: start + STEP, passed: passed.into() };
            }
            start += STEP;
        }
        first_passing(start..positions.end, |at| {
            let gram = bytes[at..].first_chunk().copied();
            grams.lookup(gram.unwrap_or_else(|| {
                core::array::from_fn(|i| bytes.get(at + i).copied().unwrap_or(0))
            })) != 0
        })
    }
}
