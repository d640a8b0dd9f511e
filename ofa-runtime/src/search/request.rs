//! What a search is asked.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use super::about::About;
use super::skipping::Skipping;
use crate::base::anchored::{Goal, Slot};
use crate::base::marks::Marks;

/// A strategy, with its engines.
pub trait Search: Sync + RefUnwindSafe {
    /// The leftmost-first match from `at` on, which is within the input. For any other goal than
    /// the preferred match, only the end of the span is to be relied on.
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>>;
}

pub struct Request<'a> {
    /// Room for every group, or empty.
    pub(crate) tags: &'a mut [Slot],
    pub(crate) goal: Goal,
    /// An iterator's, which a floating search fills once it has use for it.
    pub(crate) memory: Option<&'a mut Option<Learnt>>,
}

/// What one search learns about a haystack for the next. The haystack stays the same, and the
/// position that is searched from does not go back.
#[derive(Clone)]
pub(crate) struct Learnt {
    pub skipping: Skipping,
    /// How far tries have read. A scanner would have had to read so far once too.
    pub read: usize,
    /// How far the last scan that has found a match has read.
    pub scanned: usize,
    pub marks: Marks,
}

impl Learnt {
    pub const NOTHING: Self =
        Self { skipping: Skipping::NEW, read: 0, scanned: 0, marks: Marks::NONE };
}

/// One search on its own, from any position.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub fn once(
    (search, about): (&dyn Search, &About),
    bytes: &[u8],
    at: usize,
    tags: &mut [Slot],
    goal: Goal,
) -> Option<Range<usize>> {
    search.find(bytes, about.first_start(bytes, at)?, &mut Request { tags, goal, memory: None })
}
