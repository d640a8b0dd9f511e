//! The interface of the engines that scan unanchored: [`EndScanner`] for ends, and [`SpanScanner`] for
//! spans.
//!
//! A scan can stop and go on later, which iterators and streams need. It can also *rest*: give up control
//! where it is *quiet*, so that the search can ask its prefilter where to go on. See [`Stop::Quiet`].

use core::ops::Range;
use core::panic::RefUnwindSafe;

use super::anchored::{Goal, Slot};
use super::buffer::Buffer;
use super::marks::Marks;

/// The most hits that one call of a scan gives.
pub const BATCH: usize = 32;
/// How many bytes a scan goes on after a hit before it hands that over. The limit keeps iterators lazy.
pub(crate) const MOST_BYTES_AFTER_HIT: usize = 4096;

/// The bytes that a scan may look at. It is passed by reference, since a copy would have to wait for
/// the stores of its fields.
pub struct Input<'a> {
    pub bytes: &'a [u8],
    /// How far the scan goes. Beyond it lie the start of a character that is not yet whole, and what
    /// look-aheads may read.
    pub limit: usize,
    /// Whether the end of `bytes` is the end of the haystack.
    pub is_last: bool,
}

impl<'a> Input<'a> {
    /// A complete haystack, as opposed to a chunk of a stream.
    #[inline]
    pub fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, limit: bytes.len(), is_last: true }
    }
}

/// The position from which a scan may stop and report [`Stop::Quiet`].
#[derive(Clone, Copy)]
pub struct Rest(usize);

impl Rest {
    pub const NEVER: Self = Self(usize::MAX);

    #[inline]
    pub const fn from(position: usize) -> Self {
        Self(position)
    }

    /// Whether a scan may rest at `position`.
    #[inline]
    pub fn allows(self, position: usize) -> bool {
        position >= self.0
    }

    /// The first position at which a scan may rest. For [`Self::NEVER`] it lies beyond all input.
    #[inline]
    pub fn position(self) -> usize {
        self.0
    }

    /// This position in input that lacks the first `dropped` bytes.
    #[must_use]
    pub fn shifted(self, dropped: usize) -> Self {
        if self.0 == Self::NEVER.0 { self } else { Self(self.0.saturating_sub(dropped)) }
    }
}

/// Why a scan stopped.
#[derive(Clone, Copy)]
pub enum Stop {
    /// The scan needs more input, or has hits to hand over.
    Paused,
    /// A scan that starts afresh at this position finds all later ends. A match may be under way all
    /// the same, if it ends only where a later one does: `task|ask` is quiet after `t`.
    Quiet(usize),
    /// No further match is possible.
    Dead,
}

/// Ends of matches. For a lone pattern there is one at `at + i` for each bit `i` of `bits`. For a
/// set there is one at `at`, and `bits` is the number of the report.
#[derive(Clone, Copy, Default)]
pub struct Hit {
    pub at: usize,
    pub bits: u64,
}

impl Hit {
    /// Takes out the first end of a lone pattern.
    #[inline]
    pub fn pop(&mut self) -> usize {
        let end = self.at + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        end
    }

    /// Folds over the ends of a lone pattern.
    #[inline]
    pub fn fold<B>(hits: &[Self], mut value: B, mut fold: impl FnMut(B, usize) -> B) -> B {
        for &(mut hit) in hits {
            while hit.bits != 0 {
                value = fold(value, hit.pop());
            }
        }
        value
    }
}

/// An engine that finds every position at which a match ends: an OFA, bit streams or a lazy DFA.
pub trait EndScanner: Sync + RefUnwindSafe {
    /// Goes on from `cursor`, and writes the next hits to `hits`. Gives their number, and why it stopped.
    /// Only an engine that runs an NFA uses `threads`.
    fn scan(
        &self,
        input: &Input<'_>,
        cursor: &mut Cursor,
        threads: &mut Option<Threads>,
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop);
}

/// Where a scan for ends stands.
#[derive(Clone, Copy)]
pub enum Cursor {
    /// The scan has yet to begin, at this position.
    Fresh(usize),
    Ofa(OfaCursor),
    Bits(BitsCursor),
    /// The next position of a scan by an NFA or a lazy DFA. Its state is in its [`Threads`].
    Nfa(usize),
}

/// Where an OFA stands between two windows, which is at the root of a trie.
#[derive(Clone, Copy)]
pub struct OfaCursor {
    pub state: usize,
    /// The index of the last byte of the state's window.
    pub last: usize,
}

/// Where a scan by bit streams stands between two blocks.
#[derive(Clone, Copy)]
pub struct BitsCursor {
    /// The start of the next block.
    pub at: usize,
    /// One bit for each operation that has a partial match under way.
    pub carries: u64,
    /// How many positions of that block have been reported, when a chunk ended inside it.
    pub reported: usize,
    /// The least number of blocks in the next batch. It doubles while matches stay under way.
    pub blocks: usize,
}

impl Cursor {
    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub(crate) fn shift(&mut self, dropped: usize) {
        let (Self::Fresh(at)
        | Self::Ofa(OfaCursor { last: at, .. })
        | Self::Bits(BitsCursor { at, .. })
        | Self::Nfa(at)) = self;
        *at -= dropped;
    }
}

/// What a scan of an NFA keeps from one call to the next, since the cache may be emptied meanwhile.
#[derive(Clone)]
pub struct Threads {
    /// Two sets, of which a call reads the first and writes the second. Each has a bit for each
    /// state that has a thread, and then one for each member of the last hit.
    pub(crate) sets: ThreadSets,
    /// How many states the NFA has, which is where the bits of the members begin in a set.
    pub(crate) states: usize,
    /// The generation of the cache and the row in it that stood for the first set, or row 0.
    pub(crate) cached: (u32, usize),
    pub(crate) marks: Marks,
}

/// The two sets of [`Threads`]. Up to 4,096 bits of each are inline.
pub(crate) type ThreadSets = Buffer<u64, 128>;

impl Threads {
    /// Drops what is known of look-arounds, since the next call has other input.
    #[inline]
    pub fn forget_input(&mut self) {
        self.marks = Marks::NONE;
    }

    /// The least member of the last hit, from `from` on.
    pub(crate) fn next_member(&self, from: usize) -> Option<usize> {
        let live = &self.sets[..self.sets.len() / 2];
        Some(super::buffer::next_bit(live, self.states + from)? - self.states)
    }
}

/// An engine that finds the leftmost-first match in linear time.
pub trait SpanScanner: Sync + RefUnwindSafe {
    /// The match from `at` on, with its groups if `tags` is not empty. If any match will do, only
    /// its end is to be relied on.
    fn find(&self, bytes: &[u8], at: usize, rest: Rest, sought: Sought<'_>) -> Outcome;
}

/// What a [`SpanScanner`] is asked for.
pub struct Sought<'a> {
    /// Gets the start and the end of each group from group 1 on, unless it is empty.
    pub tags: &'a mut [Slot],
    pub goal: Goal,
    pub marks: &'a mut Marks,
    /// Gets how far the scan has read, if it finds the preferred match and may have read past its end.
    pub read: &'a mut usize,
}

impl<'a> Sought<'a> {
    /// Asks for the span of the preferred match, without its groups.
    #[inline]
    pub(crate) fn span(marks: &'a mut Marks, read: &'a mut usize) -> Self {
        Self { tags: &mut [], goal: Goal::Preferred, marks, read }
    }
}

/// How a scan for the leftmost-first match ended.
pub enum Outcome {
    Found(Range<usize>),
    /// No match is under way at this position, so none starts before it.
    Idle(usize),
    Nothing,
}
