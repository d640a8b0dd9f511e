//! [`Regex`] and its searches.
//!
//! A method only picks its route from the pattern's `Program`, and passes that on. Once the method is inlined
//! on a `static`, nothing refers to the other routes, and the linker drops their engines. That is why most
//! methods are `inline(always)` in an optimized build.

use core::fmt;
use core::marker::PhantomData;

use super::captures::Captures;
use super::ends::EndPositions;
use super::found::Match;
use super::iter::{
    CaptureMatches, CaptureNames, GroupMatches, Matches, OverlappingMatches, Split, SplitN,
};
use super::{Haystack, as_bytes, bytes_from, for_text};
use crate::pattern::{Groups, Pattern, Tags};
use ofa_runtime::search::overlapping::Overlapping;
use ofa_runtime::search::program::Program;

/// A compiled regular expression, which the `ofa!` macro makes.
///
/// The macro gives `&'static Regex<P>` for a type `P` of its own, which coerces to plain `&Regex`.
/// A method that the `regex` crate also has returns what it returns there. Offsets are in bytes.
#[doc = for_text!(r#"
```
use ofa::{Regex, ofa};

static DATE: &Regex = ofa!(r"(\d{4})-(\d{2})");

assert_eq!(&DATE.captures("due 2027-03").unwrap()[2], "03");
```"#)]
pub struct Regex<P: ?Sized + Pattern = dyn Pattern>(pub(super) P);

impl<P: ?Sized + Pattern> Regex<P> {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(crate) fn program(&self) -> &'static Program {
        self.0.program()
    }

    /// Whether there is a match anywhere in the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn is_match(&self, haystack: &Haystack) -> bool {
        self.program().is_match(as_bytes(haystack), 0)
    }

    /// Whether a match starts at or after `start`. Assertions still see what comes before `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn is_match_at(&self, haystack: &Haystack, start: usize) -> bool {
        self.program().is_match(bytes_from(haystack, start), start)
    }

    /// Whether some match spans the whole haystack, even one that `find` would not prefer.
    #[doc = for_text!(r#"
```
assert!(ofa::ofa!("a|ab").is_full_match("ab"));
assert!(!ofa::ofa!("a|ab").is_full_match("abc"));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn is_full_match(&self, haystack: &Haystack) -> bool {
        self.program().is_full_match(as_bytes(haystack))
    }

    /// Every position at which some match ends, once each and in ascending order.
    ///
    /// Overlapping and empty matches count. On the iterator, `fold`, `for_each` and `count` are faster than
    /// `next`.
    #[doc = for_text!(r#"
```
assert!(ofa::ofa!("(a|b)*(abb)+").end_positions("abbabaabb").eq([3, 9]));
assert!(ofa::ofa!("aa").end_positions("aaaa").eq([2, 3, 4]));
```"#)]
    #[inline]
    #[must_use]
    pub fn end_positions<'r, 'h>(&'r self, haystack: &'h Haystack) -> EndPositions<'r, 'h> {
        EndPositions::new(self.program().end_positions, self.program().about, as_bytes(haystack))
    }

    /// The first position at which any match ends.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn shortest_match(&self, haystack: &Haystack) -> Option<usize> {
        self.shortest_match_at(haystack, 0)
    }

    /// The first position at which any match ends, of those that start at or after `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn shortest_match_at(&self, haystack: &Haystack, start: usize) -> Option<usize> {
        self.program().first_end(bytes_from(haystack, start), start)
    }

    /// The leftmost match. Of several that start at the same position, the one that the pattern prefers wins.
    #[doc = for_text!(r#"
```
let found = ofa::ofa!(r"\d+").find("room 101").unwrap();
assert_eq!((found.range(), found.as_str()), (5..8, "101"));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find<'h>(&self, haystack: &'h Haystack) -> Option<Match<'h>> {
        self.find_at(haystack, 0)
    }

    /// The leftmost match that starts at or after `start`.
    ///
    /// Unlike [`find`](Self::find) on a slice, this lets assertions see what comes before `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Match<'h>> {
        let span = self.program().find(bytes_from(haystack, start), start)?;
        Some(Match::new(haystack, span))
    }

    /// Successive matches that do not overlap.
    ///
    /// The whole iteration takes time linear in the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> Matches<'r, 'h> {
        Matches::new(self.program().spans(), haystack)
    }

    /// The preferred match at each position where one starts, in order. The matches may overlap.
    ///
    /// The whole iteration takes time linear in the haystack and in the lengths of the matches.
    #[doc = for_text!(r#"
```
let starts = ofa::ofa!("AT+A").find_overlapping_iter("ATTATA").map(|found| found.range());
assert!(starts.eq([0..4, 3..6]));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn find_overlapping_iter<'r, 'h>(
        &'r self,
        haystack: &'h Haystack,
    ) -> OverlappingMatches<'r, 'h> {
        let &Program { find, overrun_nfa, overlapping, about, .. } = self.program();
        OverlappingMatches {
            haystack,
            starts: Overlapping::new(find, overrun_nfa, overlapping, about),
            regex: PhantomData,
        }
    }

    /// The groups of the match that [`find`](Self::find) gives.
    #[doc = for_text!(r#"
```
let found = ofa::ofa!(r"(?<key>\w+)=(\d+)").captures("retries=3").unwrap();
assert_eq!((&found["key"], &found[2]), ("retries", "3"));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn captures<'h>(&self, haystack: &'h Haystack) -> Option<Captures<'h>> {
        self.captures_at(haystack, 0)
    }

    /// The groups of the leftmost match that starts at or after `start`.
    ///
    /// Unlike [`captures`](Self::captures) on a slice, this lets assertions see what comes before `start`.
    ///
    /// # Panics
    ///
    /// If `start` is more than one past the end of the haystack.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn captures_at<'h>(&self, haystack: &'h Haystack, start: usize) -> Option<Captures<'h>> {
        let Program { captures, about, .. } = self.program();
        Captures::first(captures, about, haystack, start)
    }

    /// The groups of each match that [`find_iter`](Self::find_iter) gives.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn captures_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> CaptureMatches<'r, 'h> {
        CaptureMatches(Matches::new(self.program().spans_with_groups(), haystack))
    }

    /// The parts of the haystack between matches.
    #[doc = for_text!(r#"
```
assert!(ofa::ofa!(r",\s*").split("a, b,,c").eq(["a", "b", "", "c"]));
```"#)]
    #[inline]
    #[must_use]
    pub fn split<'r, 'h>(&'r self, haystack: &'h Haystack) -> Split<'r, 'h> {
        Split::new(self.find_iter(haystack))
    }

    /// At most `limit` parts of the haystack between matches. The last part is all that remains.
    #[inline]
    #[must_use]
    pub fn splitn<'r, 'h>(&'r self, haystack: &'h Haystack, limit: usize) -> SplitN<'r, 'h> {
        SplitN::new(self.split(haystack), limit)
    }

    /// The pattern as it was written.
    #[inline]
    #[must_use]
    pub fn as_str(&self) -> &'static str {
        self.program().about.source
    }

    /// The number of groups, counting the whole match as group 0.
    #[inline]
    #[must_use]
    pub fn captures_len(&self) -> usize {
        self.program().about.groups.names.len()
    }

    /// The number of groups that take part in a match, if it is the same for every match.
    #[inline]
    #[must_use]
    pub fn static_captures_len(&self) -> Option<usize> {
        self.program().about.groups.static_groups
    }

    /// The name of each group from group 0 on, with `None` for a group that has no name.
    #[inline]
    #[must_use]
    pub fn capture_names(&self) -> CaptureNames<'_> {
        CaptureNames(self.program().about.groups.names.iter())
    }
}

// A call on a plain `&Regex` should fail with the message of `Groups`. rustc only gives that once it has
// found the method. So the bound is on the methods and not on this block, and `groups` returns `F` in place
// of `P::Fields`.
impl<P: ?Sized + Pattern> Regex<P> {
    /// The named groups of the first match, as the fields of a struct.
    ///
    /// A field is the group's text if the group takes part in every match, and an `Option` of
    /// that otherwise. The struct belongs to the macro's own type, so a regex that has become
    /// plain `&Regex` does not have this method.
    ///
    /// A name that is a keyword is written `r#type`. `self`, `Self`, `super`, `crate` and `_` get
    /// a trailing `_`. A character that cannot be in an identifier becomes `_`, and more `_` are
    /// appended while that collides with another name.
    #[doc = for_text!(r#"
```
let date = ofa::ofa!(r"(?<year>\d{4})(?:-(?<month>\d{2}))?").groups("in 1790").unwrap();
assert_eq!((date.year, date.month), ("1790", None));
```"#)]
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    #[must_use]
    pub fn groups<'h, F>(&self, haystack: &'h Haystack) -> Option<F>
    where
        P: Groups<Haystack, Fields<'h> = F>,
    {
        let mut tags = P::Tags::UNSET;
        self.program().captures(as_bytes(haystack), 0, tags.as_mut())?;
        Some(P::fields(haystack, &tags))
    }

    /// The named groups of each match that [`find_iter`](Self::find_iter) gives.
    #[inline]
    #[must_use]
    pub fn groups_iter<'r, 'h>(&'r self, haystack: &'h Haystack) -> GroupMatches<'r, 'h, P>
    where
        P: Groups<Haystack>,
    {
        GroupMatches::new(Matches::new(self.program().spans_with_groups(), haystack))
    }
}

impl<P: ?Sized + Pattern> fmt::Display for Regex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl<P: ?Sized + Pattern> fmt::Debug for Regex<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Regex").field(&self.as_str()).finish()
    }
}
