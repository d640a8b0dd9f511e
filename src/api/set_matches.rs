//! Which patterns of a set have matched.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use ofa_runtime::search::set::Members;

/// Which patterns of a set matched a haystack. [`RegexSet::matches`](super::public::RegexSet::matches)
/// returns this.
#[derive(Clone)]
pub struct SetMatches {
    pub(super) members: Members,
    pub(super) len: usize,
}

#[expect(clippy::len_without_is_empty, reason = "it would be mistaken for `!matched_any()`")]
impl SetMatches {
    /// Whether any pattern matched.
    #[must_use]
    pub fn matched_any(&self) -> bool {
        self.members.next(0).is_some()
    }

    /// Whether every pattern matched.
    #[must_use]
    pub fn matched_all(&self) -> bool {
        self.iter().count() == self.len
    }

    /// Whether the set has a pattern at `index`, and it matched.
    #[must_use]
    pub fn matched(&self, index: usize) -> bool {
        index < self.len && self.members.contains(index)
    }

    /// The number of patterns in the set, whether they matched or not.
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The indices of the patterns that matched, ascending.
    #[must_use]
    pub fn iter(&self) -> SetMatchesIter<'_> {
        SetMatchesIter(self, 0..self.len)
    }
}

impl fmt::Debug for SetMatches {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SetMatches")?;
        f.debug_set().entries(self).finish()
    }
}

/// An iterator over the indices of the patterns that matched, which [`SetMatches::iter`] returns.
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a>(&'a SetMatches, Range<usize>);

/// An iterator over the indices of the patterns that matched, which owns its [`SetMatches`].
#[derive(Clone, Debug)]
pub struct SetMatchesIntoIter(SetMatches, Range<usize>);

/// Implements the traits of an iterator for a pair of [`SetMatches`] and the indices that are yet to be
/// visited.
macro_rules! index_iterators {
    ($($iterator:ty),*) => {$(
        impl Iterator for $iterator {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                let Self(matches, unvisited) = self;
                unvisited.start = matches.members.next(unvisited.start).unwrap_or(unvisited.end);
                unvisited.next()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let Self(_, unvisited) = self;
                (0, Some(unvisited.len()))
            }
        }

        impl DoubleEndedIterator for $iterator {
            fn next_back(&mut self) -> Option<usize> {
                let Self(matches, unvisited) = self;
                unvisited.rfind(|&index| matches.members.contains(index))
            }
        }

        impl FusedIterator for $iterator {}
    )*};
}

index_iterators!(SetMatchesIter<'_>, SetMatchesIntoIter);

impl<'a> IntoIterator for &'a SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIter<'a>;

    fn into_iter(self) -> SetMatchesIter<'a> {
        self.iter()
    }
}

impl IntoIterator for SetMatches {
    type Item = usize;
    type IntoIter = SetMatchesIntoIter;

    fn into_iter(self) -> SetMatchesIntoIter {
        let indices = 0..self.len;
        SetMatchesIntoIter(self, indices)
    }
}
