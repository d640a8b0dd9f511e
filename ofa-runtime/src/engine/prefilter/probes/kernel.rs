//! Runs the eager probes on block after block, with the widest vectors.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use core::ops::Range;

use ofa_common::filter::{BLOCK_POSITIONS, Method, Probe};
use ofa_common::table::LONGEST_WINDOW;

use super::tables::Probes;
use super::tuning::Tuning;
use super::verdicts::Verdicts;
use crate::base::lookup::{Exact, ProbeTest, Quick, with_test};
use crate::base::simd::{self, Kernel, Simd};
use crate::engine::prefilter::gathered::Gathered;

/// The size of a cache line. A load that crosses one takes twice as long.
const CACHE_LINE: usize = 64;
/// With this few lanes, a probe is so much work for each block that loading its tables anew does not count.
const NARROW_LANES: usize = 16;
/// Input of more than this many positions repays starting with too few probes, and learning which to add.
const LEARNING_POSITIONS: usize = 8 << 10;

/// A task for the inner loop: to test the positions before `end` with the eager probes of `tuning`.
#[derive(Clone, Copy)]
struct Sweep<'a> {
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
    /// No positions, and no probes chosen yet.
    pub const NONE: Self = Self { gathered: Gathered::NONE, tuning: Tuning::new(0, Method::Byte) };
}

/// A task for the kernel: to test the positions before `end`, and gather those that are confirmed.
pub(crate) struct Request<'a> {
    pub(super) end: usize,
    pub(super) found: &'a mut Found,
}

/// The positions of one block that have passed the eager probes.
struct Survivors {
    start: usize,
    /// A bit for each position from `start` on.
    passed: u128,
}

impl Probes {
    /// Gathers the first few of `positions` that pass, and notes how far it has tested.
    pub(crate) fn find(&self, bytes: &[u8], positions: Range<usize>, found: &mut Found) {
        let Range { start, end } = positions;
        // No tuning has been chosen before the first call.
        if found.tuning.eager == 0 {
            found.tuning = if end - start > LEARNING_POSITIONS {
                self.for_long_input
            } else {
                self.for_short_input
            };
        }
        if end >= BLOCK_POSITIONS {
            simd::widest(self, bytes, start, Request { end, found });
        } else {
            self.find_in_copy(bytes, start..end, found);
        }
    }

    /// [`Self::find`] for input with fewer positions than a block, which it pads in a copy.
    #[inline(never)]
    fn find_in_copy(&self, bytes: &[u8], positions: Range<usize>, found: &mut Found) {
        let Range { start, end } = positions;
        let mut padded = [0; BLOCK_POSITIONS + LONGEST_WINDOW];
        padded[..bytes.len()].copy_from_slice(bytes);
        simd::widest(self, &padded, start, Request { end: BLOCK_POSITIONS, found });
        let passed = found.gathered.block(0) & !(u128::MAX << end);
        // Without vectors, the kernel stops at the first position that passes.
        let tested = found.gathered.end.min(end);
        found.gathered.clear();
        if passed != 0 {
            found.gathered.add(0, passed);
        }
        found.gathered.end = tested;
    }

    /// The probe that runs in this place, counted from the first to run.
    #[inline(always)]
    pub(super) fn probe_at(&self, tuning: &Tuning, place: usize) -> Probe<'static> {
        Probe(&self.all[tuning.probe(place)])
    }

    /// The survivors of the first block from `at` on that has any.
    ///
    /// The tables of the first `HELD` eager probes, at most 3, stay in registers. Those of any others are
    /// loaded for each block.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn first_survivors<S: Simd, T: ProbeTest<S>, const HELD: usize>(
        &self,
        simd: S,
        bytes: &[u8],
        at: usize,
        sweep: Sweep<'_>,
    ) -> Option<Survivors> {
        const SIZE: usize = BLOCK_POSITIONS;
        let Sweep { end, tuning } = sweep;
        let last = end.checked_sub(SIZE)?;
        // With fewer than three held probes, some entries repeat others and go unused.
        let held = [
            self.probe_at(tuning, 0),
            self.probe_at(tuning, HELD / 2),
            self.probe_at(tuning, HELD - 1),
        ];
        let tables = [T::tables(simd, held[0]), T::tables(simd, held[1]), T::tables(simd, held[2])];
        let shifted = |probe: Probe<'_>| &bytes[probe.offset()..][..end];
        let first_bytes = shifted(held[0]);
        let second_bytes = shifted(held[1]);
        let third_bytes = shifted(held[2]);

        let mut start = at.min(last);
        // The second block may overlap the first, so that the first probe's loads are aligned from there on.
        let mut next = start + SIZE - (first_bytes.as_ptr().addr() + start) % CACHE_LINE;
        loop {
            let lead = &first_bytes[start..start + SIZE];
            simd::prefetch(lead);
            simd::prefetch(&lead[CACHE_LINE..]);
            let mut verdicts = Verdicts::<S, T>::of(simd, tables[0], lead);
            if HELD > 1 {
                verdicts.and(simd, tables[1], &second_bytes[start..start + SIZE]);
            }
            if HELD > 2 {
                verdicts.and(simd, tables[2], &third_bytes[start..start + SIZE]);
            }
            if HELD > 2 || S::LANES <= NARROW_LANES {
                for place in HELD..tuning.eager.into() {
                    let probe = self.probe_at(tuning, place);
                    verdicts.and(
                        simd,
                        T::tables(simd, probe),
                        &bytes[start + probe.offset()..][..SIZE],
                    );
                }
            }
            if let Some(passed) = verdicts.survivors(simd) {
                return Some(Survivors { start, passed });
            } else if start == last {
                return None;
            }
            start = next.min(last);
            next += SIZE;
        }
    }
}

/// `end` has to be at least a block's length. The last block is then moved back to end there, so it may start
/// before `at`.
impl Kernel<Request<'_>> for Probes {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, request: Request<'_>) {
        let Request { end, found } = request;
        let mut limit = end;
        // The first call stops at its first candidate, since a search may want only one match.
        let gathers_several = found.gathered.end > 0;
        while at < limit {
            let sweep = Sweep { end: limit, tuning: &found.tuning };
            let survivors = with_test!(sweep.tuning.method, T => match sweep.tuning.eager {
                _ if S::LANES <= NARROW_LANES => self.first_survivors::<S, T, 1>(simd, bytes, at, sweep),
                1 => self.first_survivors::<S, T, 1>(simd, bytes, at, sweep),
                2 => self.first_survivors::<S, T, 2>(simd, bytes, at, sweep),
                _ => self.first_survivors::<S, T, 3>(simd, bytes, at, sweep),
            });
            let Some(Survivors { start, mut passed }) = survivors else {
                at = limit;
                break;
            };
            if start < at {
                passed &= u128::MAX << (at - start);
            }
            if passed != 0 && !self.eager_probes_suffice(&found.tuning) {
                let vectors = (start + BLOCK_POSITIONS - at) / S::LANES;
                passed = self.confirm(bytes, start, vectors, passed, &mut found.tuning);
            }
            at = start + BLOCK_POSITIONS;
            if passed != 0 {
                let room = found.gathered.add(start, passed);
                limit = if gathers_several { end.min(room) } else { 0 };
            }
        }
        found.gathered.end = at;
    }

    #[inline(never)]
    fn scalar(&self, bytes: &[u8], at: usize, request: Request<'_>) {
        let Request { end, found } = request;
        match (at..end).find(|&at| self.passes(bytes, at)) {
            Some(first) => found.gathered.begin(first, 1, first + 1),
            None => found.gathered.end = end,
        }
    }
}
