//! The iterator over end positions.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use crate::base::scan::{BATCH, Hit, Input};
use crate::search::about::About;
use crate::search::ends::Scanner;
use crate::search::parts::{Ends, EveryEnd};
use crate::search::test;

/// The iterator of [`Regex::end_positions`](super::public::Regex::end_positions).
#[derive(Clone)]
pub struct EndPositions<'r, 'h> {
    about: &'r About,
    bytes: &'h [u8],
    scan: Option<(&'r Ends, Scanner)>,
    hits: [Hit; BATCH],
    /// The hits that have not been started on.
    pending: Range<usize>,
    current: Hit,
}

impl<'r, 'h> EndPositions<'r, 'h> {
    #[inline]
    pub(super) fn new(plan: &'r EveryEnd, about: &'r About, bytes: &'h [u8]) -> Self {
        let (scan, current) = match plan {
            EveryEnd::Scan(ends) => (Some((ends, Scanner::new(ends, 0))), Hit::default()),
            EveryEnd::AtEnd(plan) => {
                (None, Hit { at: bytes.len(), bits: test::is_match(plan, about, bytes, 0).into() })
            }
        };
        Self { about, bytes, scan, hits: [Hit::default(); BATCH], pending: 0..0, current }
    }

    #[inline]
    fn refill(&mut self) -> usize {
        let Some((ends, scanner)) = &mut self.scan else { return 0 };
        scanner.fill(ends, Input::whole(self.bytes), &mut self.hits)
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
        f.debug_struct("EndPositions").field("pattern", &self.about.source).finish_non_exhaustive()
    }
}
