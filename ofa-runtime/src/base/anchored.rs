//! The interface of engines that match at a known position, and the helpers of their generated code.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use super::class::run_while;
use super::work;

/// An optional position in one machine word. A *tag* is a slot for the start or the end of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub usize);

/// The short name of [`Slot::UNSET`] that generated code uses.
pub const UNSET: Slot = Slot::UNSET;

impl Slot {
    /// No position. No slice is this long.
    pub const UNSET: Self = Self(usize::MAX);

    #[inline]
    #[must_use]
    pub const fn at(position: usize) -> Self {
        Self(position)
    }

    #[inline]
    pub(crate) const fn get(self) -> Option<usize> {
        if self.0 == Self::UNSET.0 { None } else { Some(self.0) }
    }

    /// The span of a group, if `tags` has room for it and it took part in the match. Groups count from 1.
    #[inline]
    pub fn group(tags: &[Self], group: usize) -> Option<Range<usize>> {
        let &[start, end] = tags.as_chunks().0.get(group.wrapping_sub(1))?;
        Some(start.0..end.get()?)
    }

    /// [`Self::named`] for groups that are known at build time. Most names have one, which needs no loop.
    #[inline]
    pub fn of_field<const N: usize>(tags: &[Self], groups: [usize; N]) -> Option<Range<usize>> {
        if N == 1 { Self::group(tags, groups[0]) } else { Self::named(tags, groups) }
    }

    /// The span of a name that these groups share: the first that is not empty, as in Logstash, or else the
    /// first that took part. Only with `grok` can more than one take part.
    #[inline]
    pub fn named(tags: &[Self], groups: impl IntoIterator<Item = usize>) -> Option<Range<usize>> {
        let mut empty = None;
        for group in groups {
            match Self::group(tags, group) {
                Some(span) if span.start != span.end => return Some(span),
                span => empty = empty.or(span),
            }
        }
        empty
    }
}

/// Which match is wanted.
///
/// It has 32 bits because LLVM passes it on with a load of that width, which would have to wait for a
/// narrower store.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Goal {
    /// The leftmost-first match, which the pattern prefers.
    Preferred,
    /// The match that ends first.
    Any,
    /// A match that ends with the input. A compiled DFA cannot be asked for this.
    Whole,
    /// No match, but the longest prefix of the input that can begin one.
    #[cfg(feature = "derive")]
    Stall,
}

impl Goal {
    #[inline]
    pub(crate) fn is_a_match(self) -> bool {
        matches!(self, Self::Preferred | Self::Any | Self::Whole)
    }
}

/// The result of running an engine from one position.
#[derive(Clone, Copy, Debug)]
pub struct Walk {
    /// The end of the match, if there is one.
    pub end: Slot,
    /// How far the engine got.
    pub at: usize,
}

/// An engine that reads forwards from a known start: direct code, or a DFA in any form.
pub trait Anchored: Sync + RefUnwindSafe {
    /// Looks for a match that starts at `at`. `tags` gets the start and the end of each group from group 1
    /// on, unless it is empty.
    fn walk(&self, bytes: &[u8], at: usize, tags: &mut [Slot], goal: Goal) -> Walk;
}

/// Calls [`Anchored::walk`], and counts what it has read as work.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub(crate) fn walk_from(
    engine: &dyn Anchored,
    bytes: &[u8],
    start: usize,
    tags: &mut [Slot],
    goal: Goal,
) -> Walk {
    let walk = engine.walk(bytes, start, tags, goal);
    work::touch(walk.at + 1 - start);
    walk
}

/// An engine that reads backwards from a known end.
pub trait Reverse: Sync + RefUnwindSafe {
    /// The start, from `floor` on, of a match that ends at `end`: the earliest, unless any will do.
    fn walk_back(&self, bytes: &[u8], floor: usize, end: usize, goal: Goal) -> Option<usize>;
}

/// Moves `at` over as much of `literal` as stands there, and says whether that is all of it.
#[inline]
pub fn skip<const N: usize>(bytes: &[u8], at: &mut usize, literal: &[u8; N]) -> bool {
    #[inline(never)]
    fn shared_len(a: &[u8], b: &[u8]) -> usize {
        a.iter().zip(b).take_while(|(a, b)| a == b).count()
    }
    let rest = bytes.get(*at..).unwrap_or_default();
    let is_whole = rest.first_chunk() == Some(literal);
    *at += if is_whole { N } else { shared_len(rest, literal) };
    is_whole
}

/// Moves `at` over up to `count` bytes that `members` marks with an `x`, and says whether it found all
/// `count`.
#[inline]
pub fn skip_members(bytes: &[u8], at: &mut usize, count: usize, members: &[u8; 256]) -> bool {
    let end = *at + count;
    *at = run_while(&bytes[..bytes.len().min(end)], *at, members);
    *at == end
}

/// The byte at `index`. Generated scans read their input only through this, so a test can count the reads.
#[inline]
#[must_use]
pub fn byte_at(bytes: &[u8], index: usize) -> Option<u8> {
    if index < bytes.len() { Some(bytes[index]) } else { None }
}
