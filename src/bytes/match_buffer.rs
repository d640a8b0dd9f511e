//! The buffer behind a stream of matches, for a regex or for a set.
//!
//! Input is appended to one `Vec`, so the ordinary searches can run on it. The runtime's `Search` says how
//! much of it is *decided*, which means that no further input can change its matches. That much is given out
//! as text and matches, and is later dropped, but for the context that assertions and look-behinds need.

use alloc::vec::Vec;
use core::ops::Range;

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::search::stream::{Groups, Matches, Search};

use super::api::public::Captures;
use super::haystack::Origin;
use super::stream_error::LimitError;

/// The most undecided bytes that a stream holds, unless its caller sets another limit.
const DEFAULT_LIMIT: usize = 16 << 20;

/// A part of a stream's input: a match, or text between matches.
///
/// The pieces follow one another, and together they are all the input.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a piece is used at once")]
pub enum Piece<'s> {
    /// Input that belongs to no match. The slice is never empty.
    Text(&'s [u8]),
    /// A match.
    Match {
        /// Where the match starts in the stream.
        offset: u64,
        /// For a set, the index of the pattern that has matched. For a regex, 0.
        index: usize,
        /// The groups of the match. Their positions count from the start of the stream too, and wrap around
        /// if they outgrow a `usize`.
        captures: Captures<'s>,
    },
}

/// A match in the buffer.
#[derive(Clone)]
pub(super) struct BufferedMatch {
    /// For a set, the index of the pattern. For a regex, 0.
    pub index: usize,
    pub span: Range<usize>,
}

/// What one call of [`MatchBuffer::advance`] gives out.
pub(super) struct Step {
    /// The text before the match. Without a match, it is the rest of the decided input.
    pub text: Range<usize>,
    pub found: Option<BufferedMatch>,
}

/// The input that a stream of matches still holds, and the search in it. Positions count from the start of
/// `bytes`, unless they are `u64`.
pub(super) struct MatchBuffer<M: Matches> {
    search: Search<M>,
    /// The first `len` bytes are input. The rest is spare room, which is kept so that it need not be zeroed
    /// again for each read.
    bytes: Vec<u8>,
    len: usize,
    /// The offset in the stream of the first of `bytes`.
    base: u64,
    /// How many of `bytes` have been given out.
    given: usize,
    /// A match that waits for its turn, since the text before it has been given out first.
    waiting: Option<BufferedMatch>,
    /// Whether the search has nothing more to give until there is more input.
    is_drained: bool,
    pub is_finished: bool,
    /// The most bytes that may be held when more input is to be taken.
    pub limit: usize,
}

impl<M: Matches> MatchBuffer<M> {
    pub fn new(program: &'static M::Program) -> Self {
        Self {
            search: Search::new(program),
            bytes: Vec::new(),
            len: 0,
            base: 0,
            given: 0,
            waiting: None,
            is_drained: true,
            is_finished: false,
            limit: DEFAULT_LIMIT,
        }
    }

    /// The offset in the stream up to which the input has been given out.
    pub fn decided(&self) -> u64 {
        self.base + self.given as u64
    }

    /// The input that has not been given out.
    pub fn rest(&self) -> &[u8] {
        &self.bytes[self.given..self.len]
    }

    /// Counts bytes that were never fed.
    #[cfg(feature = "__count")]
    pub fn skip(&mut self, bytes: u64) {
        self.base += bytes;
    }

    /// The first byte that counts towards the limit: the first that is not given out, or an earlier one that
    /// a look-behind without a bound may still read.
    fn first_needed(&self) -> usize {
        self.search.far_context().unwrap_or(self.given)
    }

    /// Fails if all that is decided has been given out, and the buffer still needs more bytes than its limit.
    pub fn check_limit(&mut self) -> Result<(), LimitError> {
        self.search.note_given(&self.bytes[..self.len], self.given);
        if self.is_drained && self.len - self.first_needed() > self.limit {
            return Err(LimitError {
                offset: self.decided(),
                limit: self.limit,
                held: self.rest().to_vec(),
            });
        }
        Ok(())
    }

    /// Makes room for `len` more bytes of input. The caller writes to it, and then calls [`Self::commit`].
    pub fn reserve(&mut self, len: usize) -> &mut [u8] {
        // The buffer is only compacted when at least half of it can go. So no more is moved than is dropped,
        // and all the moves together take linear time.
        let dropped = self.first_needed().saturating_sub(self.search.context());
        if 2 * dropped >= self.len {
            self.bytes.copy_within(dropped..self.len, 0);
            self.search.shift(dropped);
            self.len -= dropped;
            self.given -= dropped;
            self.base += dropped as u64;
            if let Some(BufferedMatch { span, .. }) = &mut self.waiting {
                *span = span.start - dropped..span.end - dropped;
            }
        }
        self.bytes.resize(self.bytes.len().max(self.len + len), 0);
        &mut self.bytes[self.len..self.len + len]
    }

    /// Takes the first `len` bytes of the reserved room as input.
    pub fn commit(&mut self, len: usize) {
        self.len += len;
        self.search.grow(&self.bytes[..self.len]);
        self.is_drained = false;
    }

    /// Ends the input, which decides all of it.
    pub fn finish(&mut self) {
        self.search.finish(&self.bytes[..self.len]);
        self.is_drained = false;
        self.is_finished = true;
    }

    /// Gives out the next match, and the text before it. Without a match, it gives out all that is decided.
    pub fn advance(&mut self, groups: Groups) -> Step {
        let found = self.waiting.take().or_else(|| {
            let (index, span) = self.search.next(&self.bytes[..self.len], groups)?;
            Some(BufferedMatch { index, span })
        });
        self.is_drained = found.is_none();
        let span = match &found {
            Some(found) => found.span.clone(),
            None => self.search.decided()..self.search.decided(),
        };
        let text = self.given..span.start;
        self.given = span.end;
        Step { text, found }
    }

    pub fn text(&self, range: Range<usize>) -> &[u8] {
        &self.bytes[range]
    }

    /// Where a match starts in the stream.
    pub fn offset(&self, found: &BufferedMatch) -> u64 {
        self.base + found.span.start as u64
    }

    /// The groups of a match, which has to be the last that the search has found.
    ///
    /// Their haystack is the shortest part of the buffer that covers them all.
    pub fn captures(&self, found: BufferedMatch) -> Captures<'_> {
        let BufferedMatch { index, span } = found;
        let tags = self.search.tags();
        let groups = (1..=tags.len() / 2).filter_map(|group| Slot::group(tags, group));
        // Groups in look-arounds may lie outside the match.
        let covered = groups.fold(span.clone(), |covered, group| {
            covered.start.min(group.start)..covered.end.max(group.end)
        });
        let fill = |shifted_tags: &mut [Slot]| {
            for (shifted, &tag) in shifted_tags.iter_mut().zip(tags) {
                // A group that took no part may still have a start, which can lie before `covered`.
                *shifted = if tag == Slot::UNSET {
                    tag
                } else {
                    Slot(tag.0.saturating_sub(covered.start))
                };
            }
        };
        let shifted_span = span.start - covered.start..span.end - covered.start;
        let names = self.search.names(index);
        let mut captures =
            Captures::from_span(names, &self.bytes[covered.clone()], shifted_span, fill);
        #[expect(
            clippy::cast_possible_truncation,
            reason = "where a `usize` has 32 bits, the match's `u64` offset has the rest"
        )]
        let origin = Origin((self.base + covered.start as u64) as usize);
        captures.origin = origin;
        captures
    }

    /// Gives out the next piece of decided input.
    pub fn next_piece(&mut self) -> Option<Piece<'_>> {
        let Step { text, found } = self.advance(Groups::Wanted);
        if !text.is_empty() {
            // The match is put back for the next call.
            self.given = text.end;
            self.waiting = found;
            return Some(Piece::Text(self.text(text)));
        }
        let found = found?;
        let index = found.index;
        let offset = self.offset(&found);
        Some(Piece::Match { offset, index, captures: self.captures(found) })
    }
}
