//! Tests fixed offsets of many windows at once.
//!
//! A few eager probes run on every block, by the quickest method that serves. The windows that
//! survive them get the exact test of every probe.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use core::ops::Range;

use ofa_format::filter::{MAX_PROBES, Method, PROBE_BYTES, Probe};

use super::lookup::{Exact, Quick, Test, with_test};
use super::scan::Block;
use super::simd::{self, Kernel, Narrow, NarrowKernel, Simd};
use super::tuning::Tuning;
use super::window::{Full, Pieces, Verdicts};

/// The size of a cache line. A load that crosses one takes twice as long.
const LINE: usize = 64;
/// So many positions are tested with no loop, whose exit short input would mispredict.
const FEW: usize = u64::BITS as usize;
/// Up to so many do not repay the set-up of the widest vectors, or learning from the input.
pub(crate) const BRIEF: usize = 384;
/// From so many on, they repay starting with too few probes.
const LEARNING: usize = 8 << 10;
/// Up to so many survivors are tested one at a time.
const SPARSE: u32 = 6;

pub struct Probes {
    /// The most telling first.
    probes: &'static [[u8; PROBE_BYTES]],
    literal: Literal,
    /// `Set` or `Bucket`.
    exact: Method,
    /// The quickest method by which all the probes together leave nothing to confirm.
    sure: Method,
    /// What input starts with if it is long enough to learn that it needs more.
    lean: Tuning,
    brief: Brief,
}

/// The eager probes of short input, which has no time to learn.
struct Brief {
    /// The same one twice, if there is no other.
    pair: [Probe<'static>; 2],
    more: &'static [[u8; PROBE_BYTES]],
    method: Method,
    /// Whether their survivors need no further test.
    is_final: bool,
}

/// The positions before this end are to be tested with the brief probes, by one method. Each
/// method has a kernel of its own, which then needs few registers.
#[derive(Clone, Copy)]
pub(crate) struct Glance<const METHOD: u8>(usize);

/// The same with all the probes, for the one stretch in which the brief ones have left too many.
#[derive(Clone, Copy)]
pub(crate) struct Stare(usize);

/// The longest part of the stretch that is one string, which one comparison confirms.
#[derive(Clone, Copy)]
pub struct Literal {
    pub text: &'static [u8],
    pub offset: u8,
    /// A bit for each probe outside it.
    pub others: u16,
    /// Whether it has bytes that no probe tests.
    pub is_longer: bool,
}

/// The positions before `end` are to be tested with the eager probes of `tuning`.
#[derive(Clone, Copy)]
struct Task<'a> {
    end: usize,
    tuning: &'a Tuning,
}

/// What a search of long input has found and learnt. The kernel writes it in place, as a copy would
/// have to wait for the stores.
#[derive(Clone)]
pub(crate) struct Found {
    pub block: Block,
    pub tuning: Tuning,
}

impl Found {
    /// Nothing, and no probes chosen yet.
    pub const NONE: Self = Self { block: Block::empty(0), tuning: Tuning::new(0, Method::Byte) };
}

/// The positions before `end` are to be tested in full.
pub(crate) struct Hunt<'a> {
    end: usize,
    found: &'a mut Found,
}

impl Probes {
    /// `long` and `short` are each a number of eager probes and the slowest of their methods.
    #[must_use]
    pub const fn new(
        probes: &'static [u8],
        literal: Literal,
        [exact, sure]: [Method; 2],
        long: (u8, Method),
        short: (u8, Method),
    ) -> Self {
        let probes = probes.as_chunks().0;
        let (eager, others) = probes.split_at(short.0 as usize);
        let is_final = others.is_empty() && short.1 as u8 >= sure as u8 && !literal.is_longer;
        let brief = Brief::new(eager, short.1, is_final);
        Self { probes, literal, exact, sure, lean: Tuning::new(long.0, long.1), brief }
    }

    /// Moves `found` on to the first block of `positions` in which any passes, or else to their end.
    #[inline]
    pub(crate) fn find(&self, bytes: &[u8], Range { start, end }: Range<usize>, found: &mut Found) {
        if end - start > BRIEF {
            if found.tuning.eager == 0 {
                found.tuning = if end - start > LEARNING { self.lean } else { self.brief.tuning() };
            }
            simd::widest(self, bytes, start, Hunt { end, found });
        } else {
            self.find_in_brief(bytes, start, end, &mut found.block);
        }
    }

    /// The first of a few positions that passes. Most input has no survivor, so that way is short.
    #[cfg_attr(not(debug_assertions), inline(always))]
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
    #[cfg_attr(not(debug_assertions), inline(always))]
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
            self.probes.iter().fold(u8::MAX, |buckets, probe| buckets & bits(at, Probe(probe))) != 0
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
            survivors = self.thinned(bytes, start, end, survivors);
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

    /// Leaves few of many survivors, unless one comparison confirms each.
    #[inline]
    fn thinned(&self, bytes: &[u8], start: usize, end: usize, survivors: u64) -> u64 {
        let after_two = (0..2).fold(survivors, |bits, _| bits & bits.wrapping_sub(1));
        if after_two == 0 || self.literal.others == 0 || end - start < 16 {
            return survivors;
        }
        survivors & simd::narrow(self, bytes, start, Stare(end.min(start + FEW)))
    }

    #[inline(never)]
    fn find_in_brief(&self, bytes: &[u8], mut from: usize, end: usize, block: &mut Block) {
        while from < end
            && let (start, survivors @ 1..) = self.glance(bytes, from, end)
        {
            let passed = if self.brief.is_final {
                survivors
            } else {
                self.confirm_each(bytes, start, self.thinned(bytes, start, end, survivors))
            };
            from = end.min(start + FEW);
            if passed != 0 {
                *block = Block { start, end: from, passed: passed.into() };
                return;
            }
        }
        *block = Block::empty(end);
    }

    /// The survivors of a block that pass every probe. It learns from the others, and from the clean
    /// blocks before.
    #[inline(never)]
    fn confirm(
        &self,
        bytes: &[u8],
        clean: Range<usize>,
        survivors: u128,
        tuning: &mut Tuning,
    ) -> u128 {
        let (from, start) = (clean.start, clean.end);
        #[expect(clippy::cast_possible_truncation)]
        let (low, high) = (survivors as u64, (survivors >> FEW) as u64);
        let passed = if survivors & (survivors - 1) == 0 {
            if self.passes(bytes, start + survivors.trailing_zeros() as usize) {
                survivors
            } else {
                0
            }
        } else if is_sparse(low | high) || self.literal.is_longer {
            u128::from(self.confirm_each(bytes, start, low))
                | u128::from(self.confirm_each(bytes, start + FEW, high)) << FEW
        } else {
            let mut found = Found { block: Block::empty(0), tuning: self.thorough() };
            simd::widest(
                self,
                bytes,
                start,
                Hunt { end: start + Block::POSITIONS, found: &mut found },
            );
            survivors & found.block.passed
        };
        let (missed, blocks) =
            (survivors & !passed, 1 + start.saturating_sub(from) / Block::POSITIONS);
        if missed == 0 && tuning.is_content() {
            return passed;
        }
        // Beside a true survivor, one false one costs little.
        let misses = usize::from(passed == 0) + usize::from(missed & missed.wrapping_sub(1) != 0);
        let next = self.probes.get(tuning.probe(usize::from(tuning.eager) % MAX_PROBES));
        if tuning.regrets(blocks, misses, next.map_or(self.exact, |next| Probe(next).method())) {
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

    #[inline(never)]
    fn confirm_each(&self, bytes: &[u8], start: usize, mut survivors: u64) -> u64 {
        let mut passed = 0;
        while survivors != 0 {
            let at = survivors.trailing_zeros();
            passed |= u64::from(self.passes(bytes, start + at as usize)) << at;
            survivors &= survivors - 1;
        }
        passed
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn passes(&self, bytes: &[u8], at: usize) -> bool {
        let (Literal { text, offset, mut others, .. }, window) = (self.literal, &bytes[at..]);
        if !text.is_empty() && !is_same(&window[offset.into()..][..text.len()], text) {
            return false;
        }
        let (fresh, mut buckets) =
            (if self.exact == Method::Bucket { 0 } else { u8::MAX }, u8::MAX);
        while others != 0 && buckets != 0 {
            let probe = Probe(&self.probes[others.trailing_zeros() as usize]);
            buckets = (buckets | fresh) & probe.bits(window[probe.offset()]);
            others &= others - 1;
        }
        buckets != 0
    }

    /// The place of the first probe that the window fails.
    fn failed_place(&self, window: &[u8], tuning: &Tuning) -> Option<usize> {
        let fresh = if self.exact == Method::Bucket { 0 } else { u8::MAX };
        let mut buckets = u8::MAX;
        (0..self.probes.len()).find(|&place| {
            let probe = self.get(tuning, place);
            buckets = (buckets | fresh) & probe.bits(window[probe.offset()]);
            buckets == 0
        })
    }

    /// Whether the survivors need no further test.
    #[inline]
    fn is_final(&self, tuning: &Tuning) -> bool {
        usize::from(tuning.eager) == self.probes.len()
            && tuning.method >= self.sure
            && !self.literal.is_longer
    }

    fn thorough(&self) -> Tuning {
        Tuning::new(self.probes.len().to_le_bytes()[0], self.exact)
    }

    #[inline(always)]
    fn get(&self, tuning: &Tuning, place: usize) -> Probe<'static> {
        Probe(&self.probes[tuning.probe(place)])
    }
}

/// Compares short strings of one length by two loads, where a call would take longer.
#[inline]
fn is_same(a: &[u8], b: &[u8]) -> bool {
    fn ends<const N: usize>(bytes: &[u8]) -> (Option<&[u8; N]>, Option<&[u8; N]>) {
        (bytes.first_chunk(), bytes.last_chunk())
    }
    match b.len() {
        1 => a[0] == b[0],
        2..=4 => ends::<2>(a) == ends(b),
        5..=8 => ends::<4>(a) == ends(b),
        9..=16 => ends::<8>(a) == ends(b),
        _ => a == b,
    }
}

#[inline]
fn is_sparse(bits: u64) -> bool {
    (0..SPARSE).fold(bits, |bits, _| bits & bits.wrapping_sub(1)) == 0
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
        let all = &Brief::new(self.probes, self.exact, false);
        match self.exact {
            Method::Bucket => all.few::<S, Exact<true>, 16>(simd, bytes, at, end).1,
            _ => all.few::<S, Exact<false>, 16>(simd, bytes, at, end).1,
        }
    }

    fn scalar(&self, _: &[u8], _: usize, _: Stare) -> u64 {
        u64::MAX
    }
}

/// The block may start before `at`, as there are at least as many positions before the end as a
/// block has.
impl Kernel<Hunt<'_>> for Probes {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, Hunt { end, found }: Hunt<'_>) {
        while at < end {
            let task = Task { end, tuning: &found.tuning };
            let Some((start, mut passed)) = with_test!(task.tuning.method, T => match task.tuning.eager {
                1 => self.blocks::<S, T, 1>(simd, bytes, at, task),
                2 => self.blocks::<S, T, 2>(simd, bytes, at, task),
                _ => self.blocks::<S, T, 3>(simd, bytes, at, task),
            }) else {
                break;
            };
            if start < at {
                passed &= u128::MAX << (at - start);
            }
            if passed != 0 && !self.is_final(&found.tuning) {
                passed = self.confirm(bytes, at..start, passed, &mut found.tuning);
            }
            at = start + Block::POSITIONS;
            if passed != 0 {
                found.block = Block { start, end: at, passed };
                return;
            }
        }
        found.block = Block::empty(end);
    }

    #[inline(never)]
    fn scalar(&self, bytes: &[u8], at: usize, Hunt { end, found }: Hunt<'_>) {
        found.block = Block::first_passing(at..end, |at| self.passes(bytes, at));
    }
}

impl Probes {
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

    /// The first block with a survivor. It keeps the tables of `HELD` probes in registers.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn blocks<S: Simd, T: Test<S>, const HELD: usize>(
        &self,
        simd: S,
        bytes: &[u8],
        at: usize,
        Task { end, tuning }: Task<'_>,
    ) -> Option<(usize, u128)> {
        const SIZE: usize = Block::POSITIONS;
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
            let mut verdicts = Verdicts::<S, T>::of(simd, tables[0], &Full, lead);
            if HELD > 1 {
                verdicts.and(simd, tables[1], &Full, &b[start..start + SIZE]);
            }
            if HELD > 2 {
                verdicts.and(simd, tables[2], &Full, &c[start..start + SIZE]);
                for place in HELD..tuning.eager.into() {
                    let probe = self.get(tuning, place);
                    verdicts.and(
                        simd,
                        T::tables(simd, probe),
                        &Full,
                        &bytes[start + probe.offset()..][..SIZE],
                    );
                }
            }
            if let Some(passed) = verdicts.survivors(simd, &Full) {
                return Some((start, passed));
            } else if start == last {
                return None;
            }
            start = next.min(last);
            next += SIZE;
        }
    }
}

impl Brief {
    fn tuning(&self) -> Tuning {
        let eager =
            1 + usize::from(self.pair[0].offset() != self.pair[1].offset()) + self.more.len();
        Tuning::new(eager.to_le_bytes()[0], self.method)
    }

    #[inline]
    const fn new(eager: &'static [[u8; PROBE_BYTES]], method: Method, is_final: bool) -> Self {
        let (pair, more) = match eager {
            [a, b, more @ ..] => ([Probe(a), Probe(b)], more),
            one => ([Probe(&one[0]); 2], one.split_at(0).0),
        };
        Self { pair, more, method, is_final }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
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
