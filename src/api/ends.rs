//! The iterator over the positions at which matches end.
//!
//! A scan reports ends in batches of `Hit`s, each a mask of up to 64 positions. The iterator hands those out
//! one by one, while `fold` and `count` take a whole batch at a time.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use ofa_runtime::base::anchored::Goal;
use ofa_runtime::base::scan::{BATCH, Hit, Input, Threads};
use ofa_runtime::search::about::About;
use ofa_runtime::search::ends::{EndScan, Ends, EveryEnd};

/// An iterator over the positions at which matches end, which
/// [`Regex::end_positions`](super::public::Regex::end_positions) returns.
#[derive(Clone)]
pub struct EndPositions<'r, 'h> {
    about: &'r About,
    bytes: &'h [u8],
    /// The scan and its progress. A pattern that is anchored at the end needs none.
    scan: Option<(&'r Ends, EndScan)>,
    /// The NFA's threads, if the scan needs any between batches.
    threads: Option<Threads>,
    /// The latest batch.
    hits: [Hit; BATCH],
    /// The indices of the hits that have not been started on.
    pending: Range<usize>,
    /// What is left of the hit whose ends are being handed out.
    current: Hit,
}

impl<'r, 'h> EndPositions<'r, 'h> {
    #[inline]
    pub(super) fn new(plan: EveryEnd, about: &'r About, bytes: &'h [u8]) -> Self {
        let (scan, current) = match plan {
            EveryEnd::Scan(ends) => (Some((ends, EndScan::new(0))), Hit::default()),
            EveryEnd::AtEnd(route) => {
                let matches = route.once(about, bytes, 0, &mut [], Goal::Any).is_some();
                (None, Hit { at: bytes.len(), bits: matches.into() })
            }
        };
        Self {
            about,
            bytes,
            scan,
            threads: None,
            hits: [Hit::default(); BATCH],
            pending: 0..0,
            current,
        }
    }

    /// Scans for the next batch, and returns the number of its hits. That is 0 at the end of the input.
    #[inline]
    fn refill(&mut self) -> usize {
        let Some((ends, scan)) = &mut self.scan else { return 0 };
        scan.fill(ends, &Input::whole(self.bytes), &mut self.threads, &mut self.hits)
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
