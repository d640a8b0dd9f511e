//! Cuts a block of positions into vectors, and combines the verdicts of several probes on them.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use ofa_common::filter::BLOCK_POSITIONS;

use crate::base::lookup::ProbeTest;
use crate::base::simd::Simd;

/// The most vectors in a block, which is with 16 lanes.
const PARTS: usize = BLOCK_POSITIONS / 16;

/// The verdicts on the vectors that a block is made of.
pub(super) struct Verdicts<S: Simd, T: ProbeTest<S>>([T::Verdict; PARTS]);

impl<S: Simd, T: ProbeTest<S>> Verdicts<S, T> {
    /// How many vectors of this width a block has.
    const USED: usize = BLOCK_POSITIONS / S::LANES;

    /// The verdicts of a first probe. `bytes` has the byte at its offset for each position of the block.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn of(simd: S, tables: [S::Vector; 2], bytes: &[u8]) -> Self {
        let mut verdicts = [T::verdict(simd, tables, load(simd, bytes, 0)); PARTS];
        #[expect(clippy::needless_range_loop, reason = "LLVM does not unroll the adapters")]
        for part in 1..Self::USED {
            verdicts[part] = T::verdict(simd, tables, load(simd, bytes, part));
        }
        Self(verdicts)
    }

    /// Keeps only the positions that pass a further probe too.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn and(&mut self, simd: S, tables: [S::Vector; 2], bytes: &[u8]) {
        for part in 0..Self::USED {
            self.0[part] =
                T::both(simd, self.0[part], T::verdict(simd, tables, load(simd, bytes, part)));
        }
    }

    /// A bit for each position that has passed, or `None` if none has. That is the common case, and takes
    /// one test.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn survivors(&self, simd: S) -> Option<u128> {
        let mut any = self.0[0];
        for part in 1..Self::USED {
            any = T::either(simd, any, self.0[part]);
        }
        if T::bits(simd, any) == 0 {
            return None;
        }
        let mut survivors = 0;
        for part in 0..Self::USED {
            survivors |= u128::from(T::bits(simd, self.0[part])) << (part * S::LANES);
        }
        Some(survivors)
    }
}

#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn load<S: Simd>(simd: S, block: &[u8], part: usize) -> S::Vector {
    simd.load(&block[part * S::LANES..])
}
