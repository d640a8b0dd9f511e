//! The input that a stream of matches holds, and how it is given out in pieces.

use alloc::vec::Vec;
use core::ops::Range;

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::search::stream::{Groups, Matches, Search};

use super::api::public::Captures;
use super::haystack::Origin;
use super::stream_error::LimitError;

/// Most bytes that a stream holds undecided, unless its caller says otherwise.
const DEFAULT_LIMIT: usize = 16 << 20;

/// A part of a stream. The pieces follow one another, and together they are all the input.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a piece is used at once")]
pub enum Piece<'s> {
    /// Input that belongs to no match. It is never empty.
    Text(&'s [u8]),
    /// A match.
    Match {
        /// Where it starts in the stream.
        offset: u64,
        /// The index of its pattern in a set, and otherwise 0.
        index: usize,
        /// Its groups. Their positions count from the start of the stream too, as far as a `usize` goes.
        captures: Captures<'s>,
    },
}

/// A match whose place is known, and which has yet to be given.
#[derive(Clone)]
pub(super) struct Found {
    pub index: usize,
    pub span: Range<usize>,
}

pub(super) struct Held<M: Matches> {
    search: Search<M>,
    /// The first `len` are input. The rest is room that a reader has had before, and need not be cleared again.
    bytes: Vec<u8>,
    len: usize,
    /// The offset of the first of them in the stream, and how many have been given out.
    base: u64,
    given: usize,
    /// The last match, if the text before it has been given first.
    waiting: Option<Found>,
    /// Whether the search has nothing more to give until there is more input.
    is_drained: bool,
    pub is_finished: bool,
    pub limit: usize,
}

impl<M: Matches> Held<M> {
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

    pub fn decided(&self) -> u64 {
        self.base + self.given as u64
    }

    pub fn rest(&self) -> &[u8] {
        &self.bytes[self.given..self.len]
    }

    /// Counts bytes that were never fed.
    #[cfg(feature = "__count")]
    pub fn skip(&mut self, bytes: u64) {
        self.base += bytes;
    }

    /// The first byte that is held without a bound.
    fn first_needed(&self) -> usize {
        self.search.far_context().unwrap_or(self.given)
    }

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

    /// Room for so many more bytes, of which [`Self::grow`] then takes some.
    pub fn room(&mut self, len: usize) -> &mut [u8] {
        // No more is moved than is dropped, so all the moves together take linear time.
        let dropped = self.first_needed().saturating_sub(self.search.context());
        if 2 * dropped >= self.len {
            self.bytes.copy_within(dropped..self.len, 0);
            self.search.shift(dropped);
            self.len -= dropped;
            self.given -= dropped;
            self.base += dropped as u64;
            if let Some(Found { span, .. }) = &mut self.waiting {
                *span = span.start - dropped..span.end - dropped;
            }
        }
        self.bytes.resize(self.bytes.len().max(self.len + len), 0);
        &mut self.bytes[self.len..self.len + len]
    }

    pub fn grow(&mut self, len: usize) {
        self.len += len;
        self.search.grow(&self.bytes[..self.len]);
        self.is_drained = false;
    }

    pub fn finish(&mut self) {
        self.search.finish(&self.bytes[..self.len]);
        self.is_drained = false;
        self.is_finished = true;
    }

    /// The text up to the next match, and that match. Without one, it is all that is decided.
    #[inline]
    pub fn advance(&mut self, groups: Groups) -> (Range<usize>, Option<Found>) {
        let found = self.waiting.take().or_else(|| {
            let (index, span) = self.search.next(&self.bytes[..self.len], groups)?;
            Some(Found { index, span })
        });
        self.is_drained = found.is_none();
        let Range { start, end } = found
            .as_ref()
            .map_or_else(|| self.search.decided()..self.search.decided(), |it| it.span.clone());
        (core::mem::replace(&mut self.given, end)..start, found)
    }

    #[inline]
    pub fn text(&self, range: Range<usize>) -> &[u8] {
        &self.bytes[range]
    }

    /// The offset and the groups of the last match.
    #[inline]
    pub fn captures(&self, Found { index, span }: Found) -> (u64, Captures<'_>) {
        // Groups in look-arounds may lie outside the match.
        let tags = self.search.tags();
        let groups = (1..=tags.len() / 2).filter_map(|group| Slot::group(tags, group));
        let seen =
            groups.fold(span.clone(), |seen, it| seen.start.min(it.start)..seen.end.max(it.end));
        let fill = |own: &mut [Slot]| {
            for (own, &tag) in own.iter_mut().zip(tags) {
                // A group that took no part may still have a start.
                *own =
                    if tag == Slot::UNSET { tag } else { Slot(tag.0.saturating_sub(seen.start)) };
            }
        };
        let own_span = span.start - seen.start..span.end - seen.start;
        let mut captures =
            Captures::of(self.search.names(index), &self.bytes[seen.clone()], own_span, fill);
        #[expect(
            clippy::cast_possible_truncation,
            reason = "where it has 32 bits, the offset has the rest"
        )]
        let origin = Origin((self.base + seen.start as u64) as usize);
        captures.origin = origin;
        (self.base + span.start as u64, captures)
    }

    pub fn next_piece(&mut self) -> Option<Piece<'_>> {
        let (text, found) = self.advance(Groups::Wanted);
        if !text.is_empty() {
            self.given = text.end;
            self.waiting = found;
            return Some(Piece::Text(self.text(text)));
        }
        let index = found.as_ref()?.index;
        let (offset, captures) = self.captures(found?);
        Some(Piece::Match { offset, index, captures })
    }
}
