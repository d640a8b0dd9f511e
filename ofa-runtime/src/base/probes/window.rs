//! Cuts positions into vectors, and gathers the verdicts on them.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use ofa_format::filter::BLOCK_POSITIONS;

use crate::base::lookup::Test;
use crate::base::simd::{Narrow, Simd};

/// Most vectors in a block.
const PARTS: usize = BLOCK_POSITIONS / 16;

/// The verdicts on the vectors that a block is made of.
pub(super) struct Verdicts<S: Simd, T: Test<S>>([T::Verdict; PARTS]);

impl<S: Simd, T: Test<S>> Verdicts<S, T> {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn of(simd: S, tables: [S::Vector; 2], window: &impl Window<S>, bytes: &[u8]) -> Self {
        let mut verdicts = [T::verdict(simd, tables, window.load(simd, bytes, 0)); PARTS];
        #[expect(clippy::needless_range_loop, reason = "LLVM does not unroll the adapters")]
        for part in 1..window.parts() {
            verdicts[part] = T::verdict(simd, tables, window.load(simd, bytes, part));
        }
        Self(verdicts)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn and(&mut self, simd: S, tables: [S::Vector; 2], window: &impl Window<S>, bytes: &[u8]) {
        for part in 0..window.parts() {
            self.0[part] = T::both(
                simd,
                self.0[part],
                T::verdict(simd, tables, window.load(simd, bytes, part)),
            );
        }
    }

    /// A bit for each position that has passed.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn survivors(&self, simd: S, window: &impl Window<S>) -> Option<u128> {
        let mut any = self.0[0];
        for part in 1..window.parts() {
            any = T::either(simd, any, self.0[part]);
        }
        if T::bits(simd, any) == 0 {
            return None;
        }
        let mut survivors = 0;
        for part in 0..window.parts() {
            survivors |= window.place(T::bits(simd, self.0[part]), part);
        }
        Some(survivors)
    }
}

/// How some positions are cut into vectors.
pub(super) trait Window<S: Simd> {
    fn parts(&self) -> usize;
    fn load(&self, simd: S, bytes: &[u8], part: usize) -> S::Vector;
    /// Moves the bits of a part's lanes to their positions.
    fn place(&self, lanes: u64, part: usize) -> u128;
}

/// A whole block.
pub(super) struct Full;

impl<S: Simd> Window<S> for Full {
    #[inline(always)]
    fn parts(&self) -> usize {
        BLOCK_POSITIONS / S::LANES
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn load(&self, simd: S, bytes: &[u8], part: usize) -> S::Vector {
        simd.load(&bytes[part * S::LANES..])
    }

    #[inline(always)]
    fn place(&self, lanes: u64, part: usize) -> u128 {
        u128::from(lanes) << (part * S::LANES)
    }
}

/// So many positions, from `LEN` to four times that, as four pieces of `LEN` bytes. Those that would
/// reach too far end with the last position. Pieces of 16 are a vector each, and pieces of 4 make
/// one together.
pub(super) struct Pieces<const LEN: usize>(pub usize);

impl<const LEN: usize> Pieces<LEN> {
    #[inline(always)]
    fn end(&self, piece: usize) -> usize {
        if piece == 3 { self.0 } else { self.0.min(LEN * (piece + 1)) }
    }

    /// Written so that LLVM sees that it is in bounds.
    #[inline(always)]
    fn piece<'a>(&self, bytes: &'a [u8], piece: usize) -> &'a [u8; LEN] {
        let piece =
            if piece == 0 { bytes.first_chunk() } else { bytes[..self.end(piece)].last_chunk() };
        piece.unwrap_or(&[0; LEN])
    }
}

impl<S: Narrow, const LEN: usize> Window<S> for Pieces<LEN> {
    #[inline(always)]
    fn parts(&self) -> usize {
        LEN / 4
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn load(&self, simd: S, bytes: &[u8], part: usize) -> S::Vector {
        if LEN == 16 {
            return simd.load(self.piece(bytes, part));
        }
        let word = |piece: usize| {
            self.piece(bytes, piece).first_chunk().copied().map_or(0, u32::from_le_bytes)
        };
        simd.gather([word(0), word(1), word(2), word(3)])
    }

    #[inline(always)]
    fn place(&self, lanes: u64, part: usize) -> u128 {
        let piece = |piece: usize| (lanes >> (4 * piece) & 15) << (self.end(piece) - LEN);
        if LEN == 16 {
            lanes << (self.end(part) - LEN)
        } else {
            piece(0) | piece(1) | piece(2) | piece(3)
        }
        .into()
    }
}
