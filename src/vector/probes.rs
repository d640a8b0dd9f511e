//! Tests fixed offsets of many windows at once.
//!
//! The first few probes run on every block, and the others only while a window survives. How many
//! count as the first few is learnt from the input: `AGT` is rare in English and everywhere in DNA.

use core::ops::Range;

use super::few::{self, Few};
use super::filter::{Block, first_passing};
use super::level::{Kernel, VectorLevel};
use super::lookup::{Lookup, Method};

/// The size of a cache line. A load that crosses one takes twice as long.
const LINE: usize = 64;

/// A lookup, and then the offset of the byte that it tests.
pub(super) type Probe = [u8; 33];

#[inline(always)]
pub(super) fn parts(probe: &Probe) -> (&Lookup, usize) {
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
    #[inline(always)]
    pub fn find(&self, bytes: &[u8], positions: Range<usize>, tuning: &mut Tuning) -> Block {
        if positions.len() <= few::MOST {
            self.test(bytes, positions)
        } else {
            self.find_among_many(bytes, positions, tuning)
        }
    }

    #[inline(never)]
    fn find_among_many(&self, bytes: &[u8], positions: Range<usize>, tuning: &mut Tuning) -> Block {
        let Range { mut start, end } = positions;
        loop {
            let address = bytes.as_ptr().addr() + start + parts(&self.probes[0]).1;
            let block = if end - start < Block::POSITIONS {
                self.test(bytes, start..end.min(start + few::MOST))
            } else if !address.is_multiple_of(LINE) {
                self.test(bytes, start..start + LINE - address % LINE)
            } else {
                VectorLevel::current().run(Search {
                    probes: self,
                    bytes,
                    positions: start..end,
                    tuning,
                })
            };
            if block.passed != 0 || block.end == end {
                return block;
            }
            start = block.end;
        }
    }

    #[inline(always)]
    fn test(&self, bytes: &[u8], Range { start, end }: Range<usize>) -> Block {
        let few = Few { probes: self, bytes: &bytes[start..], count: end - start };
        Block { start, end, passed: few.passed().into() }
    }

    pub fn passes(&self, bytes: &[u8], at: usize) -> bool {
        let mut buckets = u8::MAX;
        self.probes.iter().map(parts).all(|(lookup, offset)| {
            buckets &= self.method.buckets(lookup, bytes[at + offset]);
            buckets != 0
        })
    }
}

/// A search of whole blocks.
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
    fn vector<S: fearless_simd::Simd>(&mut self, simd: S) -> Block {
        use super::lookup::{Bucket, Equal, Set};
        match self.probes.method {
            Method::Equal => self.blocks::<S, Equal>(simd),
            Method::Set => self.blocks::<S, Set>(simd),
            Method::Bucket => self.blocks::<S, Bucket>(simd),
        }
    }

    fn scalar(&mut self) -> Block {
        first_passing(self.positions.clone(), |at| self.probes.passes(self.bytes, at))
    }
}

#[cfg(feature = "simd")]
mod vector {
    use fearless_simd::prelude::*;
    use fearless_simd::u8x64;

    use super::{Block, LINE, Probe, Search, parts};
    use crate::vector::lookup::{Tables, Test};
    use crate::vector::prefetch::prefetch_ahead;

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

    impl Search<'_> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub(super) fn blocks<S: Simd, T: Test>(&mut self, simd: S) -> Block {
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
                prefetch_ahead(a);
                prefetch_ahead(&a[LINE..]);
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
    }
}
