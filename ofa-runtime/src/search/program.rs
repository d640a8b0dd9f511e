//! All that the compiler emits for one pattern, with an entry point for each method of the API.

use core::ops::Range;

use ofa_common::filter::Unit;
use ofa_common::plan::Context;
use ofa_common::table::LONGEST_WINDOW;

use super::about::About;
use super::dense::Batches;
use super::ends::{Ends, EveryEnd};
use super::overrun::OverrunNfa;
use super::route::Route;
use super::skipping::Skip;
use super::spans::Spans;
use crate::base::anchored::{Goal, Slot};
use crate::base::buffer::Buffer;
use crate::base::utf8::CHAR_BYTES;
use crate::engine::lazy_dfa::LazyDfa;
use crate::engine::prefilter::Run;

/// A compiled pattern.
///
/// Each search is behind a reference of its own, so that the linker drops those that no one calls.
pub struct Program {
    pub about: &'static About,
    pub is_match: &'static Route,
    pub shortest_match: &'static Route,
    pub is_full_match: &'static Route,
    pub find: &'static Route,
    pub captures: &'static Route,
    /// Finds [dense](super::dense) matches in batches, for iterators that want no groups.
    pub dense: Option<&'static dyn Batches>,
    /// The fallback for iterators, if a search can [overrun](super::overrun) its match without bound.
    pub overrun_nfa: Option<&'static dyn OverrunNfa>,
    /// The fallback for overlapping matches, if the length of a match has no bound.
    pub overlapping: Option<&'static LazyDfa>,
    pub end_positions: EveryEnd,
    /// The stream of ends. Only a pattern for bytes has one.
    pub stream: Option<Streaming>,
    /// The stream of matches. Only a pattern for bytes has one.
    pub match_stream: Option<&'static MatchStreaming>,
}

/// What a stream of matches needs beside the searches of an iterator.
pub struct MatchStreaming {
    /// The engine that finds the *open* starts, at which more input could change what matches.
    pub nfa: &'static LazyDfa,
    /// The class of the bytes that begin no match.
    pub idle: &'static [u8; 32],
    /// The prefilter that runs ahead of `nfa`.
    pub skip: Skip,
    pub context: Context,
    /// If a look-behind has no bound: the runs of classes that all look-behinds together can read, nearest
    /// first.
    pub reach: &'static [Run],
}

/// What a stream of ends needs.
#[derive(Clone, Copy)]
pub struct Streaming {
    pub ends: &'static Ends,
    /// Whether the scanner reads bytes, or must be given whole characters.
    pub unit: Unit,
    pub context: Context,
}

/// The size of [`SeamBytes`] where it cannot grow on the heap.
const HEAPLESS_SEAM_BYTES: usize = 1024;

/// A stream's buffer for the end of one chunk and the start of the next.
pub type SeamBytes =
    Buffer<u8, { if cfg!(feature = "alloc") { 2 * Streaming::KEPT } else { HEAPLESS_SEAM_BYTES } }>;

impl Streaming {
    /// How many bytes of a chunk a scan may still look at afterwards, beside what its look-arounds read: a
    /// window of an OFA, a character before the window, and the start of a character after it.
    pub const KEPT: usize = LONGEST_WINDOW + 2 * CHAR_BYTES;

    /// # Panics
    ///
    /// At compile time, if a stream would need a heap and there is none. A plain `&Regex` does not tell
    /// which pattern it is, so this cannot wait for a call of `stream`.
    #[must_use]
    pub const fn new(ends: &'static Ends, unit: Unit, context: Context) -> Self {
        Self::check_room(context);
        Self { ends, unit, context }
    }

    /// Panics if [`SeamBytes`] cannot hold what look-arounds with this `context` read.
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

    /// The end of the match from `at` on that ends first.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn first_end(&self, bytes: &[u8], at: usize) -> Option<usize> {
        Some(self.shortest_match.once(self.about, bytes, at, &mut [], Goal::Any)?.end)
    }

    /// Whether a match spans all of `bytes`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn is_full_match(&self, bytes: &[u8]) -> bool {
        let lengths = self.about.lengths;
        // If all matches have one length, only input of that length gets to the search, so any match will do.
        let goal = if lengths.min == lengths.max { Goal::Any } else { Goal::Whole };
        bytes.len() <= lengths.max
            && self.is_full_match.once(self.about, bytes, 0, &mut [], goal).is_some()
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(&self, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        self.find.once(self.about, bytes, at, &mut [], Goal::Preferred)
    }

    /// The leftmost-first match from `at` on. Its groups go to `tags`, which is empty or has room for them all.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn captures(&self, bytes: &[u8], at: usize, tags: &mut [Slot]) -> Option<Range<usize>> {
        self.captures.once(self.about, bytes, at, tags, Goal::Preferred)
    }

    /// The state of a new `find_iter`.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn spans(&self) -> Spans {
        Spans::new(self.find, self.dense, self.overrun_nfa, self.about)
    }

    /// The state of a new `captures_iter`. Batches have no groups, so only a pattern without any can use them.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn spans_with_groups(&self) -> Spans {
        Spans::new(
            self.captures,
            self.dense.filter(|_| self.about.groups.tags() == 0),
            self.overrun_nfa,
            self.about,
        )
    }

    /// Where `bytes` goes wrong, for a pattern `\A(?:..)\z` that does not match it.
    ///
    /// That is a byte of the first character with which no match can go on, or the length of the input if it
    /// ends too soon.
    #[cfg(feature = "derive")]
    #[inline]
    pub fn mismatch_offset(&self, bytes: &[u8]) -> usize {
        self.shortest_match.mismatch_offset(bytes)
    }
}
