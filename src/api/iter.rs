//! Iterators over matches, and over what lies between them.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::captures::Captures;
use super::found::Match;
use super::{Haystack, as_bytes};
use crate::pattern::{Groups, Tags};
use ofa_runtime::base::anchored::Slot;
use ofa_runtime::search::overlapping::Overlapping;
use ofa_runtime::search::spans::Spans;

/// An iterator over successive matches, which [`Regex::find_iter`](super::public::Regex::find_iter) returns.
#[derive(Clone)]
pub struct Matches<'r, 'h> {
    haystack: &'h Haystack,
    spans: Spans,
    regex: PhantomData<&'r ()>,
}

impl<'h> Matches<'_, 'h> {
    #[inline]
    pub(super) fn new(spans: Spans, haystack: &'h Haystack) -> Self {
        Self { haystack, spans, regex: PhantomData }
    }

    /// The span of the next match. Its groups are written to `tags`, unless that is empty.
    #[inline]
    pub(super) fn next_span(&mut self, tags: &mut [Slot]) -> Option<Range<usize>> {
        self.spans.next(as_bytes(self.haystack), tags)
    }
}

impl<'h> Iterator for Matches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        self.next_span(&mut []).map(|span| Match::new(self.haystack, span))
    }

    #[inline]
    fn fold<B, F: FnMut(B, Match<'h>) -> B>(mut self, value: B, mut fold: F) -> B {
        let haystack = self.haystack;
        self.spans
            .fold(as_bytes(haystack), value, |value, span| fold(value, Match::new(haystack, span)))
    }

    #[inline]
    fn count(mut self) -> usize {
        self.spans.count(as_bytes(self.haystack))
    }
}

impl fmt::Debug for Matches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Matches").field("pattern", &self.spans.about.source).finish_non_exhaustive()
    }
}

/// An iterator over matches that may overlap, which
/// [`Regex::find_overlapping_iter`](super::public::Regex::find_overlapping_iter) returns.
#[derive(Clone)]
pub struct OverlappingMatches<'r, 'h> {
    pub(super) haystack: &'h Haystack,
    pub(super) starts: Overlapping,
    pub(super) regex: PhantomData<&'r ()>,
}

impl fmt::Debug for OverlappingMatches<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OverlappingMatches")
            .field("regex", &self.starts.about.source)
            .finish_non_exhaustive()
    }
}

impl<'h> Iterator for OverlappingMatches<'_, 'h> {
    type Item = Match<'h>;

    #[inline]
    fn next(&mut self) -> Option<Match<'h>> {
        self.starts.next(as_bytes(self.haystack)).map(|span| Match::new(self.haystack, span))
    }
}

/// An iterator over the groups of successive matches, which
/// [`Regex::captures_iter`](super::public::Regex::captures_iter) returns.
#[derive(Clone, Debug)]
pub struct CaptureMatches<'r, 'h>(pub(super) Matches<'r, 'h>);

impl<'h> Iterator for CaptureMatches<'_, 'h> {
    type Item = Captures<'h>;

    #[inline]
    fn next(&mut self) -> Option<Captures<'h>> {
        Captures::search(self.0.spans.about, self.0.haystack, |tags| self.0.next_span(tags))
    }

    #[inline]
    fn count(self) -> usize {
        self.0.count()
    }
}

/// An iterator over the named groups of successive matches, which
/// [`Regex::groups_iter`](super::public::Regex::groups_iter) returns.
pub struct GroupMatches<'r, 'h, P: ?Sized>(Matches<'r, 'h>, PhantomData<&'r P>);

impl<'r, 'h, P: ?Sized> GroupMatches<'r, 'h, P> {
    pub(super) fn new(matches: Matches<'r, 'h>) -> Self {
        Self(matches, PhantomData)
    }
}

impl<'h, P: Groups<Haystack>> Iterator for GroupMatches<'_, 'h, P> {
    type Item = P::Fields<'h>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut tags = P::Tags::UNSET;
        self.0.next_span(tags.as_mut())?;
        Some(P::fields(self.0.haystack, &tags))
    }
}

impl<P> Clone for GroupMatches<'_, '_, P> {
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

impl<P> fmt::Debug for GroupMatches<'_, '_, P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GroupMatches").field(&self.0).finish()
    }
}

/// An iterator over the parts of a haystack between matches, which
/// [`Regex::split`](super::public::Regex::split) returns.
#[derive(Clone, Debug)]
pub struct Split<'r, 'h> {
    matches: Matches<'r, 'h>,
    /// The start of the next part, or `None` once the last part has been returned.
    start: Option<usize>,
}

impl<'r, 'h> Split<'r, 'h> {
    pub(super) fn new(matches: Matches<'r, 'h>) -> Self {
        Self { matches, start: Some(0) }
    }

    /// Takes all the rest of the haystack as the last part.
    fn remainder(&mut self) -> Option<&'h Haystack> {
        Some(&self.matches.haystack[self.start.take()?..])
    }
}

impl<'h> Iterator for Split<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        let Some(found) = self.matches.next() else { return self.remainder() };
        let start = self.start.replace(found.end())?;
        Some(&self.matches.haystack[start..found.start()])
    }
}

/// An iterator over a limited number of parts between matches, which
/// [`Regex::splitn`](super::public::Regex::splitn) returns.
#[derive(Clone, Debug)]
pub struct SplitN<'r, 'h> {
    split: Split<'r, 'h>,
    /// How many more parts may be returned.
    limit: usize,
}

impl<'r, 'h> SplitN<'r, 'h> {
    pub(super) fn new(split: Split<'r, 'h>, limit: usize) -> Self {
        Self { split, limit }
    }
}

impl<'h> Iterator for SplitN<'_, 'h> {
    type Item = &'h Haystack;

    #[inline]
    fn next(&mut self) -> Option<&'h Haystack> {
        self.limit = self.limit.checked_sub(1)?;
        if self.limit == 0 { self.split.remainder() } else { self.split.next() }
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.limit))
    }
}

/// An iterator over the names of a pattern's groups, which
/// [`Regex::capture_names`](super::public::Regex::capture_names) returns.
#[derive(Clone, Debug)]
pub struct CaptureNames<'r>(pub(super) core::slice::Iter<'r, Option<&'r str>>);

impl<'r> Iterator for CaptureNames<'r> {
    type Item = Option<&'r str>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().copied()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl ExactSizeIterator for CaptureNames<'_> {}
impl FusedIterator for CaptureNames<'_> {}
impl FusedIterator for Matches<'_, '_> {}
impl FusedIterator for OverlappingMatches<'_, '_> {}
impl FusedIterator for CaptureMatches<'_, '_> {}
impl<P: Groups<Haystack>> FusedIterator for GroupMatches<'_, '_, P> {}
impl FusedIterator for Split<'_, '_> {}
impl FusedIterator for SplitN<'_, '_> {}
