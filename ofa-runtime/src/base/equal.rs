//! A kernel that turns bytes into a bit mask of those that have a given value.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use super::simd::{self, Kernel, Simd};

/// The test `byte & mask == value`.
pub(crate) struct Equal {
    pub mask: u8,
    pub value: u8,
}

impl Equal {
    /// A bit for each byte that passes, in a word for each whole block of 64 bytes. Other words are 0.
    #[inline]
    pub fn bits<const N: usize>(&self, bytes: &[u8]) -> [u64; N] {
        let mut words = [0; N];
        simd::widest(self, bytes, 0, &mut words[..]);
        words
    }

    /// A bit for each of eight bytes that passes. It tests them together as one `u64`, without vectors.
    #[inline]
    fn of_eight(&self, bytes: [u8; 8]) -> u64 {
        let splat = |byte: u8| u64::from_le_bytes([byte; 8]);
        let differences = u64::from_le_bytes(bytes) & splat(self.mask) ^ splat(self.value);
        // Adding 0x7F carries into a byte's top bit unless its low seven bits are all 0.
        let top_if_zero =
            !(((differences & splat(0x7F)) + splat(0x7F)) | differences) & splat(0x80);
        // The product gathers the eight bits in its top byte.
        (top_if_zero >> 7).wrapping_mul(0x0102_0408_1020_4080) >> 56
    }
}

impl Kernel<&mut [u64]> for Equal {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], _: usize, words: &mut [u64]) {
        let mask = simd.splat(self.mask);
        let value = simd.splat(self.value);
        for (word, block) in words.iter_mut().zip(bytes.as_chunks::<64>().0) {
            for lane in (0..64).step_by(S::LANES) {
                let masked = simd.and(simd.load(&block[lane..]), mask);
                *word |= simd.bits(simd.equal(masked, value)) << lane;
            }
        }
    }

    fn scalar(&self, bytes: &[u8], _: usize, words: &mut [u64]) {
        for (word, block) in words.iter_mut().zip(bytes.as_chunks::<64>().0) {
            let eights = block.as_chunks().0.iter().map(|&eight| self.of_eight(eight));
            *word = eights.rev().fold(0, |word, bits| word << 8 | bits);
        }
    }
}
