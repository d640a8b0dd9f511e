//! Which patterns of a set have matched.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::Range;

use ofa_runtime::search::set::Members;

/// Which patterns of a set matched.
#[derive(Clone)]
pub struct SetMatches {
    pub(super) members: Members,
    pub(super) len: usize,
}

#[expect(clippy::len_without_is_empty, reason = "it would be mistaken for `!matched_any()`")]
impl SetMatches {
    /// Whether any pattern matched.
    #[inline]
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
    #[inline]
    #[must_use]
    pub fn matched(&self, index: usize) -> bool {
        index < self.len && self.members.contains(index)
    }

    /// The number of patterns in the set, whether they matched or not.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.len
    }

    /// The indices of the patterns that matched, ascending.
    #[inline]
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

/// The iterator of [`SetMatches::iter`].
#[derive(Clone, Debug)]
pub struct SetMatchesIter<'a>(&'a SetMatches, Range<usize>);

/// The iterator that a [`SetMatches`] turns into.
#[derive(Clone, Debug)]
pub struct SetMatchesIntoIter(SetMatches, Range<usize>);

macro_rules! index_iterators {
    ($($iterator:ty),*) => {$(
        impl Iterator for $iterator {
            type Item = usize;

            #[inline]
            fn next(&mut self) -> Option<usize> {
                self.1.start = self.0.members.next(self.1.start).unwrap_or(self.1.end);
                self.1.next()
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                (0, Some(self.1.len()))
            }
        }

        impl DoubleEndedIterator for $iterator {
            fn next_back(&mut self) -> Option<usize> {
                self.1.rfind(|&index| self.0.members.contains(index))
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
