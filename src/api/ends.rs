//! The iterator over end positions.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::engine::ends::Scanner;
use crate::engine::program::{Anchor, Program};
use crate::engine::{BATCH, Hit, Input};

/// The iterator of [`Regex::end_positions`](super::public::Regex::end_positions).
#[derive(Clone)]
pub struct EndPositions<'r, 'h> {
    program: &'r Program,
    bytes: &'h [u8],
    scanner: Scanner,
    hits: [Hit; BATCH],
    /// The hits that have not been started on.
    pending: Range<usize>,
    current: Hit,
}

impl<'r, 'h> EndPositions<'r, 'h> {
    #[inline]
    pub(super) fn new(program: &'r Program, bytes: &'h [u8]) -> Self {
        let (mut scanner, mut current) = (Scanner::new(0), Hit::default());
        if program.anchor == Anchor::End && program.reverse.is_some() {
            // There is one possible end, and no need to scan for it.
            current = Hit { at: bytes.len(), bits: program.is_match(bytes, 0).into() };
            scanner.finish();
        }
        Self { program, bytes, scanner, hits: [Hit::default(); BATCH], pending: 0..0, current }
    }

    #[inline]
    fn refill(&mut self) -> usize {
        self.scanner.fill(&self.program.ends, Input::whole(self.bytes), &mut self.hits)
    }

    /// Folds over the remaining hits, a batch at a time.
    #[inline]
    fn fold_hits<B>(mut self, mut value: B, mut fold: impl FnMut(B, &[Hit]) -> B) -> B {
        value = fold(value, &[self.current]);
        loop {
            value = fold(value, &self.hits[self.pending.clone()]);
            self.pending = 0..self.refill();
            if self.pending.is_empty() {
                return value;
            }
        }
    }
}

impl Iterator for EndPositions<'_, '_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.current.bits == 0 {
            if self.pending.is_empty() {
                self.pending = 0..self.refill();
            }
            self.current = self.hits[self.pending.next()?];
        }
        Some(self.current.pop())
    }

    #[inline]
    fn fold<B, F: FnMut(B, usize) -> B>(self, value: B, mut fold: F) -> B {
        self.fold_hits(value, |value, hits| Hit::fold(hits, value, &mut fold))
    }

    #[inline]
    fn count(self) -> usize {
        let ends = |hit: &Hit| hit.bits.count_ones() as usize;
        self.fold_hits(0, |count, hits| count + hits.iter().map(ends).sum::<usize>())
    }
}

impl FusedIterator for EndPositions<'_, '_> {}

impl fmt::Debug for EndPositions<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("EndPositions")
            .field("pattern", &self.program.source)
            .finish_non_exhaustive()
    }
}
