//! Finds the starts of many literals by hashes of their first bytes.
//!
//! Only the look-up of each position's entry is scalar, and takes five instructions. Vectors then test
//! the position's bit in it.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use core::ops::Range;

use ofa_format::filter::{
    GRAM_BITS_BY_HALF, GRAM_LENGTH, GRAM_SLOTS, LONGEST_GRAM, gram_bit, gram_mark, gram_slot,
};

use super::gathered::Gathered;
use super::simd::{self, Narrow, NarrowKernel, Simd};

const STEP: usize = ofa_format::filter::BLOCK_POSITIONS;
type Chunk = [u8; STEP + LONGEST_GRAM - 1];

pub struct Grams {
    /// The length of the gram that is hashed at every position.
    pub span: u8,
    /// The bits of each byte that count.
    pub byte_mask: u8,
    /// A bit at the hash of each such gram.
    pub present: &'static [u8; GRAM_SLOTS],
    /// At that hash, the length of a second gram to hash. At the hash of that, its mark.
    pub details: &'static [u8; GRAM_SLOTS],
}

/// The positions before `end` are to be tested.
pub(crate) struct Hashing<'a> {
    end: usize,
    gathered: &'a mut Gathered,
}

impl Grams {
    /// Gathers the first of `positions` that pass, or else moves on to their end.
    #[inline]
    pub(crate) fn find(
        &self,
        bytes: &[u8],
        Range { start, end }: Range<usize>,
        gathered: &mut Gathered,
    ) {
        simd::narrow(self, bytes, start, Hashing { end, gathered });
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn gram(&self, chunk: &Chunk, at: usize) -> u64 {
        let gram = chunk[at % STEP..].first_chunk().copied().unwrap_or_default();
        u64::from_le_bytes(gram) & u64::from_le_bytes([self.byte_mask; 8])
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn confirms(&self, gram: u64) -> bool {
        let (slot, mark) = gram_mark(gram, self.details[gram_slot(gram, self.span)] & GRAM_LENGTH);
        self.details[slot] & mark != 0
    }

    /// `present` gives the positions whose entry has their bit. It also gets the bytes at which their
    /// short grams begin, and those at which they end.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn blocks(
        &self,
        bytes: &[u8],
        mut start: usize,
        Hashing { end, gathered }: Hashing<'_>,
        present: impl Fn([&[u8]; 3]) -> u128,
    ) {
        let mut entries = [0; STEP];
        while start < end {
            let (count, mut padded) = ((end - start).min(STEP), None);
            let chunk = bytes[start..].first_chunk().unwrap_or_else(|| {
                let padded: &mut Chunk = padded.insert([0; _]);
                padded[..bytes.len() - start].copy_from_slice(&bytes[start..]);
                padded
            });
            for (first, entries) in (0..count).step_by(16).zip(entries.as_chunks_mut::<16>().0) {
                for (offset, entry) in entries.iter_mut().enumerate() {
                    *entry = self.present
                        [gram_slot(self.gram(chunk, first % STEP / 16 * 16 + offset), self.span)];
                }
            }
            let lasts = &chunk[usize::from(self.span - 1) % LONGEST_GRAM..];
            let (mut hits, mut passed) =
                (present([&entries, chunk, lasts]) & u128::MAX >> (STEP - count), 0);
            while hits != 0 {
                let at = hits.trailing_zeros() as usize;
                // In a stream, the rest of the second gram may be yet to come.
                let holds =
                    self.confirms(self.gram(chunk, at)) || start + at + LONGEST_GRAM > bytes.len();
                passed |= u128::from(holds) << at;
                hits &= hits - 1;
            }
            if passed != 0 {
                gathered.add(start, passed);
                gathered.end = start + count;
                return;
            }
            start += count;
        }
        gathered.end = end;
    }
}

#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
fn with_bit<S: Simd>(simd: S, [entries, firsts, lasts]: [&[u8]; 3]) -> u128 {
    let mut absent = 0;
    for lane in (0..STEP).step_by(S::LANES) {
        let halves = simd
            .and(simd.xor(simd.load(&firsts[lane..]), simd.load(&lasts[lane..])), simd.splat(15));
        let found = simd
            .and(simd.load(&entries[lane..]), simd.shuffle(simd.table(&GRAM_BITS_BY_HALF), halves));
        absent |= u128::from(simd.bits(simd.equal(found, simd.splat(0)))) << lane;
    }
    !absent
}

impl NarrowKernel<Hashing<'_>> for Grams {
    type Output = ();

    #[inline(always)]
    fn vector<S: Narrow>(&self, simd: S, bytes: &[u8], at: usize, task: Hashing<'_>) {
        self.blocks(
            bytes,
            at,
            task,
            #[inline(always)]
            |parts| with_bit(simd, parts),
        );
    }

    fn scalar(&self, bytes: &[u8], at: usize, task: Hashing<'_>) {
        self.blocks(bytes, at, task, |[entries, firsts, lasts]| {
            let has_bit = |at: usize| entries[at] & gram_bit(firsts[at], lasts[at]) != 0;
            (0..STEP).rev().fold(0, |hits, at| hits << 1 | u128::from(has_bit(at)))
        });
    }
}
