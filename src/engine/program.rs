//! All that the compiler made of one pattern, and the searches that need no state.

use super::ends::{Ends, Scanner};
use super::machine::Machine;
use super::reverse::Reverse;
use super::walker::{GAVE_UP, UNSET, Walker};
use super::{BATCH, Hit, Input};
use crate::buffer::Buffer;

/// The ends of the groups from group 1 on, for up to 24 groups inline.
pub(crate) type TagBuffer = Buffer<usize, 48>;

/// A part that is absent is either not needed or left to the NFA in `ends`.
#[derive(Debug)]
pub struct Program {
    pub source: &'static str,
    /// The name of each group, from group 0.
    pub names: &'static [Option<&'static str>],
    pub static_groups: Option<usize>,
    pub min_len: usize,
    /// The length of every match, if they have the same.
    pub fixed_len: Option<usize>,
    pub anchor: Anchor,
    pub seek: Seek,
    pub ends: Ends,
    /// Stops at the first end of a pattern that is anchored at the start.
    pub tester: Option<Walker>,
    /// Finds the leftmost-first match at a position, with its groups.
    pub walker: Option<Walker>,
    /// The same without groups, where that is quicker.
    pub plain_walker: Option<Walker>,
    /// Its last report is the end of the leftmost-first match.
    pub leftmost: Option<Machine>,
    pub reverse: Option<Reverse>,
}

/// Which edge of the input every match touches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    End,
    Neither,
}

/// How `find` looks for a match that is not anchored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seek {
    /// Walk from each position that the filter leaves, and scan when that wastes too much.
    Attempts,
    /// The same, but the next walk starts where the last one failed.
    Strides,
    Scan,
}

impl Program {
    /// # Panics
    ///
    /// At compile time, if the pattern needs a heap and there is none.
    #[must_use]
    pub const fn checked(self) -> Self {
        assert!(
            TagBuffer::can_hold(self.tags()),
            "this pattern has over 24 groups: enable ofa's `alloc` feature, or use `(?:...)`"
        );
        assert!(
            self.ends.fits_in_memory(),
            "this pattern runs on an NFA of over 4,000 states: enable ofa's `alloc` feature"
        );
        self
    }

    #[inline]
    pub(crate) const fn tags(&self) -> usize {
        2 * (self.names.len() - 1)
    }

    /// Whether the input from `at` on is long enough for a match.
    #[inline]
    pub(crate) fn has_room(&self, bytes: &[u8], at: usize) -> bool {
        at <= bytes.len() && bytes.len() - at >= self.min_len
    }

    #[inline]
    pub(crate) fn first_end(&self, bytes: &[u8], at: usize) -> Option<usize> {
        if !self.has_room(bytes, at) {
            return None;
        }
        match (self.anchor, &self.tester, &self.reverse) {
            (Anchor::Start, Some(tester), _) => {
                Some(tester.walk(self.ends.alphabet, bytes, at, &mut []).end)
                    .filter(|&end| end != UNSET)
            }
            (Anchor::End, _, Some(reverse)) => {
                reverse.has_start(self.ends.alphabet, bytes, at).then_some(bytes.len())
            }
            _ => self.ends.first(bytes, at),
        }
    }

    #[inline]
    pub(crate) fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        if self.ends.machine.is_none() {
            return self.is_found(bytes, at);
        }
        self.first_end(bytes, at).is_some()
    }

    /// A walker, even one that was cut short, keeps the NFA away from most of the input.
    #[inline(never)]
    fn is_found(&self, bytes: &[u8], at: usize) -> bool {
        super::find::Searcher::find_once(self, bytes, at, &mut []).is_some()
    }

    pub(crate) fn is_full_match(&self, bytes: &[u8]) -> bool {
        if !self.has_room(bytes, 0) || self.fixed_len.is_some_and(|len| len != bytes.len()) {
            return false;
        }
        if let Some(reverse) = &self.reverse {
            return reverse.start(self.ends.alphabet, bytes, 0, bytes.len()) == Some(0);
        }
        if self.fixed_len.is_some() {
            return self.is_match(bytes, 0);
        }
        if self.anchor != Anchor::Start || self.ends.machine.is_none() {
            return self.ends.nfa().is_full_match(bytes);
        }
        let (mut scanner, mut hits) = (Scanner::new(0), [Hit::default(); BATCH]);
        let mut last = None;
        while let count @ 1.. = scanner.fill(&self.ends, Input::whole(bytes), &mut hits) {
            last = Some(hits[count - 1].at);
        }
        last == Some(bytes.len())
    }

    /// The end of the leftmost-first match that starts at `start`. `tags` gets its groups, unless
    /// it is empty.
    #[inline(always)]
    #[expect(clippy::inline_always)]
    pub(crate) fn match_at(&self, bytes: &[u8], start: usize, tags: &mut [usize]) -> Option<usize> {
        let walker = if tags.is_empty() { self.span_walker() } else { self.walker.as_ref() };
        // Where the groups are dear, most input is turned away without them.
        if let (Some(tester), Some(_)) = (&self.tester, &self.plain_walker)
            && !tags.is_empty()
            && tester.walk(self.ends.alphabet, bytes, start, &mut []).end == UNSET
        {
            return None;
        }
        match walker
            .map_or(GAVE_UP, |walker| walker.walk(self.ends.alphabet, bytes, start, tags).end)
        {
            UNSET => None,
            GAVE_UP => self.ends.nfa().match_at(bytes, start, tags),
            end => Some(end),
        }
    }

    /// The quickest walker, when groups are not wanted.
    #[inline]
    pub(crate) fn span_walker(&self) -> Option<&Walker> {
        self.plain_walker.as_ref().or(self.walker.as_ref())
    }
}
