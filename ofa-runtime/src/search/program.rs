//! All that the compiler made of one pattern, and the way from there into each search.

use core::ops::Range;

use ofa_common::filter::Unit;
use ofa_common::plan::Context;
use ofa_common::table::LONGEST_WINDOW;

use super::about::About;
use super::dense::Batches;
use super::ends::{Ends, EveryEnd};
use super::overrun::Remembering;
use super::route::Route;
use super::skipping::Skip;
use super::spans::Spans;
use crate::base::anchored::{Goal, Slot};
use crate::base::buffer::Buffer;
use crate::engine::lazy_dfa::LazyDfa;
use crate::engine::prefilter::Run;

/// Each search has a reference of its own, so that the linker drops those that no one calls.
pub struct Program {
    pub about: &'static About,
    pub is_match: &'static Route,
    pub shortest_match: &'static Route,
    pub is_full_match: &'static Route,
    pub find: &'static Route,
    pub captures: &'static Route,
    /// For iterators that want no groups.
    pub dense: Option<&'static dyn Batches>,
    /// For iterators, if a search can overrun its match without bound.
    pub slow_way: Option<&'static dyn Remembering>,
    /// For matches that overlap, if they have no bound.
    pub overlapping: Option<&'static LazyDfa>,
    pub end_positions: EveryEnd,
    /// For bytes only.
    pub stream: Option<Streaming>,
    pub match_stream: Option<&'static MatchStreaming>,
}

/// What a stream of matches needs beside the searches of an iterator.
pub struct MatchStreaming {
    /// It finds the starts that more input could still make a difference to.
    pub nfa: &'static LazyDfa,
    /// The bytes that begin no match.
    pub idle: &'static [u8; 32],
    pub skip: Skip,
    pub context: Context,
    /// If a look-behind has no bound, what all of them together can read, nearest first.
    pub reach: &'static [Run],
}

#[derive(Clone, Copy)]
pub struct Streaming {
    pub ends: &'static Ends,
    /// What its scanner has to see whole.
    pub unit: Unit,
    pub context: Context,
}

/// The end of one chunk, and the start of the next.
pub type SeamBytes =
    Buffer<u8, { if cfg!(feature = "alloc") { 2 * Streaming::KEPT } else { 1024 } }>;

impl Streaming {
    /// What a scan may still look at after a chunk, beside its look-arounds: a window of up to 64
    /// bytes, a character before it, and the start of one after it.
    pub const KEPT: usize = LONGEST_WINDOW + 8;

    /// # Panics
    ///
    /// At compile time, if a stream would need a heap and there is none. A plain `&Regex` does not tell
    /// which pattern it is, so this cannot wait for a call of `stream`.
    #[must_use]
    pub const fn new(ends: &'static Ends, unit: Unit, context: Context) -> Self {
        Self::check_room(context);
        Self { ends, unit, context }
    }

    pub(super) const fn check_room(context: Context) {
        if let Context { behind: Some(behind), ahead: Some(ahead) } = context {
            assert!(
                SeamBytes::can_hold(2 * (Self::KEPT + behind + ahead)),
                "this pattern for bytes has look-arounds that reach over 440 bytes: enable ofa's `alloc` feature, or shorten them"
            );
        }
    }
}

impl Program {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        self.is_match.once(self.about, bytes, at, &mut [], Goal::Any).is_some()
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn first_end(&self, bytes: &[u8], at: usize) -> Option<usize> {
        Some(self.shortest_match.once(self.about, bytes, at, &mut [], Goal::Any)?.end)
    }

    /// If every match has the length of the input, any will do.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn is_full_match(&self, bytes: &[u8]) -> bool {
        let lengths = self.about.lengths;
        let goal = if lengths.min == lengths.max { Goal::Any } else { Goal::Whole };
        bytes.len() <= lengths.max
            && self.is_full_match.once(self.about, bytes, 0, &mut [], goal).is_some()
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(&self, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        self.find.once(self.about, bytes, at, &mut [], Goal::Preferred)
    }

    /// `tags` is empty, or has room for every group.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn captures(&self, bytes: &[u8], at: usize, tags: &mut [Slot]) -> Option<Range<usize>> {
        self.captures.once(self.about, bytes, at, tags, Goal::Preferred)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn spans(&self) -> Spans {
        Spans::new(self.find, self.dense, self.slow_way, self.about)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn spans_with_groups(&self) -> Spans {
        Spans::new(
            self.captures,
            self.dense.filter(|_| self.about.groups.tags() == 0),
            self.slow_way,
            self.about,
        )
    }

    /// For a pattern `\A(?:..)\z` that does not match: a byte of the first character with which no
    /// match can go on, or the length if the input ends too soon.
    #[cfg(feature = "derive")]
    #[inline]
    pub fn stall(&self, bytes: &[u8]) -> usize {
        self.shortest_match.stall(bytes)
    }
}
