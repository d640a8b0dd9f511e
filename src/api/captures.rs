//! The groups of one match.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Index, Range};

use super::found::Match;
use super::{Haystack, Origin, as_bytes, bytes_from, debug, for_text};
use crate::tags::TagBuffer;
use ofa_runtime::base::anchored::{Goal, Slot};
use ofa_runtime::search::about::{About, GroupNames};
use ofa_runtime::search::route::Route;

/// The groups of a match. Group 0 is the whole match.
///
/// Indexing by number or by name gives a group's text, and panics if the group took no part.
pub struct Captures<'h> {
    haystack: &'h Haystack,
    /// Where `haystack` begins in a stream. `span` and `tags` count from the start of `haystack`.
    pub(crate) origin: Origin,
    groups: &'static GroupNames,
    pub(super) span: Range<usize>,
    pub(super) tags: TagBuffer,
}

impl<'h> Captures<'h> {
    /// The [`Match`] for a span of the haystack.
    #[inline]
    fn match_at(&self, span: Range<usize>) -> Match<'h> {
        let mut found = Match::new(self.haystack, span);
        found.origin = self.origin;
        found
    }

    /// Captures with every group unset, for a search to fill.
    #[inline]
    pub(super) fn blank(groups: &'static GroupNames, haystack: &'h Haystack) -> Self {
        Self {
            haystack,
            origin: Origin::default(),
            groups,
            span: 0..0,
            tags: TagBuffer::new(groups.tags()),
        }
    }

    /// The captures of a match whose span is known. `fill` writes the tags.
    #[inline]
    pub(crate) fn from_span(
        groups: &'static GroupNames,
        haystack: &'h Haystack,
        span: Range<usize>,
        fill: impl FnOnce(&mut [Slot]),
    ) -> Self {
        let mut captures = Self { span, ..Self::blank(groups, haystack) };
        fill(&mut captures.tags);
        captures
    }

    /// The captures of the first match from `start` on.
    #[inline]
    pub(super) fn first(
        route: &Route,
        about: &'static About,
        haystack: &'h Haystack,
        start: usize,
    ) -> Option<Self> {
        let bytes = bytes_from(haystack, start);
        Self::search(about, haystack, |tags| route.once(about, bytes, start, tags, Goal::Preferred))
    }

    /// The captures of the match that `find` finds. `find` writes the tags and returns the span.
    #[inline]
    pub(super) fn search(
        about: &'static About,
        haystack: &'h Haystack,
        find: impl FnOnce(&mut [Slot]) -> Option<Range<usize>>,
    ) -> Option<Self> {
        let groups = &about.groups;
        if groups.tags() > TagBuffer::FEW {
            // Many tags are costly to set up, so first rule out a haystack that is too short.
            about.first_start(as_bytes(haystack), 0)?;
            let mut captures = Self::blank(groups, haystack);
            captures.span = find(&mut captures.tags)?;
            return Some(captures);
        }
        let mut tags = [Slot::UNSET; TagBuffer::FEW];
        let span = find(&mut tags[..groups.tags()])?;
        Some(Self {
            haystack,
            origin: Origin::default(),
            groups,
            span,
            tags: TagBuffer::Few { len: groups.tags(), tags },
        })
    }

    /// Group `i`, if there is one and it took part in the match.
    #[inline]
    #[must_use]
    pub fn get(&self, i: usize) -> Option<Match<'h>> {
        let span = if i == 0 { self.span.clone() } else { Slot::group(&self.tags, i)? };
        Some(self.match_at(span))
    }

    /// The whole match.
    #[inline]
    #[must_use]
    pub fn get_match(&self) -> Match<'h> {
        self.match_at(self.span.clone())
    }

    /// The group with this name, if there is one and it took part in the match.
    ///
    /// With the option `grok`, several groups of one name can take part. The result is then the first that is
    /// not empty. Logstash's `[source][ip]` is another spelling of `source.ip`.
    #[inline]
    #[must_use]
    pub fn name(&self, name: &str) -> Option<Match<'h>> {
        let logstash_path = name.strip_prefix('[').and_then(|name| name.strip_suffix(']'));
        let is_named = |group: &str| match logstash_path {
            Some(path) => path.split("][").flat_map(|part| part.split('.')).eq(group.split('.')),
            None => group == name,
        };
        let named =
            self.groups.names.iter().enumerate().filter(|(_, group)| group.is_some_and(is_named));
        let span = Slot::named(&self.tags, named.map(|(index, _)| index))?;
        Some(self.match_at(span))
    }

    /// The text of the whole match, and of the `N` other groups that took part.
    ///
    /// # Panics
    ///
    /// Unless exactly `N` groups take part in every match of the pattern.
    #[doc = for_text!(r#"
```
let (_, [key, value]) = ofa::ofa!(r"(\w+)=(\w+)").captures("a=1").unwrap().extract();
assert_eq!((key, value), ("a", "1"));
```"#)]
    #[must_use]
    pub fn extract<const N: usize>(&self) -> (&'h Haystack, [&'h Haystack; N]) {
        let groups =
            self.groups.static_groups.expect("number of capture groups can vary in a match") - 1;
        assert_eq!(N, groups, "asked for {N} groups, but must ask for {groups}");
        let mut texts = self.iter().skip(1).flatten().map(|group| group.get());
        let texts = core::array::from_fn(|_| texts.next().expect("too few matching groups"));
        (self.get_match().get(), texts)
    }

    /// Every group in order, from group 0, with `None` for one that took no part.
    #[inline]
    #[must_use]
    #[expect(clippy::iter_without_into_iter, reason = "the regex crate has none")]
    pub fn iter<'c>(&'c self) -> SubCaptureMatches<'c, 'h> {
        SubCaptureMatches { captures: self, groups: 0..self.len() }
    }

    /// The number of groups in the pattern, counting group 0.
    #[inline]
    #[must_use]
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.groups.names.len()
    }
}

impl Index<usize> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, i: usize) -> &Haystack {
        let Some(group) = self.get(i) else { panic!("no group at index '{i}'") };
        group.get()
    }
}

impl Index<&str> for Captures<'_> {
    type Output = Haystack;

    #[inline]
    #[track_caller]
    fn index(&self, name: &str) -> &Haystack {
        let Some(group) = self.name(name) else { panic!("no group named '{name}'") };
        group.get()
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let key = |index: usize| {
            DebugWith(move |f: &mut fmt::Formatter<'_>| match self.groups.names[index] {
                Some(name) => write!(f, "{index}/{name:?}"),
                None => write!(f, "{index}"),
            })
        };
        let value = |index: usize| {
            DebugWith(move |f: &mut fmt::Formatter<'_>| match self.get(index) {
                Some(group) => write!(f, "{:?}/{:?}", group.range(), debug(group.get())),
                None => f.write_str("None"),
            })
        };
        let map = DebugWith(|f: &mut fmt::Formatter<'_>| {
            f.debug_map().entries((0..self.len()).map(|index| (key(index), value(index)))).finish()
        });
        f.debug_tuple("Captures").field(&map).finish()
    }
}

/// Implements `Debug` by a closure.
struct DebugWith<F>(F);

impl<F: Fn(&mut fmt::Formatter<'_>) -> fmt::Result> fmt::Debug for DebugWith<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (self.0)(f)
    }
}

/// An iterator over the groups of one match, which [`Captures::iter`] returns.
#[derive(Clone, Debug)]
pub struct SubCaptureMatches<'c, 'h> {
    captures: &'c Captures<'h>,
    groups: Range<usize>,
}

impl<'h> Iterator for SubCaptureMatches<'_, 'h> {
    type Item = Option<Match<'h>>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.groups.next().map(|index| self.captures.get(index))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.groups.size_hint()
    }
}

impl ExactSizeIterator for SubCaptureMatches<'_, '_> {}
impl FusedIterator for SubCaptureMatches<'_, '_> {}
