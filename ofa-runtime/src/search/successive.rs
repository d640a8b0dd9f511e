//! Where each search of an iterator begins, and which empty matches it leaves out.

use core::ops::Range;

use crate::base::anchored::Slot;

/// Matches that follow one another and do not overlap.
#[derive(Clone, Copy)]
pub struct Successive {
    /// Where to search from, until there are no more.
    pub(crate) at: Slot,
    pub(crate) last_end: Slot,
}

impl Successive {
    pub const NEW: Self = Self::from(0);

    #[inline]
    pub const fn from(at: usize) -> Self {
        Self { at: Slot(at), last_end: Slot::UNSET }
    }

    /// What follows this match.
    #[inline]
    pub fn after(span: &Range<usize>) -> Self {
        // From the end of an empty match, a search would find it again.
        Self { at: Slot(span.end + usize::from(span.is_empty())), last_end: Slot(span.end) }
    }

    /// `find` gives the leftmost match from a position on, which may be past the end of the input.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        mut find: impl FnMut(usize) -> Option<Range<usize>>,
    ) -> Option<Range<usize>> {
        loop {
            let span = find(core::mem::replace(&mut self.at, Slot::UNSET).get()?)?;
            // An empty match may not touch the end of the match before it.
            if core::mem::replace(self, Self::after(&span)).last_end != Slot(span.end) {
                return Some(span);
            }
        }
    }
}
