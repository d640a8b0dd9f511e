//! Finds ends with bit streams, 64 positions at a time, however dense they are. The method is that of
//! Cameron et al., *Bitwise data parallelism in regular expression matching*.
//!
//! A kernel turns blocks of input into a mask for each class of the pattern, and generated code combines
//! the masks. Bit `i` of a stream says that a partial match has got to position `i`. A partial match that
//! crosses into the next block is a *carry*.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use core::panic::RefUnwindSafe;

use ofa_common::filter::{MAX_BIT_CLASSES, Method, PROBE_BYTES, Probe};

use crate::base::lookup::{Exact, ProbeTest, Quick, with_test};
use crate::base::scan::{BATCH, BitsCursor, Cursor, EndScanner, Hit, Input, Rest, Stop, Threads};
use crate::base::simd::{self, Kernel, Simd};
use crate::base::work::{self, Strategy};

/// The positions in one word of a stream.
const BLOCK: usize = 64;
/// A pattern with at most this many classes gets a smaller array of masks.
const FEW_CLASSES: usize = 4;

/// The stream of all positions.
pub const EVERYWHERE: u64 = u64::MAX;

/// For each class and each block of a batch, the bytes that are in the class.
pub type Masks = [[u64; BATCH]];

/// The bit streams of one pattern.
pub struct Bits {
    /// A probe for each class. Its quickest method is exact.
    pub classes: &'static [u8],
    pub code: &'static dyn BitsCode,
}

/// A pattern's operations, as generated code.
pub trait BitsCode: Sync + RefUnwindSafe {
    /// Writes a mask of the ends in each block to `ends`, from the masks of the classes. Takes the carries
    /// into the first block, and gives those out of the last.
    fn combine(&self, masks: &Masks, carries: u64, ends: &mut [u64]) -> u64;
}

impl BitsCursor {
    /// The positions of the next block that have not been reported.
    fn unreported(&self) -> u64 {
        if self.reported < BLOCK { u64::MAX << self.reported } else { 0 }
    }
}

impl EndScanner for Bits {
    fn scan(
        &self,
        input: &Input<'_>,
        cursor: &mut Cursor,
        _: &mut Option<Threads>,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        if let Cursor::Fresh(at) = *cursor {
            *cursor = Cursor::Bits(BitsCursor { at, carries: 0, reported: 0, blocks: 1 });
        }
        let Cursor::Bits(cursor) = cursor else { return (0, Stop::Dead) };
        work::run(Strategy::Bits);
        // Zeroing masks that are never used would be a noticeable part of the work.
        let masks: &mut Masks = if self.classes.len() <= FEW_CLASSES * PROBE_BYTES {
            &mut [[0; BATCH]; FEW_CLASSES]
        } else {
            &mut [[0; BATCH]; MAX_BIT_CLASSES]
        };
        let mut ends = [0; BATCH];
        loop {
            let (blocks, tail) = input.bytes[cursor.at..input.limit].as_chunks::<BLOCK>();
            if blocks.is_empty() {
                // The carries stay as they are, since a stream will see this block again, longer.
                let mut padded = [0; BLOCK];
                padded[..tail.len()].copy_from_slice(tail);
                self.find_ends(&[padded], masks, cursor.carries, &mut ends[..1]);
                let within_input = u64::MAX >> (BLOCK - 1 - tail.len());
                let bits = ends[0] & cursor.unreported() & within_input;
                hits[0] = Hit { at: cursor.at, bits };
                cursor.reported = tail.len() + 1;
                let stop = if input.is_last { Stop::Dead } else { Stop::Paused };
                return (usize::from(bits != 0), stop);
            }

            // A search for one hit may find it at once, and then wants little work done ahead.
            let blocks_to_rest = rest.position().saturating_sub(cursor.at).div_ceil(BLOCK);
            let wanted =
                if hits.len() < BATCH { cursor.blocks } else { blocks_to_rest.max(cursor.blocks) };
            let ends = &mut ends[..wanted.min(blocks.len()).min(BATCH)];
            cursor.carries = self.find_ends(&blocks[..ends.len()], masks, cursor.carries, ends);
            ends[0] &= cursor.unreported();
            let mut count = 0;
            for &bits in &*ends {
                if let Some(hit) = hits.get_mut(count) {
                    *hit = Hit { at: cursor.at, bits };
                    count += usize::from(bits != 0);
                }
                cursor.at += BLOCK;
            }
            cursor.reported = 0;
            cursor.blocks = 2 * ends.len();
            if cursor.carries == 0 && rest.allows(cursor.at) {
                return (count, Stop::Quiet(cursor.at));
            } else if count > 0 {
                return (count, Stop::Paused);
            }
        }
    }
}

impl Bits {
    /// Writes a mask of the ends in each block to `ends`, and gives the carries out of the last.
    fn find_ends(
        &self,
        blocks: &[[u8; BLOCK]],
        masks: &mut Masks,
        carries: u64,
        ends: &mut [u64],
    ) -> u64 {
        work::touch(BLOCK * blocks.len());
        simd::widest(self, blocks.as_flattened(), 0, &mut *masks);
        self.code.combine(masks, carries, ends)
    }
}

/// Turns whole blocks into a mask for each class.
impl Kernel<&mut Masks> for Bits {
    type Output = ();

    #[inline(always)]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], _: usize, masks: &mut Masks) {
        let blocks = bytes.as_chunks::<BLOCK>().0;
        for block in blocks {
            simd::prefetch(block);
        }
        for (class, masks) in self.classes.as_chunks().0.iter().zip(masks) {
            with_test!(Probe(class).method(), T => classify::<S, T>(simd, Probe(class), blocks, masks));
        }
    }

    /// This only runs in a search that was under way when vectors were turned off.
    fn scalar(&self, bytes: &[u8], _: usize, masks: &mut Masks) {
        for (class, masks) in self.classes.as_chunks().0.iter().zip(masks) {
            for (mask, block) in masks.iter_mut().zip(bytes.as_chunks::<BLOCK>().0) {
                let passes = |byte: &u8| u64::from(Probe(class).bits(*byte) != 0);
                *mask = block.iter().rev().fold(0, |mask, byte| mask << 1 | passes(byte));
            }
        }
    }
}

/// Writes a mask for each block, of the bytes that are in one class.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn classify<S: Simd, T: ProbeTest<S>>(
    simd: S,
    class: Probe<'_>,
    blocks: &[[u8; BLOCK]],
    masks: &mut [u64],
) {
    let tables = T::tables(simd, class);
    for (mask, block) in masks.iter_mut().zip(blocks) {
        *mask = 0;
        for lane in (0..BLOCK).step_by(S::LANES) {
            *mask |= T::bits(simd, T::verdict(simd, tables, simd.load(&block[lane..]))) << lane;
        }
    }
}

/// The carry of each operation into a block and out of it.
///
/// The two have different forms. With both in the top bit, LLVM makes double shifts, which are slow on
/// AMD's CPUs.
pub struct Carries<const N: usize> {
    /// The carries out of the last block, as 0 or 1.
    old: [u64; N],
    /// The carries into the next block, in the top bit.
    new: [u64; N],
}

impl<const N: usize> Carries<N> {
    /// Moves each position of `from` past one byte of the class. `carry` is the number of the operation.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn advance(&mut self, carry: usize, from: u64, class: u64) -> u64 {
        self.new[carry] |= from & class;
        ((from & class) << 1) + self.old[carry]
    }

    /// Moves each position of `from` past any number of bytes of the class. The addition ripples through
    /// each run of them, as in Cameron's `MatchStar`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn star(&mut self, carry: usize, from: u64, class: u64) -> u64 {
        let from = from | self.old[carry];
        let ends = ((from & class).wrapping_add(class) ^ class) | from;
        self.new[carry] |= ends & class;
        ends
    }
}

/// All the positions that any number of passes through a loop's body lead to from `start`.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub fn fixed_point(start: u64, mut pass: impl FnMut(u64) -> u64) -> u64 {
    // Two passes a round make the number of rounds, and so the branch, easier to predict.
    let mut all = start;
    loop {
        let once = all | pass(all);
        all = once | pass(once);
        if all == once {
            return all;
        }
    }
}

/// Runs a pattern's operations on each block, and returns the carries after the last.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub fn each_block<const N: usize>(
    carries: u64,
    ends: &mut [u64],
    operations: impl Fn(usize, &mut Carries<N>) -> u64,
) -> u64 {
    let mut old = core::array::from_fn(|carry| carries >> carry & 1);
    for (block, ends) in (0..BATCH).zip(ends) {
        let mut carries = Carries { old, new: [0; N] };
        *ends = operations(block, &mut carries);
        old = carries.new.map(|word| word >> 63);
    }
    old.iter().rev().fold(0, |carries, carry| carries << 1 | carry)
}
