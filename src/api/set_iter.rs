//! The iterators of a set. Each item comes with the index of the pattern that has matched.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::captures::Captures;
use super::found::Match;
use super::{Haystack, as_bytes};
use ofa_runtime::base::scan::Input;
use ofa_runtime::search::about::GroupNames;
#[cfg(feature = "alloc")]
use ofa_runtime::search::set::EveryMatch;
use ofa_runtime::search::set::{SetEndScan, SetSpans};

/// An iterator over successive matches of a set, which
/// [`RegexSet::find_iter`](super::public::RegexSet::find_iter) returns.
#[derive(Clone)]
pub struct SetFindIter<'r, 'h> {
    pub(super) haystack: &'h Haystack,
    pub(super) spans: SetSpans,
    pub(super) set: PhantomData<&'r ()>,
}

impl<'h> Iterator for SetFindIter<'_, 'h> {
    type Item = (usize, Match<'h>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let (member, span) = self.spans.next(as_bytes(self.haystack))?;
        Some((member, Match::new(self.haystack, span)))
    }
}

/// An iterator over the groups of successive matches of a set, which
/// [`RegexSet::captures_iter`](super::public::RegexSet::captures_iter) returns.
#[derive(Clone)]
pub struct SetCapturesIter<'r, 'h> {
    pub(super) matches: SetFindIter<'r, 'h>,
    pub(super) groups: &'static [GroupNames],
}

impl<'h> Iterator for SetCapturesIter<'_, 'h> {
    type Item = (usize, Captures<'h>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let SetFindIter { haystack, spans, .. } = &mut self.matches;
        let (member, span) = spans.next(as_bytes(haystack))?;
        let fill = |tags: &mut [_]| spans.groups(as_bytes(haystack), member, span.clone(), tags);
        Some((member, Captures::from_span(&self.groups[member], haystack, span.clone(), fill)))
    }
}

/// An iterator over the matches that each pattern of a set has on its own, which
/// [`RegexSet::all_captures`](super::public::RegexSet::all_captures) returns.
#[cfg(feature = "alloc")]
#[derive(Clone)]
pub struct SetAllCaptures<'r, 'h> {
    pub(super) haystack: &'h Haystack,
    pub(super) every: EveryMatch,
    pub(super) groups: &'static [GroupNames],
    pub(super) set: PhantomData<&'r ()>,
}

#[cfg(feature = "alloc")]
impl<'h> Iterator for SetAllCaptures<'_, 'h> {
    type Item = (usize, Captures<'h>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.every.next(as_bytes(self.haystack), |member, span, tags| {
            let fill = |room: &mut [_]| room.copy_from_slice(tags);
            (member, Captures::from_span(&self.groups[member], self.haystack, span, fill))
        })
    }
}

/// An iterator over the positions at which a set's matches end, which
/// [`RegexSet::end_positions`](super::public::RegexSet::end_positions) returns.
#[derive(Clone)]
pub struct SetEndPositions<'r, 'h> {
    pub(super) bytes: &'h [u8],
    pub(super) scan: SetEndScan,
    pub(super) set: PhantomData<&'r ()>,
}

impl Iterator for SetEndPositions<'_, '_> {
    type Item = (usize, usize);

    #[inline]
    fn next(&mut self) -> Option<(usize, usize)> {
        self.scan.next(&Input::whole(self.bytes)).map(|end| (end.at, end.member))
    }
}

/// Implements `FusedIterator`, and a `Debug` that shows only the name of the type.
macro_rules! opaque_iterators {
    ($($iterator:ident),*) => {$(
        impl FusedIterator for $iterator<'_, '_> {}

        impl fmt::Debug for $iterator<'_, '_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($iterator)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque_iterators!(SetFindIter, SetCapturesIter, SetEndPositions);
#[cfg(feature = "alloc")]
opaque_iterators!(SetAllCaptures);
