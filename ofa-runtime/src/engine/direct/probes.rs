//! Tests of a few offsets in many windows at once, with no set-up. Direct code finds its candidates by them, and
//! the stops of its gaps.

use super::bytes::{CPU, Fixed, Listed, Not};
use super::runs::load;
use super::steps::{rest, within};
use crate::base::class::{LONG_RUN, blocks_back};
use crate::base::simd::{CHUNK_BYTES, Chunk, Compares};
use crate::base::work;

/// Tests of the bytes in a window.
pub trait LineProbes: Copy {
    /// How long a window is.
    fn span(self) -> usize;
    fn passes(self, window: &[u8]) -> bool;
    /// The same for as many windows as a vector has lanes.
    fn lanes(self, windows: &[u8]) -> Chunk;
    fn has_vectors(self) -> bool;

    /// The bytes with which no window that passes can begin, as a table.
    #[inline]
    fn idle_bytes(self) -> &'static [u8; 32] {
        &[0; 32]
    }

    /// The first position from `at` on whose window passes.
    #[inline]
    fn find(self, bytes: &[u8], mut at: usize) -> Option<usize> {
        let len = self.span() + CHUNK_BYTES - 1;
        if !self.has_vectors() || bytes.len() < len {
            while !self.passes(bytes.get(at..at + self.span())?) {
                work::touch(1);
                at += 1;
            }
            return Some(at);
        }
        // Near the end of the input, a vector overlaps the one before.
        let last = bytes.len() - len;
        while at < last + CHUNK_BYTES {
            let first = at.min(last);
            let second = (at + CHUNK_BYTES).min(last);
            let passed = (self.passing(bytes, first)
                | self.passing(bytes, second) << (second - first))
                >> (at - first);
            work::touch(1 + passed.trailing_zeros() as usize);
            if passed != 0 {
                return Some(at + passed.trailing_zeros() as usize);
            }
            at += 2 * CHUNK_BYTES;
        }
        None
    }

    /// The same, for callers that are too many to each have a copy.
    #[inline(never)]
    fn find_by_call(self, bytes: &[u8], at: usize) -> Option<usize> {
        self.find(bytes, at)
    }

    /// The same for windows that also have this text at this offset.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn find_with(self, bytes: &[u8], mut at: usize, offset: usize, text: &[u8]) -> Option<usize> {
        loop {
            at = self.find(bytes, at)?;
            if rest(bytes, at + offset).starts_with(text) {
                return Some(at);
            }
            at += 1;
        }
    }

    /// The same as `find`, for windows that begin so many bytes before their position.
    #[inline]
    fn find_behind(self, bytes: &[u8], at: usize, behind: usize) -> Option<usize> {
        within(bytes, self.find(bytes, at.saturating_sub(behind))? + behind)
    }

    /// The last position from `floor` on and before `end` whose window passes.
    #[inline(never)]
    fn find_last(self, bytes: &[u8], floor: usize, end: usize) -> Option<usize> {
        let len = self.span() + CHUNK_BYTES - 1;
        if !self.has_vectors() || bytes.len() < len {
            return self.find_last_nearby(bytes, floor, end);
        }
        let mut end = end.min(bytes.len() + 1 - self.span());
        let long = end.wrapping_sub(LONG_RUN);
        while end > floor {
            if end == long {
                end = blocks_back(bytes, floor, end, self.idle_bytes());
            }
            // Near the start of the input, the vector reaches past `end`.
            let from = end.saturating_sub(CHUNK_BYTES);
            let passed = self.passing(bytes, from) & ((1 << (end - from)) - 1);
            work::touch(end - from);
            if passed != 0 {
                return Some(from + passed.ilog2() as usize).filter(|&last| last >= floor);
            }
            end = from;
        }
        None
    }

    /// The same, a position at a time.
    #[inline]
    fn find_last_nearby(self, bytes: &[u8], floor: usize, mut end: usize) -> Option<usize> {
        while end > floor {
            work::touch(1);
            end -= 1;
            if self.passes_at(bytes, end) {
                return Some(end);
            }
        }
        None
    }

    /// Whether the input has a window at this position, and it passes.
    #[inline]
    fn passes_at(self, bytes: &[u8], at: usize) -> bool {
        rest(bytes, at).get(..self.span()).is_some_and(|window| self.passes(window))
    }

    /// A bit for each position of one vector whose window passes. The input has room for them all.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn passing(self, bytes: &[u8], from: usize) -> u32 {
        match bytes.get(from..from + self.span() + CHUNK_BYTES - 1) {
            Some(windows) => CPU.signs(self.lanes(windows)),
            None => 0,
        }
    }
}

/// The byte at this offset is in a class.
#[derive(Clone, Copy)]
pub struct At<const OFFSET: usize, B>(B);

#[derive(Clone, Copy)]
pub struct And<P, Q>(P, Q);

#[derive(Clone, Copy)]
pub struct Either<P, Q>(P, Q);

impl<const OFFSET: usize, B: Listed> LineProbes for At<OFFSET, B> {
    #[inline]
    fn span(self) -> usize {
        OFFSET + 1
    }

    #[inline]
    fn passes(self, window: &[u8]) -> bool {
        self.0.has(window[OFFSET])
    }

    #[inline]
    fn lanes(self, windows: &[u8]) -> Chunk {
        self.0.lanes(load(windows, OFFSET))
    }

    #[inline]
    fn has_vectors(self) -> bool {
        self.0.has_vectors()
    }

    #[inline]
    fn idle_bytes(self) -> &'static [u8; 32] {
        if OFFSET == 0 { Not::<B>::TABLE } else { &[0; 32] }
    }
}

impl<P: LineProbes, Q: LineProbes> LineProbes for And<P, Q> {
    #[inline]
    fn span(self) -> usize {
        self.0.span().max(self.1.span())
    }

    #[inline]
    fn passes(self, window: &[u8]) -> bool {
        self.0.passes(window) && self.1.passes(window)
    }

    #[inline]
    fn lanes(self, windows: &[u8]) -> Chunk {
        CPU.intersection(self.0.lanes(windows), self.1.lanes(windows))
    }

    #[inline]
    fn has_vectors(self) -> bool {
        self.0.has_vectors()
    }

    #[inline]
    fn idle_bytes(self) -> &'static [u8; 32] {
        self.0.idle_bytes()
    }
}

impl<P: LineProbes, Q: LineProbes> LineProbes for Either<P, Q> {
    #[inline]
    fn span(self) -> usize {
        self.0.span().max(self.1.span())
    }

    #[inline]
    fn passes(self, window: &[u8]) -> bool {
        self.0.passes(window) || self.1.passes(window)
    }

    #[inline]
    fn lanes(self, windows: &[u8]) -> Chunk {
        CPU.union(self.0.lanes(windows), self.1.lanes(windows))
    }

    #[inline]
    fn has_vectors(self) -> bool {
        self.0.has_vectors()
    }
}

impl<const OFFSET: usize, B: Fixed> Fixed for At<OFFSET, B> {
    const IT: Self = Self(B::IT);
}

impl<P: Fixed, Q: Fixed> Fixed for And<P, Q> {
    const IT: Self = Self(P::IT, Q::IT);
}

impl<P: Fixed, Q: Fixed> Fixed for Either<P, Q> {
    const IT: Self = Self(P::IT, Q::IT);
}
