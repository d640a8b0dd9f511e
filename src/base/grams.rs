//! Finds the starts of many literals by hashes of their first bytes.

use core::ops::Range;

use ofa_format::filter::{GRAM_LENGTH, GRAM_SLOTS, LONGEST_GRAM, gram_mark, gram_slot};

use super::scan::Block;

pub struct Grams {
    /// The length of the gram that is hashed at every position.
    pub span: u8,
    /// The bits of each byte that count.
    pub byte_mask: u8,
    /// 1 at the hash of such a gram, and otherwise 0.
    pub present: &'static [u8; GRAM_SLOTS],
    /// At that hash, the length of a second gram to hash. At the hash of that, its mark.
    pub details: &'static [u8; GRAM_SLOTS],
}

impl Grams {
    #[inline]
    fn hash(&self, gram: [u8; LONGEST_GRAM], len: u8) -> usize {
        gram_slot(self.folded(gram), len)
    }

    #[inline]
    fn folded(&self, gram: [u8; LONGEST_GRAM]) -> u64 {
        u64::from_le_bytes(gram) & u64::from_le_bytes([self.byte_mask; 8])
    }

    #[inline]
    fn confirms(&self, gram: [u8; LONGEST_GRAM]) -> bool {
        let len = self.details[self.hash(gram, self.span)] & GRAM_LENGTH;
        let (slot, mark) = gram_mark(self.folded(gram), len);
        self.details[slot] & mark != 0
    }

    /// Moves `block` on to the first of `positions` in which any passes, or else to their end.
    #[inline(never)]
    pub(crate) fn find(&self, bytes: &[u8], positions: Range<usize>, block: &mut Block) {
        const STEP: usize = Block::POSITIONS;
        let mut start = positions.start;
        while let Some(chunk) = bytes[start..].first_chunk::<{ STEP + 7 }>() {
            let gram = |at: usize| chunk[at % STEP..].first_chunk().copied().unwrap_or_default();
            let present = |at: usize| u32::from(self.present[self.hash(gram(at), self.span)]);
            let mut hits = 0;
            // Sixteen at a time, which LLVM unrolls to a few instructions a position.
            for first in (0..STEP).step_by(16) {
                let some = (0..16).rev().fold(0, |some, at| 2 * some + present(first + at));
                hits = hits >> 16 | u128::from(some) << (STEP - 16);
            }
            let mut passed = 0;
            while hits != 0 {
                let at = hits.trailing_zeros();
                passed |= u128::from(self.confirms(gram(at as usize))) << at;
                hits &= hits - 1;
            }
            if passed != 0 {
                *block = Block { start, end: start + STEP, passed };
                return;
            }
            start += STEP;
        }
        *block = Block::first_passing(start..positions.end, |at| {
            let whole = bytes[at..].first_chunk().copied();
            let padded = || core::array::from_fn(|i| bytes.get(at + i).copied().unwrap_or(0));
            // In a stream, the rest of the second gram may be yet to come.
            self.present[self.hash(whole.unwrap_or_else(padded), self.span)] != 0
                && whole.is_none_or(|gram| self.confirms(gram))
        });
    }
}
