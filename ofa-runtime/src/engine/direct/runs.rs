//! Runs of single bytes, forwards and backwards.
//!
//! One vector mostly holds the end of a run. That leaves no branch to mispredict there, as a loop over
//! bytes would.

use super::bytes::{ByteClass, CPU, uses_vectors};
use crate::base::class::{Class as ByteTable, LONG_RUN, blocks_back, run_over_inline};
use crate::base::simd::{CHUNK_BYTES, Chunk, Compares};
use crate::base::work;

/// Up to this many bytes are quicker to test one by one.
pub(super) const FEW_BYTES: usize = 2;

/// The bytes from a position on, as far as one vector has them.
#[derive(Clone, Copy)]
pub(super) struct Ahead {
    chunk: Chunk,
    /// How many bytes before the position the vector begins. It is 0 except near the end of the input.
    overlap: usize,
}

impl Ahead {
    #[inline]
    pub fn of(bytes: &[u8], at: usize) -> Self {
        if bytes.len() < CHUNK_BYTES {
            let chunk = CPU.load_chunk(&padded(bytes).to_le_bytes());
            return Self { chunk, overlap: at + CHUNK_BYTES - bytes.len() };
        }
        let from = at.min(bytes.len() - CHUNK_BYTES);
        Self { chunk: load(bytes, from), overlap: at - from }
    }

    /// How many members come first. The result is the length of a vector if the run may go on.
    #[inline]
    pub fn run_len(self, class: impl ByteClass) -> usize {
        // The bits beyond the lanes are set, so the count stops at the end of the vector.
        let exits = !CPU.signs(class.lanes(self.chunk));
        (exits >> self.overlap).trailing_zeros() as usize
    }

    #[inline]
    pub fn is_ascii(self) -> bool {
        CPU.signs(self.chunk) == 0
    }
}

/// Input that is shorter than a vector, with zeros before it, in little-endian order.
#[inline(never)]
fn padded(bytes: &[u8]) -> u128 {
    let padding = 8 * (CHUNK_BYTES - bytes.len());
    // The two ends overlap, so no branch depends on the exact length.
    if let (Some(&first), Some(&last)) = (bytes.first_chunk::<8>(), bytes.last_chunk()) {
        u128::from(u64::from_le_bytes(first)) << padding
            | u128::from(u64::from_le_bytes(last)) << 64
    } else if let (Some(&first), Some(&last)) = (bytes.first_chunk::<4>(), bytes.last_chunk()) {
        u128::from(u32::from_le_bytes(first)) << padding
            | u128::from(u32::from_le_bytes(last)) << 96
    } else {
        bytes.iter().fold(0, |before, &byte| before >> 8 | u128::from(byte) << 120)
    }
}

/// The vector at `from`, which the input has room for.
#[inline]
pub(super) fn load(bytes: &[u8], from: usize) -> Chunk {
    let chunk = if let Some(rest) = bytes.get(from..) { rest.first_chunk() } else { None };
    CPU.load_chunk(chunk.unwrap_or(&[0; CHUNK_BYTES]))
}

/// The end of the run of up to `max` members of a table, from `start` on. It suits runs of any length.
#[inline(never)]
pub(super) fn any_run_end(table: &[u8; 32], bytes: &[u8], start: usize, max: usize) -> usize {
    let allowed = &bytes[..bytes.len().min(start.saturating_add(max))];
    let mut end = start;
    if uses_vectors() && allowed.len() >= CHUNK_BYTES {
        end = run_over_inline(allowed, start, table);
    } else {
        while end < allowed.len() && ByteTable(table).contains(allowed[end]) {
            end += 1;
        }
    }
    work::touch(end - start);
    end
}

/// The start of the run of up to `max` members that ends at `at`, but not before `floor`.
#[inline]
pub fn run_start(
    class: impl ByteClass,
    bytes: &[u8],
    floor: usize,
    at: usize,
    max: usize,
) -> usize {
    if max == 1 {
        let is_member = at > floor && at <= bytes.len() && class.has(bytes[at - 1]);
        return at - usize::from(is_member);
    }
    long_run_start(class, bytes, floor.max(at.saturating_sub(max)), at)
}

/// The start of the run that ends at `end`, but not before `floor`.
#[inline(never)]
fn long_run_start(class: impl ByteClass, bytes: &[u8], floor: usize, end: usize) -> usize {
    let mut at = end;
    // Near the start of the input, the vector reaches past `at`.
    while class.has_vectors() && bytes.len() >= CHUNK_BYTES {
        let from = at.saturating_sub(CHUNK_BYTES);
        let exits = !CPU.signs(class.lanes(load(bytes, from))) & ((1 << (at - from)) - 1);
        if exits != 0 || from <= floor {
            // The run starts after the last byte that is no member, or at `from` if there is none.
            let after_last_exit = (exits << 1 | 1).ilog2() as usize;
            let start = floor.max(from + after_last_exit);
            work::touch(end - start);
            return start;
        }
        at = if end - from == LONG_RUN {
            blocks_back(bytes, floor, from, class.table())
        } else {
            from
        };
    }
    while at > floor && at <= bytes.len() && class.has(bytes[at - 1]) {
        at -= 1;
    }
    work::touch(end - at);
    at
}
