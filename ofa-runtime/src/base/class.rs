//! A set of bytes, and runs of its members.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use ofa_common::text::class_bit;

use super::simd::{self, Kernel, Narrow, NarrowKernel, Simd};
use super::work;

/// Any set of bytes, laid out so that three shuffles test a vector.
#[derive(Clone, Copy)]
pub struct Class<'a>(pub &'a [u8; 32]);

/// A run of this length is likely to go on, and repays the widest vectors.
pub(crate) const LONG_RUN: usize = 128;
/// The widest kernels pass a cache line at a time. A load that crosses one takes twice as long.
const BLOCK: usize = 64;

/// The end of the run of bytes that `members` marks with an `x`. It suits runs as short as words.
#[inline]
#[must_use]
pub fn run_while(bytes: &[u8], mut at: usize, members: &[u8; 256]) -> usize {
    while at < bytes.len() && members[bytes[at] as usize] == b'x' {
        at += 1;
    }
    at
}

/// The end of the run of a class's members. It suits runs as long as lines.
#[inline(never)]
#[must_use]
pub(crate) fn run_over(bytes: &[u8], at: usize, class: &[u8; 32]) -> usize {
    pass_run(bytes, at, class)
}

/// The same, for a caller that is no inline function itself.
#[inline]
pub(crate) fn pass_run(bytes: &[u8], at: usize, class: &[u8; 32]) -> usize {
    simd::narrow(class, bytes, at, Forward)
}

/// Goes back from `at` over whole blocks of a class's members, but not before `floor`. It suits a run that is long already.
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
    let halves = class.as_chunks().0;
    let low = simd.shuffle(simd.table(&halves[0]), bytes);
    let high = simd.shuffle(simd.table(&halves[1]), simd.xor(bytes, simd.splat(0x80)));
    let bit = simd.shuffle(simd.table(&BITS), simd.high_halves(bytes));
    simd.equal(simd.and(simd.or(low, high), bit), simd.splat(0))
}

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
        let exits = simd.bits(outsiders(simd, self, simd.load(last))) | 1 << 16;
        at + (exits >> (at + 16 - bytes.len())).trailing_zeros() as usize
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

/// Passes whole blocks of members only.
impl Kernel<Forward> for [u8; 32] {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, _: Forward) -> usize {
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

pub(crate) struct Backward {
    floor: usize,
}

/// Passes whole blocks of members only.
impl Kernel<Backward> for [u8; 32] {
    type Output = usize;

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], mut at: usize, to: Backward) -> usize {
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
