//! A set of bytes, and kernels that pass runs of its members in either direction.
//!
//! Most runs are short, so a kernel starts with vectors of 16 lanes. Once a run has reached `LONG_RUN`
//! bytes, the widest vectors pass whole blocks of it, and the narrow ones then find its exact end.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use ofa_common::text::class_bit;

use super::simd::{self, Kernel, Narrow, NarrowKernel, Simd};
use super::work;

/// Any set of bytes, laid out by [`class_bit`] so that three shuffles test a vector. This is Hyperscan's
/// Truffle.
#[derive(Clone, Copy)]
pub struct Class<'a>(pub &'a [u8; 32]);

/// A run of this length is likely to go on, and repays the widest vectors.
pub(crate) const LONG_RUN: usize = 128;
/// The widest kernels pass a cache line at a time. A load that crosses one takes twice as long.
const BLOCK: usize = 64;

/// The end of the run of bytes that `members` marks with an `x`. It goes a byte at a time, which suits
/// short runs such as names.
#[inline]
#[must_use]
pub fn run_while(bytes: &[u8], mut at: usize, members: &[u8; 256]) -> usize {
    while at < bytes.len() && members[bytes[at] as usize] == b'x' {
        at += 1;
    }
    at
}

/// The end of the run of a class's members. It uses vectors, which suits runs as long as lines.
#[inline(never)]
#[must_use]
pub(crate) fn run_over(bytes: &[u8], at: usize, class: &[u8; 32]) -> usize {
    run_over_inline(bytes, at, class)
}

/// [`run_over`], for a caller that is not inlined itself and so wants no second call.
#[inline]
pub(crate) fn run_over_inline(bytes: &[u8], at: usize, class: &[u8; 32]) -> usize {
    simd::narrow(class, bytes, at, Forward)
}

/// Goes back from `at` over whole blocks of a class's members, but not before `floor`. It suits a run that
/// is long already. The caller finds the exact start.
#[cold]
#[inline(never)]
pub(crate) fn blocks_back(bytes: &[u8], floor: usize, at: usize, class: &[u8; 32]) -> usize {
    let start = simd::widest(class, bytes, at, Backward { floor });
    work::touch(at - start);
    start
}

impl Class<'_> {
    #[inline]
    pub(crate) fn contains(self, byte: u8) -> bool {
        let (index, bit) = class_bit(byte);
        self.0[index] & bit != 0
    }

    /// The start of the run that ends at `at`, but not before `floor`.
    #[inline]
    pub(crate) fn run_back(self, bytes: &[u8], floor: usize, at: usize) -> usize {
        if at == floor || !self.contains(bytes[at - 1]) {
            return at;
        } else if at - 1 == floor {
            return floor;
        }
        let start = simd::narrow(self.0, bytes, at - 1, Backward { floor });
        work::touch(at - start);
        start
    }
}

/// The lanes whose byte is not in the class.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn outsiders<S: Simd>(simd: S, class: &[u8; 32], bytes: S::Vector) -> S::Mask {
    const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];
    // A shuffle gives 0 for an index whose top bit is set. So each byte finds its entry in just one half.
    let halves = class.as_chunks().0;
    let low = simd.shuffle(simd.table(&halves[0]), bytes);
    let high = simd.shuffle(simd.table(&halves[1]), simd.xor(bytes, simd.splat(0x80)));
    let bit = simd.shuffle(simd.table(&BITS), simd.high_halves(bytes));
    simd.equal(simd.and(simd.or(low, high), bit), simd.splat(0))
}

/// Selects the kernels that find the end of a run.
pub(crate) struct Forward;

impl NarrowKernel<Forward> for [u8; 32] {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Narrow>(&self, simd: S, bytes: &[u8], mut at: usize, _: Forward) -> usize {
        let long = at + LONG_RUN;
        while let Some(chunk) = bytes[at..].first_chunk::<16>() {
            let exits = simd.bits(outsiders(simd, self, simd.load(chunk)));
            if exits != 0 {
                return at + exits.trailing_zeros() as usize;
            }
            at += 16;
            if at == long {
                at = simd::widest(self, bytes, at, Forward);
            }
        }
        let Some(last) = bytes.last_chunk::<16>() else {
            return NarrowKernel::scalar(self, bytes, at, Forward);
        };
        // The last vector overlaps what has been passed. A bit beyond its lanes stands for the input's end.
        let exits = simd.bits(outsiders(simd, self, simd.load(last))) | 1 << 16;
        let overlap = at + 16 - bytes.len();
        at + (exits >> overlap).trailing_zeros() as usize
    }

    #[inline(never)]
    fn scalar(&self, bytes: &[u8], at: usize, _: Forward) -> usize {
        at + bytes[at..].iter().take_while(|&&byte| Class(self).contains(byte)).count()
    }
}

/// Whether all the bytes of a block are in the class.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn has_all<S: Simd>(simd: S, class: &[u8; 32], block: &[u8; BLOCK]) -> bool {
    let mut exits = outsiders(simd, class, simd.load(block));
    for part in 1..BLOCK / S::LANES {
        exits = simd.either(exits, outsiders(simd, class, simd.load(&block[part * S::LANES..])));
    }
    simd.bits(exits) == 0
}

/// Passes only whole blocks of members, and leaves the rest of the run to the narrow kernel.
impl Kernel<Forward> for [u8; 32] {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, _: Forward) -> usize {
        // The first step is shorter, so that all later loads are aligned.
        let mut step = BLOCK - (bytes.as_ptr().addr() + at) % BLOCK;
        while let Some(block) = bytes[at..].first_chunk()
            && has_all(simd, self, block)
        {
            at += step;
            step = BLOCK;
        }
        at
    }

    fn scalar(&self, _: &[u8], at: usize, _: Forward) -> usize {
        at
    }
}

/// Selects the kernels that find the start of a run, but go back no further than `floor`.
pub(crate) struct Backward {
    floor: usize,
}

/// Passes only whole blocks of members, and leaves the rest of the run to the narrow kernel.
impl Kernel<Backward> for [u8; 32] {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, to: Backward) -> usize {
        // The first step is shorter, so that all later loads are aligned.
        let mut step = 1 + (bytes.as_ptr().addr() + at - 1) % BLOCK;
        while let Some(block) = bytes[to.floor..at].last_chunk()
            && has_all(simd, self, block)
        {
            work::run(work::Strategy::BlocksBack);
            at -= step;
            step = BLOCK;
        }
        at
    }

    fn scalar(&self, _: &[u8], at: usize, _: Backward) -> usize {
        at
    }
}

impl NarrowKernel<Backward> for [u8; 32] {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Narrow>(&self, simd: S, bytes: &[u8], mut at: usize, to: Backward) -> usize {
        let long = at.wrapping_sub(LONG_RUN);
        while at > to.floor {
            if at == long {
                at = simd::widest(self, bytes, at, Backward { floor: to.floor });
            }
            // Near the start of the input, the vector reaches past `at` instead.
            let start = at.saturating_sub(16);
            let Some(chunk) = bytes[start..].first_chunk::<16>() else {
                return NarrowKernel::scalar(self, bytes, at, to);
            };
            let exits =
                simd.bits(outsiders(simd, self, simd.load(chunk))) & !(u64::MAX << (at - start));
            if exits != 0 {
                return to.floor.max(start + 1 + exits.ilog2() as usize);
            }
            at = start;
        }
        to.floor
    }

    #[inline(never)]
    fn scalar(&self, bytes: &[u8], at: usize, to: Backward) -> usize {
        at - bytes[to.floor..at]
            .iter()
            .rev()
            .take_while(|&&byte| Class(self).contains(byte))
            .count()
    }
}
