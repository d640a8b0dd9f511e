//! Finds the starts of many literals by hashes of their first bytes.

use core::ops::Range;

use super::filter::{Block, first_passing};
use super::level::{Kernel, VectorLevel};

#[derive(Debug)]
pub(super) struct Grams {
    /// The length of the gram that is hashed at every position.
    pub span: u8,
    /// The bits of eight bytes that count.
    pub mask: u64,
    pub multiplier: u64,
    /// At the hash of such a gram, the length of a second one to hash. At the hash of that,
    /// [`CONFIRMED`]. Its length is a power of two.
    pub table: &'static [u8],
}

const CONFIRMED: u8 = 0x80;

impl Grams {
    /// The first block of `positions` in which any passes, or an empty one at their end.
    pub fn find(&self, bytes: &[u8], positions: Range<usize>) -> Block {
        VectorLevel::current().run(Search { grams: self, bytes, positions })
    }

    #[inline(always)]
    #[expect(clippy::cast_possible_truncation, reason = "the hash is no wider than an index")]
    fn entry(&self, gram: [u8; 8], len: u8) -> u8 {
        let mask = self.mask >> (64 - 8 * len);
        let product = (u64::from_le_bytes(gram) & mask).wrapping_mul(self.multiplier);
        self.table[(product >> (64 - self.table.len().ilog2())) as usize & (self.table.len() - 1)]
    }

    #[inline(always)]
    fn confirms(&self, gram: [u8; 8]) -> bool {
        let len = self.entry(gram, self.span) & !CONFIRMED;
        (len != 0) & (self.entry(gram, len.max(1)) >= CONFIRMED)
    }
}

struct Search<'a> {
    grams: &'a Grams,
    bytes: &'a [u8],
    positions: Range<usize>,
}

impl Kernel for Search<'_> {
    type Output = Block;

    /// There are no vectors here, but a level that has them has quicker shifts too.
    #[cfg(feature = "simd")]
    #[inline(always)]
    fn vector<S: fearless_simd::Simd>(self, _: S) -> Block {
        self.scalar()
    }

    #[inline(always)]
    fn scalar(self) -> Block {
        const STEP: usize = Block::POSITIONS;
        let Self { grams, bytes, positions } = self;
        let mut start = positions.start;
        while let Some(chunk) = bytes[start..].first_chunk::<{ STEP + 7 }>() {
            let gram = |at: usize| chunk[at % STEP..].first_chunk().copied().unwrap_or_default();
            // Listing the hits without a branch leaves one misprediction for the whole block.
            let (mut hits, mut count) = ([0; STEP], 0);
            for at in 0..Block::POSITIONS.to_le_bytes()[0] {
                hits[count % STEP] = at;
                count += usize::from(grams.entry(gram(at.into()), grams.span) != 0);
            }
            let confirmed = |&at: &u8| u128::from(grams.confirms(gram(at.into()))) << at;
            let passed = hits[..count].iter().map(confirmed).sum();
            if passed != 0 {
                return Block { start, end: start + STEP, passed };
            }
            start += STEP;
        }
        first_passing(start..positions.end, |at| {
            // In a stream, the rest of a long gram may be yet to come.
            let padded = || core::array::from_fn(|i| bytes.get(at + i).copied().unwrap_or(0));
            match bytes[at..].first_chunk() {
                Some(&gram) => grams.confirms(gram),
                None => grams.entry(padded(), grams.span) & !CONFIRMED != 0,
            }
        })
    }
}
