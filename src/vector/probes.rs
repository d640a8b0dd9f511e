//! Tests fixed offsets of many windows at once.
//!
//! The first few probes run on every block, and the others only while a window survives. How many
//! count as the first few is learnt from the input: `AGT` is rare in English and everywhere in DNA.

use core::ops::Range;

use super::filter::{Block, first_passing};
use super::level::{Kernel, VectorLevel};
use super::lookup::{Lookup, Method};

/// The positions in a vector of the tail.
const NARROW: usize = 16;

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
    #[inline(never)]
    fn find_in_blocks(&self, bytes: &[u8], positions: Range<usize>, tuning: &mut Tuning) -> Block {
        VectorLevel::current().run(Search::<false> { probes: self, bytes, positions, tuning })
    }

    /// The first block of `positions` in which any passes, or an empty one at their end.
    pub fn find(&self, bytes: &[u8], mut positions: Range<usize>, tuning: &mut Tuning) -> Block {
        if positions.len() >= Block::POSITIONS {
            let block = self.find_in_blocks(bytes, positions.clone(), tuning);
            if block.passed != 0 || block.end == positions.end {
                return block;
            }
            positions.start = block.end;
        }
        let search = Search::<true> { probes: self, bytes, positions, tuning };
        if search.positions.end < NARROW {
            search.scalar()
        } else {
            VectorLevel::current().run(search)
        }
    }
}

/// A search of whole blocks, or of the tail after them. They are separate kernels so that short
/// input does not pay for the other's set-up.
struct Search<'a, const IS_TAIL: bool> {
    probes: &'a Probes,
    bytes: &'a [u8],
    positions: Range<usize>,
    #[cfg_attr(not(feature = "simd"), expect(dead_code))]
    tuning: &'a mut Tuning,
}

impl<const IS_TAIL: bool> Kernel for Search<'_, IS_TAIL> {
    type Output = Block;
    const WIDEST: VectorLevel = if IS_TAIL { VectorLevel::Bits128 } else { VectorLevel::Avx512 };

    #[cfg(feature = "simd")]
    #[inline(always)]
    fn vector<S: fearless_simd::Simd>(self, simd: S) -> Block {
        use super::lookup::{Bucket, Equal, Set};
        match (self.probes.method, IS_TAIL) {
            (Method::Equal, false) => self.blocks::<S, Equal>(simd),
            (Method::Set, false) => self.blocks::<S, Set>(simd),
            (Method::Bucket, false) => self.blocks::<S, Bucket>(simd),
            (Method::Equal, true) => self.tail::<S, Equal>(simd),
            (Method::Set, true) => self.tail::<S, Set>(simd),
            (Method::Bucket, true) => self.tail::<S, Bucket>(simd),
        }
    }

    fn scalar(self) -> Block {
        let Probes { method, probes } = self.probes;
        let (first, offset) = parts(&probes[0]);
        first_passing(self.positions, |at| {
            let mut buckets = method.buckets(first, self.bytes[at + offset]);
            buckets != 0
                && probes[1..].iter().map(parts).all(|(lookup, offset)| {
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

    use super::{Block, NARROW, Probe, Probes, Search, parts};
    use crate::vector::lookup::{Tables, Test};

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
        fn probe<T: Test>(simd: S, probe: &Probe, bytes: &[u8], at: usize) -> Self {
            let (lookup, offset) = parts(probe);
            Self::test::<T>(simd, Tables::load(simd, lookup), &bytes[at + offset..][..WIDE])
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

    impl<const IS_TAIL: bool> Search<'_, IS_TAIL> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn blocks<S: Simd, T: Test>(mut self, simd: S) -> Block {
            while self.positions.len() >= WIDE {
                let block = if self.tuning.eager.min(self.probes.probes.len()) <= 2 {
                    self.wide::<S, T, 2>(simd)
                } else {
                    self.wide::<S, T, 3>(simd)
                };
                if let Some(block) = block {
                    return block;
                }
            }
            Block { start: self.positions.start, end: self.positions.start, passed: 0 }
        }

        /// Keeps the tables of `HELD` probes in registers. Gives `None` at the end of the whole
        /// blocks, and when the tuning has changed.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn wide<S: Simd, T: Test, const HELD: usize>(&mut self, simd: S) -> Option<Block> {
            let (bytes, probes, from) = (self.bytes, self.probes.probes, self.positions.start);
            let (eager, lazy) = probes.split_at(self.tuning.eager.min(probes.len()));
            let more = eager.get(HELD..).unwrap_or_default();
            let len = self.positions.len() / WIDE * WIDE;
            let held = |index: usize| {
                let (lookup, offset) = parts(&probes[index.min(probes.len() - 1)]);
                (lookup, bytes[from + offset..][..len].as_chunks::<WIDE>().0)
            };
            let (a, b, c) = (held(0), held(1), held(HELD - 1));
            let tables =
                [Tables::load(simd, a.0), Tables::load(simd, b.0), Tables::load(simd, c.0)];

            let mut settled = 0;
            for (index, ((a, b), c)) in a.1.iter().zip(b.1).zip(c.1).enumerate() {
                let start = from + index * WIDE;
                let mut pair = Pair::test::<T>(simd, tables[0], a)
                    .and::<T>(Pair::test::<T>(simd, tables[1], b));
                if HELD == 3 {
                    pair = pair.and::<T>(Pair::test::<T>(simd, tables[2], c));
                    for probe in more {
                        pair = pair.and::<T>(Pair::probe::<T>(simd, probe, bytes, start));
                    }
                }
                if !pair.any::<T>() {
                    continue;
                }
                self.tuning.regret = self.tuning.regret.saturating_sub(index - settled);
                settled = index;
                for probes in lazy.chunks(3) {
                    for probe in probes {
                        pair = pair.and::<T>(Pair::probe::<T>(simd, probe, bytes, start));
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

        /// The last vector overlaps the one before it, so that no load goes past the end.
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn tail<S: Simd, T: Test>(self, simd: S) -> Block {
            let Self { probes: &Probes { probes, .. }, bytes, positions, .. } = self;
            let held = |index: usize| {
                let (lookup, offset) = parts(&probes[index.min(probes.len() - 1)]);
                (lookup, &bytes[offset..][..positions.end])
            };
            let (a, b) = (held(0), held(1));
            let tables = [Tables::load(simd, a.0), Tables::load(simd, b.0)];
            let mut at = positions.start;
            while at < positions.end {
                let start = at.min(positions.end - NARROW);
                let first = narrow::<S, T>(simd, tables[0], a.1, start);
                let mut verdict = T::both(first, narrow::<S, T>(simd, tables[1], b.1, start));
                if T::passed(verdict).any_true() {
                    for (lookup, offset) in probes.iter().skip(2).map(parts) {
                        let tables = Tables::load(simd, lookup);
                        verdict =
                            T::both(verdict, narrow::<S, T>(simd, tables, bytes, start + offset));
                    }
                    let passed = T::passed(verdict).to_bitmask() >> (at - start);
                    if passed != 0 {
                        return Block { start: at, end: start + NARROW, passed: passed.into() };
                    }
                }
                at += NARROW;
            }
            Block { start: positions.end, end: positions.end, passed: 0 }
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn narrow<S: Simd, T: Test>(
        simd: S,
        tables: Tables<u8x16<S>>,
        bytes: &[u8],
        at: usize,
    ) -> u8x16<S> {
        T::verdict(tables, u8x16::from_slice(simd, &bytes[at..at + NARROW]))
    }
}
