//! Probes up to 64 positions with no loop over them, whose exit short input would mispredict.
//!
//! A vector is put together from four pieces of input. They overlap as much as it takes for the
//! last to end with the last position.

use super::level::{Kernel, VectorLevel};
use super::probes::Probes;

pub(super) const MOST: usize = u64::BITS as usize;

/// The first `count` positions of `bytes`, of which there is at least one.
pub(super) struct Few<'a> {
    pub probes: &'a Probes,
    pub bytes: &'a [u8],
    pub count: usize,
}

impl Few<'_> {
    /// A bit for each position that passes.
    #[inline(always)]
    pub fn passed(self) -> u64 {
        VectorLevel::current().run(self)
    }
}

impl Kernel for Few<'_> {
    type Output = u64;

    #[cfg(feature = "simd")]
    #[inline(always)]
    fn vector<S: fearless_simd::Simd>(&mut self, simd: S) -> u64 {
        use super::lookup::{Bucket, Equal, Method, Set};
        match self.probes.method {
            Method::Equal => self.by_size::<S, Equal>(simd),
            Method::Set => self.by_size::<S, Set>(simd),
            Method::Bucket => self.by_size::<S, Bucket>(simd),
        }
    }

    #[inline(never)]
    fn scalar(&mut self) -> u64 {
        let passes = |at| u64::from(self.probes.passes(self.bytes, at));
        (0..self.count).rev().fold(0, |passed, at| passed << 1 | passes(at))
    }
}

#[cfg(feature = "simd")]
mod vector {
    use fearless_simd::prelude::*;
    use fearless_simd::{u8x16, u8x64, u32x4};

    use super::Few;
    use crate::vector::lookup::{Lanes, Tables, Test};
    use crate::vector::probes::{Probe, parts};

    /// A vector that is loaded in four pieces.
    trait Pieces<S: Simd>: Lanes<S> {
        const PIECE: usize = Self::LEN / 4;

        fn gather(simd: S, bytes: &[u8], starts: [usize; 4]) -> Self;
    }

    impl<S: Simd> Pieces<S> for u8x16<S> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn gather(simd: S, bytes: &[u8], [a, b, c, d]: [usize; 4]) -> Self {
            let word = |at: usize| bytes[at..].first_chunk().copied().map_or(0, u32::from_ne_bytes);
            u32x4::from_slice(simd, &[word(a), word(b), word(c), word(d)]).bitcast()
        }
    }

    impl<S: Simd> Pieces<S> for u8x64<S> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn gather(simd: S, bytes: &[u8], [a, b, c, d]: [usize; 4]) -> Self {
            let low = u8x16::from_slice(simd, &bytes[a..a + 16])
                .combine(u8x16::from_slice(simd, &bytes[b..b + 16]));
            low.combine(
                u8x16::from_slice(simd, &bytes[c..c + 16])
                    .combine(u8x16::from_slice(simd, &bytes[d..d + 16])),
            )
        }
    }

    impl Few<'_> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn by_size<S: Simd, T: Test>(&mut self, simd: S) -> u64 {
            match self.count {
                16..=super::MOST => self.test::<S, T, u8x64<S>>(simd),
                4..16 => self.test::<S, T, u8x16<S>>(simd),
                _ => self.by_first_probe(),
            }
        }

        /// So few positions are left to the machine sooner than all probes could be tried.
        #[inline(always)]
        fn by_first_probe(&self) -> u64 {
            let (lookup, offset) = parts(&self.probes.probes[0]);
            let passes = |at: usize| {
                u64::from(self.probes.method.buckets(lookup, self.bytes[offset + at]) != 0) << at
            };
            passes(0) | passes(self.count / 2) | passes(self.count - 1)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn test<S: Simd, T: Test, V: Pieces<S>>(&self, simd: S) -> u64 {
            let last = self.count - V::PIECE;
            let starts = [0, last.min(V::PIECE), last.min(2 * V::PIECE), last];
            let probes = self.probes.probes;
            let mut verdict = self.verdict::<S, T, V>(simd, &probes[0], starts);
            if let [_, second, rest @ ..] = probes {
                verdict = T::both(verdict, self.verdict::<S, T, V>(simd, second, starts));
                if !T::passed(verdict).any_true() {
                    return 0;
                }
                for probe in rest {
                    verdict = T::both(verdict, self.verdict::<S, T, V>(simd, probe, starts));
                }
            }
            let lanes = T::passed(verdict).to_bitmask();
            let piece = |index: usize| {
                (lanes >> (index * V::PIECE) & ((1 << V::PIECE) - 1)) << starts[index]
            };
            piece(0) | piece(1) | piece(2) | piece(3)
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn verdict<S: Simd, T: Test, V: Pieces<S>>(
            &self,
            simd: S,
            probe: &Probe,
            starts: [usize; 4],
        ) -> V {
            let (lookup, offset) = parts(probe);
            T::verdict(
                Tables::load(simd, lookup),
                V::gather(simd, &self.bytes[offset..offset + self.count], starts),
            )
        }
    }
}
