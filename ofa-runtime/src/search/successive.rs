//! Where each search of an iterator begins, and which empty matches it leaves out.

use core::ops::Range;

use crate::base::anchored::Slot;

/// Matches that follow one another and do not overlap.
#[derive(Clone, Copy)]
pub(crate) struct Successive {
    /// Where to search from, until there are no more.
    pub at: Slot,
    last_end: Slot,
}

impl Successive {
    pub const NEW: Self = Self { at: Slot(0), last_end: Slot::UNSET };

    /// `find` gives the leftmost match from a position on, which may be past the end of the input.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        mut find: impl FnMut(usize) -> Option<Range<usize>>,
    ) -> Option<Range<usize>> {
        loop {
            let span = find(core::mem::replace(&mut self.at, Slot::UNSET).get()?)?;
            // From the end of an empty match, a search would find it again.
            self.at = Slot(span.end + usize::from(span.is_empty()));
            // An empty match may not touch the end of the match before it.
            if core::mem::replace(&mut self.last_end, Slot(span.end)) != Slot(span.end) {
                return Some(span);
            }
        }
    }
}
