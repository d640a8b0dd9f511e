//! Probes input with the widest vectors, and learns from it which probes to run.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use core::ops::Range;

use ofa_common::filter::{BLOCK_POSITIONS, MAX_PROBES, Method, Probe};
use ofa_common::table::LONGEST_WINDOW;

use super::tables::Probes;
use super::tuning::Tuning;
use super::window::Verdicts;
use crate::base::lookup::{Exact, Quick, Test, with_test};
use crate::base::simd::{self, Kernel, Simd};
use crate::engine::prefilter::gathered::Gathered;

/// The size of a cache line. A load that crosses one takes twice as long.
const LINE: usize = 64;
const HALF: usize = BLOCK_POSITIONS / 2;
/// With so few lanes, a probe is so much work for each block that loading its tables does not count.
const NARROW: usize = 16;
/// So many positions repay starting with too few probes.
const LEARNING: usize = 8 << 10;
/// Up to so many survivors are tested one at a time.
const SPARSE: u32 = 6;

/// The positions before `end` are to be tested with the eager probes of `tuning`.
#[derive(Clone, Copy)]
struct Task<'a> {
    end: usize,
    tuning: &'a Tuning,
}

/// What a search has found and learnt. The kernel writes it in place, as a copy would
/// have to wait for the stores.
#[derive(Clone)]
pub struct Found {
    pub(crate) gathered: Gathered,
    pub(crate) tuning: Tuning,
}

impl Found {
    /// Nothing, and no probes chosen yet.
    pub const NONE: Self = Self { gathered: Gathered::NONE, tuning: Tuning::new(0, Method::Byte) };
}

/// The positions before `end` are to be tested, and their survivors confirmed.
pub(crate) struct Hunt<'a> {
    end: usize,
    found: &'a mut Found,
}

impl Probes {
    /// Gathers the first of `positions` that pass, or else moves on to their end.
    #[inline]
    pub(crate) fn find(&self, bytes: &[u8], Range { start, end }: Range<usize>, found: &mut Found) {
        if found.tuning.eager == 0 {
            found.tuning = if end - start > LEARNING { self.lean } else { self.short };
        }
        if end >= BLOCK_POSITIONS {
            simd::widest(self, bytes, start, Hunt { end, found });
        } else {
            self.find_in_copy(bytes, start..end, found);
        }
    }

    /// The same for input that is shorter than a block.
    #[inline(never)]
    fn find_in_copy(&self, bytes: &[u8], Range { start, end }: Range<usize>, found: &mut Found) {
        let mut padded = [0; BLOCK_POSITIONS + LONGEST_WINDOW];
        padded[..bytes.len()].copy_from_slice(bytes);
        simd::widest(self, &padded, start, Hunt { end: BLOCK_POSITIONS, found });
        let passed = found.gathered.block(0) & !(u128::MAX << end);
        // Without vectors, the kernel stops at the first position that passes.
        let tested = found.gathered.end.min(end);
        found.gathered.clear();
        if passed != 0 {
            found.gathered.add(0, passed);
        }
        found.gathered.end = tested;
    }

    /// The survivors of a block that pass every probe. It learns from the others, and from the vectors
    /// that have been probed since the last survivor.
    #[inline(never)]
    fn confirm(
        &self,
        bytes: &[u8],
        start: usize,
        vectors: usize,
        survivors: u128,
        tuning: &mut Tuning,
    ) -> u128 {
        #[expect(clippy::cast_possible_truncation)]
        let (low, high) = (survivors as u64, (survivors >> HALF) as u64);
        let passed = if survivors.is_power_of_two() {
            if self.passes(bytes, start + survivors.trailing_zeros() as usize) {
                survivors
            } else {
                0
            }
        } else if is_sparse(low | high) || self.literal.is_longer {
            u128::from(self.confirm_each(bytes, start, low))
                | u128::from(self.confirm_each(bytes, start + HALF, high)) << HALF
        } else {
            let found = &mut Found { tuning: self.thorough(), ..Found::NONE };
            simd::widest(self, bytes, start, Hunt { end: start + BLOCK_POSITIONS, found });
            survivors & found.gathered.block(start)
        };
        let missed = survivors & !passed;
        if missed == 0 && tuning.is_content() {
            return passed;
        }
        // Beside a true survivor, one false one costs little.
        let weight = usize::from(passed == 0) + usize::from(missed & missed.wrapping_sub(1) != 0);
        let next = self.all.get(tuning.probe(usize::from(tuning.eager) % MAX_PROBES));
        if tuning.regrets(vectors, weight, next.map_or(self.exact, |next| Probe(next).method())) {
            // With no miss, regret only falls while the price stays, so there is one.
            self.retune(&bytes[start + missed.trailing_zeros() as usize..], tuning);
        }
        passed
    }

    /// Changes the eager probes so that they would have turned `window` away.
    #[cold]
    fn retune(&self, window: &[u8], tuning: &mut Tuning) {
        match self.failed_place(window, tuning) {
            Some(place) if place >= tuning.eager.into() => {
                tuning.promote(place);
                let methods =
                    (0..tuning.eager.into()).map(|place| self.get(tuning, place).method());
                tuning.method = methods.fold(Method::Byte, Method::max);
            }
            Some(_) => tuning.method = self.exact,
            None => {}
        }
    }

    /// The place of the first probe that the window fails.
    fn failed_place(&self, window: &[u8], tuning: &Tuning) -> Option<usize> {
        let fresh = if self.exact == Method::Bucket { 0 } else { u8::MAX };
        let mut buckets = u8::MAX;
        (0..self.all.len()).find(|&place| {
            let probe = self.get(tuning, place);
            buckets = (buckets | fresh) & probe.bits(window[probe.offset()]);
            buckets == 0
        })
    }

    /// Whether the survivors need no further test.
    #[inline]
    fn is_final(&self, tuning: &Tuning) -> bool {
        usize::from(tuning.eager) == self.all.len()
            && tuning.method >= self.sure
            && !self.literal.is_longer
    }

    fn thorough(&self) -> Tuning {
        Tuning::new(self.all.len().to_le_bytes()[0], self.exact)
    }

    #[inline(always)]
    fn get(&self, tuning: &Tuning, place: usize) -> Probe<'static> {
        Probe(&self.all[tuning.probe(place)])
    }

    /// The first block with a survivor. It keeps the tables of `HELD` probes in registers.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn blocks<S: Simd, T: Test<S>, const HELD: usize>(
        &self,
        simd: S,
        bytes: &[u8],
        at: usize,
        Task { end, tuning }: Task<'_>,
    ) -> Option<(usize, u128)> {
        const SIZE: usize = BLOCK_POSITIONS;
        let last = end.checked_sub(SIZE)?;
        let held = [self.get(tuning, 0), self.get(tuning, HELD / 2), self.get(tuning, HELD - 1)];
        let tables = [T::tables(simd, held[0]), T::tables(simd, held[1]), T::tables(simd, held[2])];
        let shifted = |probe: Probe<'_>| &bytes[probe.offset()..][..end];
        let (a, b, c) = (shifted(held[0]), shifted(held[1]), shifted(held[2]));

        let mut start = at.min(last);
        let mut next = start + SIZE - (a.as_ptr().addr() + start) % LINE;
        loop {
            let lead = &a[start..start + SIZE];
            simd::prefetch(lead);
            simd::prefetch(&lead[LINE..]);
            let mut verdicts = Verdicts::<S, T>::of(simd, tables[0], lead);
            if HELD > 1 {
                verdicts.and(simd, tables[1], &b[start..start + SIZE]);
            }
            if HELD > 2 {
                verdicts.and(simd, tables[2], &c[start..start + SIZE]);
            }
            if HELD > 2 || S::LANES <= NARROW {
                for place in HELD..tuning.eager.into() {
                    let probe = self.get(tuning, place);
                    verdicts.and(
                        simd,
                        T::tables(simd, probe),
                        &bytes[start + probe.offset()..][..SIZE],
                    );
                }
            }
            if let Some(passed) = verdicts.survivors(simd) {
                return Some((start, passed));
            } else if start == last {
                return None;
            }
            start = next.min(last);
            next += SIZE;
        }
    }
}

#[inline]
fn is_sparse(bits: u64) -> bool {
    (0..SPARSE).fold(bits, |bits, _| bits & bits.wrapping_sub(1)) == 0
}

/// The block may start before `at`, as there are at least as many positions before the end as a
/// block has.
impl Kernel<Hunt<'_>> for Probes {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, Hunt { end, found }: Hunt<'_>) {
        // A search that wants one match has the first soon, and is to do little more.
        let (mut limit, gathers) = (end, found.gathered.end > 0);
        while at < limit {
            let task = Task { end: limit, tuning: &found.tuning };
            let Some((start, mut passed)) = with_test!(task.tuning.method, T => match task.tuning.eager {
                _ if S::LANES <= NARROW => self.blocks::<S, T, 1>(simd, bytes, at, task),
                1 => self.blocks::<S, T, 1>(simd, bytes, at, task),
                2 => self.blocks::<S, T, 2>(simd, bytes, at, task),
                _ => self.blocks::<S, T, 3>(simd, bytes, at, task),
            }) else {
                at = limit;
                break;
            };
            if start < at {
                passed &= u128::MAX << (at - start);
            }
            if passed != 0 && !self.is_final(&found.tuning) {
                let vectors = (start + BLOCK_POSITIONS - at) / S::LANES;
                passed = self.confirm(bytes, start, vectors, passed, &mut found.tuning);
            }
            at = start + BLOCK_POSITIONS;
            if passed != 0 {
                let room = found.gathered.add(start, passed);
                limit = if gathers { end.min(room) } else { 0 };
            }
        }
        found.gathered.end = at;
    }

    #[inline(never)]
    fn scalar(&self, bytes: &[u8], at: usize, Hunt { end, found }: Hunt<'_>) {
        match (at..end).find(|&at| self.passes(bytes, at)) {
            Some(first) => found.gathered.begin(first, 1, first + 1),
            None => found.gathered.end = end,
        }
    }
}
