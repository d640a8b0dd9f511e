//! Sets of patterns.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use super::{Haystack, as_bytes, bytes_from};
use ofa_runtime::base::scan::Input;
use ofa_runtime::search::set::{Members, Merger, SetProgram};

/// Patterns that are searched for together, which the `set!` macro makes.
///
/// A pattern is known by its index, in the order in which they were written.
#[doc = for_text!(r#"
```
static LEVELS: &ofa::RegexSet = ofa::set!["^ERROR", "^WARN", r"disk \w+"];

assert!(LEVELS.matches("WARN disk full").iter().eq([1, 2]));
```"#)]
#[derive(Clone)]
pub struct RegexSet {
    pub(crate) program: &'static SetProgram,
}

impl RegexSet {
    /// Whether any pattern matches.
    #[inline]
    #[must_use]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether any pattern has a match that starts at or after `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[inline]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        self.program.is_match(bytes_from(haystack, start), start)
    }

    /// Which patterns match.
    #[inline]
    #[must_use]
    pub fn matches(&self, haystack: &Haystack) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// Which patterns have a match that starts at or after `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[inline]
    #[must_use]
    pub fn matches_at(&self, haystack: &Haystack, start: usize) -> SetMatches {
        SetMatches {
            members: self.program.matches(bytes_from(haystack, start), start),
            len: self.len(),
        }
    }

    /// Every end of a match with the index of its pattern, ascending in that order.
    #[doc = for_text!(r#"
```
assert!(ofa::set!["he", "she", "e"].end_positions("she").eq([(3, 0), (3, 1), (3, 2)]));
```"#)]
    #[must_use]
    pub fn end_positions<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetEndPositions<'r, 'h> {
        SetEndPositions {
            bytes: as_bytes(haystack),
            merger: Merger::new(self.program),
            set: PhantomData,
        }
    }

    /// The number of patterns.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.program.patterns.len()
    }

    /// Whether there are no patterns. Such a set matches nothing.
    #[inline]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.program.patterns.is_empty()
    }

    /// The patterns as they were written.
    #[inline]
    #[must_use]
    pub fn patterns(&self) -> &'static [&'static str] {
        self.program.patterns
    }
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}

/// The iterator of [`RegexSet::end_positions`].
#[derive(Clone)]
pub struct SetEndPositions<'r, 'h> {
    bytes: &'h [u8],
    merger: Merger,
    set: PhantomData<&'r ()>,
}

impl Iterator for SetEndPositions<'_, '_> {
    type Item = (usize, usize);

    #[inline]
    fn next(&mut self) -> Option<(usize, usize)> {
        self.merger.next(&Input::whole(self.bytes))
    }
}

impl FusedIterator for SetEndPositions<'_, '_> {}

impl fmt::Debug for SetEndPositions<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SetEndPositions").finish_non_exhaustive()
    }
}

/// Which patterns of a set matched.
#[derive(Clone)]
pub struct SetMatches {
    members: Members,
    len: usize,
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
