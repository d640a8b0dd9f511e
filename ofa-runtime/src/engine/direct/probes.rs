//! Probes that are inlined into direct code, which finds its candidates and the stops of its gaps by them.
//!
//! A probe tests whether the byte at one offset of a window is in a class. One vector makes that test for
//! 16 windows. Unlike the kernels of the prefilter, these probes need no set-up, so they suit input as
//! short as a line.

use super::bytes::{CPU, Fixed, Listed, Not};
use super::runs::load;
use super::steps::{rest, within};
use crate::base::class::{LONG_RUN, blocks_back};
use crate::base::simd::{CHUNK_BYTES, Chunk, Compares};
use crate::base::work;

/// A test of the bytes in a window, and searches for the windows that pass it.
pub trait LineProbes: Copy {
    /// How long a window is.
    fn span(self) -> usize;
    /// Whether the window at the start of `window` passes.
    fn passes(self, window: &[u8]) -> bool;
    /// Tests one window for each lane of a vector, from the start of `windows` on.
    fn lanes(self, windows: &[u8]) -> Chunk;
    /// Whether the searches are to use vectors.
    fn has_vectors(self) -> bool;

    /// A table of bytes with which no window that passes can begin. It need not have them all.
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
        // Each round tests two vectors. Near the end of the input, a vector overlaps the one before.
        let last = bytes.len() - len;
        while at < last + CHUNK_BYTES {
            let first = at.min(last);
            let second = (at + CHUNK_BYTES).min(last);
            let from_first =
                self.passing(bytes, first) | self.passing(bytes, second) << (second - first);
            let passed = from_first >> (at - first);
            work::touch(1 + passed.trailing_zeros() as usize);
            if passed != 0 {
                return Some(at + passed.trailing_zeros() as usize);
            }
            at += 2 * CHUNK_BYTES;
        }
        None
    }

    /// [`Self::find`] as a call, for callers that are too many to each have a copy.
    #[inline(never)]
    fn find_by_call(self, bytes: &[u8], at: usize) -> Option<usize> {
        self.find(bytes, at)
    }

    /// [`Self::find`] for windows that also have `text` at `offset`.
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

    /// [`Self::find`] for windows that begin `behind` bytes before their position.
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

    /// [`Self::find_last`] without vectors, for a range of a few positions.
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

    /// A bit for each of a vector's positions, from `from` on, whose window passes. The input has to hold
    /// all those windows.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn passing(self, bytes: &[u8], from: usize) -> u32 {
        match bytes.get(from..from + self.span() + CHUNK_BYTES - 1) {
            Some(windows) => CPU.signs(self.lanes(windows)),
            None => 0,
        }
    }
}

/// Passes if the byte at `OFFSET` is in the class `B`.
#[derive(Clone, Copy)]
pub struct At<const OFFSET: usize, B>(B);

/// Passes if both tests do.
#[derive(Clone, Copy)]
pub struct And<P, Q>(P, Q);

/// Passes if either test does.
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
