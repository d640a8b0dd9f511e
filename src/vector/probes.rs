//! Tests fixed offsets of many windows at once.
//!
//! The first few probes run on every block, and the others only while a window survives. How many
//! count as the first few is learnt from the input: `AGT` is rare in English and everywhere in DNA.

use core::ops::Range;

use super::filter::{Block, first_passing};
use super::level::{Kernel, VectorLevel};
use super::lookup::{Lookup, Method};

/// A lookup, and then the offset of the byte that it tests.
type Probe = [u8; 33];

#[inline(always)]
fn parts(probe: &Probe) -> (&Lookup, usize) {
    let [lookup @ .., offset] = probe;
    (lookup, usize::from(*offset))
}

#[derive(Debug)]
pub(super) struct Probes {
    pub method: Method,
    /// The most telling first.
    pub probes: &'static [Probe],
}

#[derive(Clone, Copy, Debug)]
#[cfg_attr(not(feature = "simd"), expect(dead_code))]
pub(super) struct Tuning {
    /// How many probes run before the first look at the survivors.
    eager: usize,
    /// Grows with each block that survives those for nothing, and shrinks with each other block.
    regret: usize,
}

impl Tuning {
    pub const START: Self = Self { eager: 2, regret: 0 };
}

impl Probes {
    /// The first block of `positions` in which any passes, or an empty one at their end.
    pub fn find(&self, bytes: &[u8], positions: Range<usize>, tuning: &mut Tuning) -> Block {
        VectorLevel::current().run(Search { probes: self, bytes, positions, tuning })
    }
}

struct Search<'a> {
    probes: &'a Probes,
    bytes: &'a [u8],
    positions: Range<usize>,
    #[cfg_attr(not(feature = "simd"), expect(dead_code))]
    tuning: &'a mut Tuning,
}

impl Kernel for Search<'_> {
    type Output = Block;

    #[cfg(feature = "simd")]
    #[inline(always)]
    fn vector<S: fearless_simd::Simd>(self, simd: S) -> Block {
        use super::lookup::{Bucket, Equal, Set};
        match self.probes.method {
            _ if self.positions.end < vector::NARROW => self.scalar(),
            Method::Equal => self.search::<S, Equal>(simd),
            Method::Set => self.search::<S, Set>(simd),
            Method::Bucket => self.search::<S, Bucket>(simd),
        }
    }

    fn scalar(self) -> Block {
        let Probes { method, probes } = self.probes;
        first_passing(self.positions, |at| {
            let mut buckets = u8::MAX;
            probes.iter().map(parts).all(|(lookup, offset)| {
                buckets &= method.buckets(lookup, self.bytes[at + offset]);
                buckets != 0
            })
        })
    }
}

#[cfg(feature = "simd")]
mod vector {
    use fearless_simd::prelude::*;
    use fearless_simd::{u8x16, u8x64};

    use super::{Block, Probe, Search, parts};
    use crate::vector::lookup::{Tables, Test};

    pub const NARROW: usize = 16;
    const WIDE: usize = Block::POSITIONS;
    /// A survivor that dies later is a mispredicted branch, and costs about this many probes.
    const REGRET: usize = 12;
    const MAX_REGRET: usize = 8 * REGRET;

    /// The verdicts for a wide block.
    #[derive(Clone, Copy)]
    struct Pair<S: Simd>(u8x64<S>, u8x64<S>);

    impl<S: Simd> Pair<S> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn test<T: Test>(simd: S, tables: Tables<u8x64<S>>, bytes: &[u8]) -> Self {
            let first = T::verdict(tables, u8x64::from_slice(simd, &bytes[..64]));
            Self(first, T::verdict(tables, u8x64::from_slice(simd, &bytes[64..WIDE])))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn and<T: Test>(self, other: Self) -> Self {
            Self(T::both(self.0, other.0), T::both(self.1, other.1))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn and_probe<T: Test>(self, simd: S, probe: &Probe, bytes: &[u8], at: usize) -> Self {
            let (lookup, offset) = parts(probe);
            self.and::<T>(Self::test::<T>(
                simd,
                Tables::load(simd, lookup),
                &bytes[at + offset..][..WIDE],
            ))
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn any<T: Test>(self) -> bool {
            (T::passed(self.0) | T::passed(self.1)).any_true()
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn bits<T: Test>(self) -> u128 {
            u128::from(T::passed(self.0).to_bitmask())
                | u128::from(T::passed(self.1).to_bitmask()) << 64
        }
    }

    impl Search<'_> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn search<S: Simd, T: Test>(mut self, simd: S) -> Block {
            while self.positions.len() >= WIDE {
                if let Some(block) = self.wide::<S, T>(simd) {
                    return block;
                }
            }
            self.narrow::<S, T>(simd)
        }

        /// Gives `None` at the end of the wide blocks, and when the tuning has changed.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn wide<S: Simd, T: Test>(&mut self, simd: S) -> Option<Block> {
            let (bytes, probes, from) = (self.bytes, self.probes.probes, self.positions.start);
            let (eager, lazy) = probes.split_at(self.tuning.eager.min(probes.len()));
            let ((first, first_offset), (second, second_offset)) =
                (parts(&probes[0]), parts(&probes[1.min(probes.len() - 1)]));
            let (first, second) = (Tables::load(simd, first), Tables::load(simd, second));
            let more = eager.get(2..).unwrap_or_default();

            let len = self.positions.len() / WIDE * WIDE;
            let first_blocks = bytes[from + first_offset..][..len].as_chunks::<WIDE>().0;
            let second_blocks = bytes[from + second_offset..][..len].as_chunks::<WIDE>().0;
            let mut settled = 0;
            for (index, (a, b)) in first_blocks.iter().zip(second_blocks).enumerate() {
                let start = from + index * WIDE;
                let mut pair =
                    Pair::test::<T>(simd, first, a).and::<T>(Pair::test::<T>(simd, second, b));
                for probe in more {
                    pair = pair.and_probe::<T>(simd, probe, bytes, start);
                }
                if !pair.any::<T>() {
                    continue;
                }
                self.tuning.regret = self.tuning.regret.saturating_sub(index - settled);
                settled = index;
                for probes in lazy.chunks(3) {
                    for probe in probes {
                        pair = pair.and_probe::<T>(simd, probe, bytes, start);
                    }
                    if !pair.any::<T>() {
                        break;
                    }
                }
                let passed = pair.bits::<T>();
                if passed != 0 {
                    return Some(Block { start, end: start + WIDE, passed });
                }
                self.tuning.regret += REGRET;
                if self.tuning.regret > MAX_REGRET {
                    self.tuning.eager += 1;
                    self.tuning.regret = 0;
                    self.positions.start = start + WIDE;
                    return None;
                }
            }
            self.positions.start += len;
            None
        }

        /// The last block overlaps the one before it, so that no load goes past the end.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn narrow<S: Simd, T: Test>(self, simd: S) -> Block {
            let Self { probes, bytes, positions, .. } = self;
            let (first, rest) = probes.probes.split_at(1);
            let mut at = positions.start;
            while at < positions.end {
                let start = at.min(positions.end - NARROW);
                let mut verdict = narrow_verdict::<S, T>(simd, &first[0], bytes, start);
                for probe in rest {
                    verdict = T::both(verdict, narrow_verdict::<S, T>(simd, probe, bytes, start));
                    if !T::passed(verdict).any_true() {
                        break;
                    }
                }
                let passed = T::passed(verdict).to_bitmask() >> (at - start);
                if passed != 0 {
                    return Block { start: at, end: start + NARROW, passed: passed.into() };
                }
                at += NARROW;
            }
            Block { start: positions.end, end: positions.end, passed: 0 }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow_verdict<S: Simd, T: Test>(
        simd: S,
        probe: &Probe,
        bytes: &[u8],
        at: usize,
    ) -> u8x16<S> {
        let (lookup, offset) = parts(probe);
        T::verdict(
            Tables::load(simd, lookup),
            u8x16::from_slice(simd, &bytes[at + offset..][..NARROW]),
        )
    }
}
