//! `find` and `captures`, one after another.

use core::ops::Range;

use super::about::About;
use super::dense::{Batch, Batches, Density, Word};
use super::overrun::Remembering;
use super::request::Memory;
use super::route::Route;
use super::successive::Successive;
use crate::base::anchored::Slot;

/// Successive matches that do not overlap, in one haystack.
#[derive(Clone)]
pub struct Spans {
    pub about: &'static About,
    route: &'static Route,
    memory: Memory,
    pub(super) successive: Successive,
    dense: Option<&'static dyn Batches>,
    density: Density,
    /// The matches that have been found ahead: those of the word come first.
    word: Word,
    batch: Option<Batch>,
}

impl Spans {
    /// With `dense`, no match is empty and no groups are wanted.
    #[inline]
    pub fn new(
        route: &'static Route,
        dense: Option<&'static dyn Batches>,
        slow_way: Option<&'static dyn Remembering>,
        about: &'static About,
    ) -> Self {
        Self {
            about,
            route,
            memory: route.memory(slow_way),
            successive: Successive::NEW,
            dense,
            density: Density::NEW,
            word: Word::default(),
            batch: None,
        }
    }

    /// `tags` is empty, unless the search is that for groups.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        if self.word.ends != 0 || (self.dense.is_some() && self.finds_ahead(bytes)) {
            return Some(self.word.pop());
        }
        self.search(bytes, tags)
    }

    /// The word is then in registers.
    #[inline]
    pub fn fold<B>(
        &mut self,
        bytes: &[u8],
        mut value: B,
        mut fold: impl FnMut(B, Range<usize>) -> B,
    ) -> B {
        while let Some(mut span) = self.next(bytes, &mut []) {
            let mut word = self.word;
            self.word.ends = 0;
            loop {
                value = fold(value, span);
                if word.ends == 0 {
                    break;
                }
                span = word.pop();
            }
        }
        value
    }

    #[inline]
    pub fn count(&mut self, bytes: &[u8]) -> usize {
        let mut count = 0;
        while self.next(bytes, &mut []).is_some() {
            count += 1 + core::mem::take(&mut self.word.ends).count_ones() as usize;
        }
        count
    }

    /// Whether `word` has a match.
    #[inline]
    fn finds_ahead(&mut self, bytes: &[u8]) -> bool {
        self.advance() || (self.density.is_due(bytes, self.successive.at.0) && self.fill(bytes))
    }

    #[inline]
    fn advance(&mut self) -> bool {
        self.batch.as_mut().is_some_and(|batch| batch.advance(&mut self.word))
    }

    #[inline(never)]
    fn fill(&mut self, bytes: &[u8]) -> bool {
        let (Some(dense), Some(learnt)) = (self.dense, &self.memory.learnt) else { return false };
        self.word = Word::before(self.successive.at.0);
        self.successive.at = Slot::at(dense.fill(
            bytes,
            self.successive.at.0,
            &learnt.skipping.account,
            &mut self.density,
            &mut self.batch,
        ));
        self.advance()
    }

    #[inline]
    fn search(&mut self, bytes: &[u8], tags: &mut [Slot]) -> Option<Range<usize>> {
        self.successive.next(
            #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
            |at| self.route.next(bytes, self.about.first_start(bytes, at)?, tags, &mut self.memory),
        )
    }
}
