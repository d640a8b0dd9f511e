//! The iterator behind `find_iter` and `captures_iter`.
//!
//! `Spans` runs a search of its route for each match. Where matches come close together, it takes them from a
//! [batch](super::dense) instead, which has all the matches of a chunk as bit masks.

use core::ops::Range;

use super::about::About;
use super::dense::{Batch, Batches, Density, MatchMasks};
use super::overrun::OverrunNfa;
use super::request::Memory;
use super::route::Route;
use super::successive::Successive;
use crate::base::anchored::Slot;

/// An iterator over the matches of one haystack that do not overlap. Each call has to be given that haystack.
#[derive(Clone)]
pub struct Spans {
    pub about: &'static About,
    route: &'static Route,
    memory: Memory,
    pub(super) successive: Successive,
    dense: Option<&'static dyn Batches>,
    density: Density,
    /// The matches of the batch that are to be given next.
    masks: MatchMasks,
    /// The last batch, with the matches that come after those in `masks`.
    batch: Option<Batch>,
}

impl Spans {
    /// `dense` may only be given if no match is empty and no groups are wanted.
    #[inline]
    pub fn new(
        route: &'static Route,
        dense: Option<&'static dyn Batches>,
        overrun_nfa: Option<&'static dyn OverrunNfa>,
        about: &'static About,
    ) -> Self {
        Self {
            about,
            route,
            memory: route.memory(overrun_nfa),
            successive: Successive::NEW,
            dense,
            density: Density::NEW,
            masks: MatchMasks::default(),
            batch: None,
        }
    }

    /// The next match. `tags` has to be empty, unless the route is that of `captures`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        if self.masks.ends != 0 || (self.dense.is_some() && self.load_from_batch(bytes)) {
            return Some(self.masks.pop());
        }
        self.search_one(bytes, tags)
    }

    /// Folds over the remaining matches. It beats a loop over [`Self::next`] by keeping the masks in registers.
    #[inline]
    pub fn fold<B>(
        &mut self,
        bytes: &[u8],
        mut value: B,
        mut fold: impl FnMut(B, Range<usize>) -> B,
    ) -> B {
        while let Some(mut span) = self.next(bytes, &mut []) {
            let mut masks = self.masks;
            self.masks.ends = 0;
            loop {
                value = fold(value, span);
                if masks.ends == 0 {
                    break;
                }
                span = masks.pop();
            }
        }
        value
    }

    /// Counts the remaining matches. Those of a batch are counted by their bits.
    #[inline]
    pub fn count(&mut self, bytes: &[u8]) -> usize {
        let mut count = 0;
        while self.next(bytes, &mut []).is_some() {
            let further_ends = core::mem::take(&mut self.masks.ends);
            count += 1 + further_ends.count_ones() as usize;
        }
        count
    }

    /// Loads `masks` from the current batch, or from a new one if one is due. Says whether they now hold a
    /// match.
    #[inline]
    fn load_from_batch(&mut self, bytes: &[u8]) -> bool {
        self.next_masks()
            || (self.density.is_due(bytes, self.successive.at.0) && self.fill_batch(bytes))
    }

    /// Loads the next `masks` of the current batch that hold a match, and says whether there were any.
    #[inline]
    fn next_masks(&mut self) -> bool {
        self.batch.as_mut().is_some_and(|batch| batch.next_masks(&mut self.masks))
    }

    /// Finds a new batch if that is likely to pay, and says whether `masks` now hold a match.
    #[inline(never)]
    fn fill_batch(&mut self, bytes: &[u8]) -> bool {
        let Some(dense) = self.dense else { return false };
        let Some(unanchored) = &self.memory.unanchored else { return false };
        let at = self.successive.at.0;
        self.masks = MatchMasks::before(at);
        let prefilter_account = &unanchored.skipping.account;
        let after_batch =
            dense.fill(bytes, at, prefilter_account, &mut self.density, &mut self.batch);
        self.successive.at = Slot::at(after_batch);
        self.next_masks()
    }

    /// Finds the next match by a search of its own.
    #[inline]
    fn search_one(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        self.successive.next(
            #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
            |at| self.route.next(bytes, self.about.first_start(bytes, at)?, tags, &mut self.memory),
        )
    }
}
