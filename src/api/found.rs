//! [`Match`]: the span of one match, or of one group.

use core::fmt;
use core::ops::Range;

use super::{HAYSTACK_NAME, Haystack, Origin, debug};

/// Where a match, or one of its groups, lies in a haystack. Offsets are in bytes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Match<'h> {
    haystack: &'h Haystack,
    /// Where `haystack` begins in a stream. `start` and `end` count from the start of `haystack`.
    pub(super) origin: Origin,
    start: usize,
    end: usize,
}

impl<'h> Match<'h> {
    #[inline]
    pub(super) fn new(haystack: &'h Haystack, span: Range<usize>) -> Self {
        Self { haystack, origin: Origin::default(), start: span.start, end: span.end }
    }

    /// The matched part of the haystack, which users get from `as_str` or `as_bytes`.
    #[inline]
    pub(crate) fn get(&self) -> &'h Haystack {
        &self.haystack[self.start..self.end]
    }

    /// The offset of the match's first byte.
    #[inline]
    #[must_use]
    pub fn start(&self) -> usize {
        self.origin.position(self.start)
    }

    /// The offset just after the match's last byte.
    #[inline]
    #[must_use]
    pub fn end(&self) -> usize {
        self.origin.position(self.end)
    }

    /// The match's range of bytes, from [`start`](Self::start) to [`end`](Self::end).
    #[inline]
    #[must_use]
    pub fn range(&self) -> Range<usize> {
        self.start()..self.end()
    }

    /// The length of the match in bytes.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.end - self.start
    }

    /// Whether the match has a length of 0.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.start == self.end
    }
}

impl fmt::Debug for Match<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Match")
            .field("start", &self.start())
            .field("end", &self.end())
            .field(HAYSTACK_NAME, &debug(self.get()))
            .finish()
    }
}

impl<'h> From<Match<'h>> for &'h Haystack {
    fn from(found: Match<'h>) -> Self {
        found.get()
    }
}

impl From<Match<'_>> for Range<usize> {
    fn from(found: Match<'_>) -> Self {
        found.range()
    }
}
