//! [`RegexSet`] and its searches.
//!
//! As with `Regex`, a method only picks its part of the program and is inlined, so that the linker drops the
//! searches that no one calls.

use core::fmt;
use core::marker::PhantomData;

use super::captures::Captures;
use super::found::Match;
#[cfg(feature = "alloc")]
use super::set_iter::SetAllCaptures;
use super::set_iter::{SetCapturesIter, SetEndPositions, SetFindIter};
use super::set_matches::SetMatches;
use super::{Haystack, as_bytes, bytes_from, for_text};
use crate::tags::TagBuffer;
use ofa_runtime::base::anchored::Slot;
use ofa_runtime::search::about::GroupNames;
#[cfg(feature = "alloc")]
use ofa_runtime::search::set::EveryMatch;
use ofa_runtime::search::set::{First, Members, SetEndScan, SetProgram, SetSpans};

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
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether any pattern has a match that starts at or after `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        self.program.is_match.is_match(bytes_from(haystack, start), start)
    }

    /// Which patterns match.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn matches(&self, haystack: &Haystack) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// Which patterns have a match that starts at or after `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn matches_at(&self, haystack: &Haystack, start: usize) -> SetMatches {
        let mut members = Members::new(self.len());
        self.program.matches.matches(bytes_from(haystack, start), start, &mut members);
        SetMatches { members, len: self.len() }
    }

    /// The pattern of lowest index that matches anywhere, with the groups of its first match.
    #[doc = for_text!(r#"
```
static BROWSERS: &ofa::RegexSet = ofa::set![r"Edg/(\d+)", r"Chrome/(\d+)"];

let (rule, groups) = BROWSERS.first("Chrome/120.0 Edg/119.0").unwrap();
assert_eq!((rule, &groups[1]), (0, "119"));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn first<'h>(&self, haystack: &'h Haystack) -> Option<(usize, Captures<'h>)> {
        first(self.program.first, self.program.groups, haystack)
    }

    /// The leftmost match of any pattern, with the index of that pattern.
    ///
    /// If several patterns match there, the lowest index wins, as in an alternation of the patterns.
    #[doc = for_text!(r#"
```
let (rule, found) = ofa::set![r"\d+", "[a-z]+"].find("- abc 12").unwrap();
assert_eq!((rule, found.as_str()), (1, "abc"));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<(usize, Match<'h>)> {
        self.find_iter(haystack).next()
    }

    /// Successive matches that do not overlap, each with the index of its pattern.
    ///
    /// The matches are those of an alternation of the patterns.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetFindIter<'r, 'h> {
        self.find_iter_at(haystack, 0)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn find_iter_at<'r, 'h>(&'r self, haystack: &'h Haystack, start: usize) -> SetFindIter<'r, 'h> {
        // Only the check of `start` is wanted here.
        bytes_from(haystack, start);
        let spans = SetSpans::new(self.program.index, self.program.find, start);
        SetFindIter { haystack, spans, set: PhantomData }
    }

    /// The leftmost match that starts at or after `start`, with the index of its pattern.
    ///
    /// Unlike [`find`](Self::find) on a slice, this lets assertions see what comes before `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<(usize, Match<'h>)> {
        self.find_iter_at(haystack, start).next()
    }

    /// The groups of the leftmost match that starts at or after `start`, with the index of its pattern.
    ///
    /// Unlike [`captures`](Self::captures) on a slice, this lets assertions see what comes before `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn captures_at<'h>(
        &self,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<(usize, Captures<'h>)> {
        SetCapturesIter { matches: self.find_iter_at(haystack, start), groups: self.program.groups }
            .next()
    }

    /// The groups of the match that [`find`](Self::find) gives, with the index of its pattern.
    ///
    /// The groups have the numbers and names that they have in that pattern.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<(usize, Captures<'h>)> {
        self.captures_iter(haystack).next()
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) gives, with the index of its pattern.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetCapturesIter<'r, 'h> {
        SetCapturesIter { matches: self.find_iter(haystack), groups: self.program.groups }
    }

    /// The groups of every match that each pattern would have on its own, with the index of that pattern.
    ///
    /// Matches are ordered by start and then by index, and those of different patterns may overlap. The call
    /// reads the whole haystack for the patterns' literals, and keeps a list of where they are.
    #[doc = for_text!(r#"
```
let found = ofa::set![r"key=(\w+)", r"\d+"].all_captures("key=a1 22");
assert!(found.map(|(rule, groups)| (rule, groups.get_match().range())).eq([(0, 0..6), (1, 5..6), (1, 7..9)]));
```"#)]
    #[cfg(feature = "alloc")]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn all_captures<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetAllCaptures<'r, 'h> {
        let &SetProgram { index, groups, .. } = self.program;
        let every = EveryMatch::new(index, groups, as_bytes(haystack));
        SetAllCaptures { haystack, every, groups, set: PhantomData }
    }

    /// Every position at which some match ends, with the index of its pattern.
    ///
    /// The pairs are ordered by position and then by index.
    #[doc = for_text!(r#"
```
assert!(ofa::set!["he", "she", "e"].end_positions("she").eq([(3, 0), (3, 1), (3, 2)]));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn end_positions<'r, 'h>(&'r self, haystack: &'h Haystack) -> SetEndPositions<'r, 'h> {
        SetEndPositions {
            bytes: as_bytes(haystack),
            scan: SetEndScan::new(self.program.ends),
            set: PhantomData,
        }
    }

    /// The number of patterns.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn len(&self) -> usize {
        self.program.patterns.len()
    }

    /// Whether there are no patterns. Such a set matches nothing.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.program.patterns.is_empty()
    }

    /// The patterns as they were written.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn patterns(&self) -> &'static [&'static str] {
        self.program.patterns
    }
}

/// Runs [`RegexSet::first`].
///
/// The search starts with room for a few tags, which is enough for most patterns. If the pattern that wins
/// has more, a second search finds its groups.
#[inline]
fn first<'h>(
    search: &First,
    groups: &'static [GroupNames],
    haystack: &'h Haystack,
) -> Option<(usize, Captures<'h>)> {
    let bytes = as_bytes(haystack);
    let mut few_tags = [Slot::UNSET; TagBuffer::FEW];
    let (member, span) = search.find(groups, bytes, &mut few_tags)?;
    let start = span.start;
    let fill = |tags: &mut [Slot]| match few_tags.get(..tags.len()) {
        Some(found) => tags.copy_from_slice(found),
        None => search.groups(bytes, member, start, tags),
    };
    Some((member, Captures::from_span(&groups[member], haystack, span, fill)))
}

impl fmt::Debug for RegexSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.patterns())
    }
}
