//! A bit for each byte that has a value.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use super::simd::{self, Kernel, Simd};

/// Tests the bits of `mask`.
pub(crate) struct Equal {
    pub mask: u8,
    pub value: u8,
}

impl Equal {
    /// A word for each 64 bytes.
    #[inline]
    pub fn bits<const N: usize>(&self, bytes: &[u8]) -> [u64; N] {
        let mut words = [0; N];
        simd::widest(self, bytes, 0, &mut words[..]);
        words
    }
}

impl Kernel<&mut [u64]> for Equal {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], _: usize, words: &mut [u64]) {
        let (mask, value) = (simd.splat(self.mask), simd.splat(self.value));
        for (word, block) in words.iter_mut().zip(bytes.as_chunks::<64>().0) {
            for lane in (0..64).step_by(S::LANES) {
                *word |=
                    simd.bits(simd.equal(simd.and(simd.load(&block[lane..]), mask), value)) << lane;
            }
        }
    }

    fn scalar(&self, bytes: &[u8], _: usize, words: &mut [u64]) {
        for (word, block) in words.iter_mut().zip(bytes.as_chunks::<64>().0) {
            let is_equal = |byte: &u8| u64::from(byte & self.mask == self.value);
            *word = block.iter().rev().fold(0, |word, byte| word << 1 | is_equal(byte));
        }
    }
}
