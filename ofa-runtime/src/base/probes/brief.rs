//! Probes short input, such as a line, with narrow vectors and no set-up.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use core::ops::Range;

use ofa_format::filter::{Method, Probe};

use super::tables::{Brief, Probes};
use super::window::{Pieces, Verdicts};
use crate::base::gathered::Gathered;
use crate::base::lookup::{Exact, Quick, Test, with_test};
use crate::base::simd::{self, Narrow, NarrowKernel};

/// So many positions are tested with no loop, whose exit short input would mispredict.
const FEW: usize = u64::BITS as usize;

/// The positions before this end are to be tested with the brief probes, by one method. Each
/// method has a kernel of its own, which then needs few registers.
#[derive(Clone, Copy)]
pub(crate) struct Glance<const METHOD: u8>(usize);

/// The same with all the probes, for the one stretch in which the brief ones have left too many.
#[derive(Clone, Copy)]
pub(crate) struct Stare(usize);

impl Probes {
    /// The first of a few positions that passes. Most input has no survivor, so that way is short.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(crate) fn first(&self, bytes: &[u8], Range { start, end }: Range<usize>) -> Option<usize> {
        match self.glance(bytes, start, end) {
            (_, 0) => None,
            (start, survivors) if self.brief.is_final => {
                Some(start + survivors.trailing_zeros() as usize)
            }
            (start, survivors) => self.first_of(bytes, start, end, survivors),
        }
    }

    /// The first stretch of up to 64 positions with a survivor: its start and its bits.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn glance(&self, bytes: &[u8], at: usize, end: usize) -> (usize, u64) {
        if self.brief.method == Method::Byte {
            simd::narrow(self, bytes, at, Glance::<{ Method::Byte as u8 }>(end))
        } else if self.brief.method == Method::Folded {
            simd::narrow(self, bytes, at, Glance::<{ Method::Folded as u8 }>(end))
        } else {
            self.glance_slowly(bytes, at, end)
        }
    }

    #[inline(never)]
    fn glance_slowly(&self, bytes: &[u8], at: usize, end: usize) -> (usize, u64) {
        match self.brief.method {
            Method::Set => simd::narrow(self, bytes, at, Glance::<{ Method::Set as u8 }>(end)),
            _ => simd::narrow(self, bytes, at, Glance::<{ Method::Bucket as u8 }>(end)),
        }
    }

    /// The first of the last few positions that passes the bucketed probes which the input reaches.
    #[inline(never)]
    pub(crate) fn first_cut(&self, bytes: &[u8], mut positions: Range<usize>) -> Option<usize> {
        let bits = |at: usize, probe: Probe<'_>| {
            bytes.get(at + probe.offset()).map_or(u8::MAX, |&byte| probe.bits(byte))
        };
        positions.find(|&at| {
            let mut buckets = u8::MAX;
            self.all.iter().all(|probe| {
                buckets &= bits(at, Probe(probe));
                buckets != 0
            })
        })
    }

    #[inline(never)]
    fn first_of(
        &self,
        bytes: &[u8],
        mut start: usize,
        end: usize,
        mut survivors: u64,
    ) -> Option<usize> {
        while survivors != 0 {
            if let Some(passed) = self.stare(bytes, start, end, survivors) {
                if passed != 0 {
                    return Some(start + passed.trailing_zeros() as usize);
                }
                survivors = 0;
            }
            while survivors != 0 {
                let first = start + survivors.trailing_zeros() as usize;
                if self.passes(bytes, first) {
                    return Some(first);
                }
                survivors &= survivors - 1;
            }
            if start + FEW < end {
                (start, survivors) = self.glance(bytes, start + FEW, end);
            }
        }
        None
    }

    /// Tests many survivors with all the probes at once, unless one comparison confirms each. What no
    /// probe covers is then left to the machine.
    #[inline]
    fn stare(&self, bytes: &[u8], start: usize, end: usize, survivors: u64) -> Option<u64> {
        let after_two = (0..2).fold(survivors, |bits, _| bits & bits.wrapping_sub(1));
        (after_two != 0 && self.literal.others != 0 && end - start >= 4)
            .then(|| survivors & simd::narrow(self, bytes, start, Stare(end.min(start + FEW))))
    }

    #[inline(never)]
    pub(super) fn find_in_brief(
        &self,
        bytes: &[u8],
        mut from: usize,
        end: usize,
        gathered: &mut Gathered,
    ) {
        while from < end
            && let (start, survivors @ 1..) = self.glance(bytes, from, end)
        {
            let passed = if self.brief.is_final {
                survivors
            } else {
                self.stare(bytes, start, end, survivors)
                    .unwrap_or_else(|| self.confirm_each(bytes, start, survivors))
            };
            from = end.min(start + FEW);
            if passed != 0 {
                return gathered.begin(start, passed, from);
            }
        }
        gathered.end = end;
    }

    #[inline(never)]
    fn one_by_one(&self, bytes: &[u8], at: usize, end: usize) -> (usize, u64) {
        let mut found = (at, 0);
        for at in at..end {
            if found.1 != 0 && at - found.0 == FEW {
                break;
            } else if self.passes(bytes, at) {
                found =
                    if found.1 == 0 { (at, 1) } else { (found.0, found.1 | 1 << (at - found.0)) };
            }
        }
        found
    }
}

impl<const METHOD: u8> NarrowKernel<Glance<METHOD>> for Probes {
    type Output = (usize, u64);

    #[inline(always)]
    fn vector<S: Narrow>(
        &self,
        simd: S,
        bytes: &[u8],
        at: usize,
        Glance(end): Glance<METHOD>,
    ) -> (usize, u64) {
        with_test!(const { Method::decode(METHOD) }, T => match end - at {
            16.. => self.brief.few::<S, T, 16>(simd, bytes, at, end),
            4.. => self.brief.few::<S, T, 4>(simd, bytes, at, end),
            _ => self.one_by_one(bytes, at, end),
        })
    }

    fn scalar(&self, bytes: &[u8], at: usize, Glance(end): Glance<METHOD>) -> (usize, u64) {
        self.one_by_one(bytes, at, end)
    }
}

impl NarrowKernel<Stare> for Probes {
    type Output = u64;

    #[inline(always)]
    fn vector<S: Narrow>(&self, simd: S, bytes: &[u8], at: usize, Stare(end): Stare) -> u64 {
        let all = &Brief::new(self.all, self.exact, false);
        match (self.exact, end - at) {
            (Method::Bucket, 16..) => all.few::<S, Exact<true>, 16>(simd, bytes, at, end).1,
            (Method::Bucket, _) => all.few::<S, Exact<true>, 4>(simd, bytes, at, end).1,
            (_, 16..) => all.few::<S, Exact<false>, 16>(simd, bytes, at, end).1,
            _ => all.few::<S, Exact<false>, 4>(simd, bytes, at, end).1,
        }
    }

    fn scalar(&self, _: &[u8], _: usize, _: Stare) -> u64 {
        u64::MAX
    }
}

impl Brief {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn few<S: Narrow, T: Test<S>, const LEN: usize>(
        &self,
        simd: S,
        bytes: &[u8],
        mut start: usize,
        end: usize,
    ) -> (usize, u64) {
        let count = (end - start).min(FEW);
        let (window, last, Brief { pair: [a, b], more, .. }) =
            (Pieces::<LEN>(count), end - count, self);
        loop {
            let shifted = |probe: Probe<'_>| &bytes[start + probe.offset()..][..count];
            let mut verdicts =
                Verdicts::<S, T>::of(simd, T::tables(simd, *a), &window, shifted(*a));
            verdicts.and(simd, T::tables(simd, *b), &window, shifted(*b));
            for probe in *more {
                verdicts.and(simd, T::tables(simd, Probe(probe)), &window, shifted(Probe(probe)));
            }
            #[expect(clippy::cast_possible_truncation)]
            if let Some(survivors) = verdicts.survivors(simd, &window) {
                return (start, survivors as u64);
            } else if LEN < 16 || start == last {
                return (start, 0);
            }
            start = last.min(start + FEW);
        }
    }
}
