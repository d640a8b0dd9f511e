//! Where each search of an iterator begins, and which empty matches are left out. The rules are those of
//! `regex`.

use core::ops::Range;

use crate::base::anchored::Slot;

/// The position of an iterator over matches that do not overlap.
#[derive(Clone, Copy)]
pub struct Successive {
    /// Where the next search begins. It is unset once a search has found nothing.
    pub(crate) at: Slot,
    /// The end of the previous match, if there is one.
    pub(crate) last_end: Slot,
}

impl Successive {
    pub const NEW: Self = Self::from(0);

    #[inline]
    pub const fn from(at: usize) -> Self {
        Self { at: Slot(at), last_end: Slot::UNSET }
    }

    /// The position of an iterator that has just given this match.
    #[inline]
    pub fn after(span: &Range<usize>) -> Self {
        // From the end of an empty match, a search would find it again.
        Self { at: Slot(span.end + usize::from(span.is_empty())), last_end: Slot(span.end) }
    }

    /// The next match. `find` gives the leftmost match from a position on, which may be past the end of the
    /// input.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        mut find: impl FnMut(usize) -> Option<Range<usize>>,
    ) -> Option<Range<usize>> {
        loop {
            let at = core::mem::replace(&mut self.at, Slot::UNSET).get()?;
            let span = find(at)?;
            let previous = core::mem::replace(self, Self::after(&span));
            // An empty match may not touch the end of the match before it.
            if previous.last_end != Slot(span.end) {
                return Some(span);
            }
        }
    }
}
