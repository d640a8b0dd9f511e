//! Finds the starts of many literals by hashes of their first bytes.

use core::ops::Range;

use ofa_format::filter::{GRAM_LENGTH, GRAM_SLOTS, LONGEST_GRAM, gram_mark, gram_slot};

use super::scan::Block;

const STEP: usize = Block::POSITIONS;
const CHUNK: usize = STEP + LONGEST_GRAM - 1;

pub struct Grams {
    /// The length of the gram that is hashed at every position.
    pub span: u8,
    /// The bits of each byte that count.
    pub byte_mask: u8,
    /// A bit at the hash of each such gram.
    pub present: &'static [u8; GRAM_SLOTS],
    /// At that hash, the length of a second gram to hash. At the hash of that, its mark.
    pub details: &'static [u8; GRAM_SLOTS],
}

impl Grams {
    /// 1 if the short gram may be one of the pattern's, and otherwise 0.
    #[inline]
    fn present(&self, gram: [u8; LONGEST_GRAM]) -> u32 {
        let (slot, bit) = gram_slot(self.folded(gram), self.span);
        u32::from(self.present[slot]) >> bit & 1
    }

    #[inline]
    fn folded(&self, gram: [u8; LONGEST_GRAM]) -> u64 {
        u64::from_le_bytes(gram) & u64::from_le_bytes([self.byte_mask; 8])
    }

    #[inline]
    fn confirms(&self, gram: [u8; LONGEST_GRAM]) -> bool {
        let len = self.details[gram_slot(self.folded(gram), self.span).0] & GRAM_LENGTH;
        let (slot, mark) = gram_mark(self.folded(gram), len);
        self.details[slot] & mark != 0
    }

    /// Moves `block` on to the first of `positions` in which any passes, or else to their end.
    #[inline(never)]
    pub(crate) fn find(&self, bytes: &[u8], positions: Range<usize>, block: &mut Block) {
        let mut start = positions.start;
        while start < positions.end {
            let (count, mut padded) = ((positions.end - start).min(STEP), None);
            let chunk = bytes[start..].first_chunk().unwrap_or_else(|| {
                let padded = padded.insert([0; CHUNK]);
                padded[..bytes.len() - start].copy_from_slice(&bytes[start..]);
                padded
            });
            let gram = |at: usize| chunk[at % STEP..].first_chunk().copied().unwrap_or_default();
            let mut passed = 0;
            // Sixteen at a time, which LLVM unrolls to a few instructions a position.
            let mut hits = (0..count).step_by(16).fold(0, |hits, first| {
                hits | u128::from(
                    (0..16).rev().fold(0, |some, at| 2 * some + self.present(gram(first + at))),
                ) << first
            }) & u128::MAX >> (STEP - count);
            while hits != 0 {
                let at = hits.trailing_zeros() as usize;
                // In a stream, the rest of the second gram may be yet to come.
                passed |=
                    u128::from(self.confirms(gram(at)) || start + at + LONGEST_GRAM > bytes.len())
                        << at;
                hits &= hits - 1;
            }
            if passed != 0 {
                *block = Block { start, end: start + count, passed };
                return;
            }
            start += count;
        }
        *block = Block::empty(positions.end);
    }
}
