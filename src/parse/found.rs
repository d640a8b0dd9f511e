//! A match as derived code sees it: something to take the text of each field from.

use core::ops::Range;

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::base::marks::Marks;
use ofa_runtime::search::span_groups::Lists;

use super::error::{ParseError, Site};
use super::piece::{Input, Piece};

impl<'h, H: Input + ?Sized> Piece<'h, H> {
    /// This piece as text. Bytes that are not UTF-8 give the error of the field at `site`.
    #[inline]
    pub(super) fn as_text(self, site: &'static Site) -> Result<Piece<'h>, ParseError> {
        let text = self.text.as_text();
        let text =
            text.map_err(|error| ParseError::in_field(site, self, format_args!("{error}")))?;
        Ok(Piece { text, offset: self.offset, depth: self.depth })
    }
}

/// A match in a piece of the input, and its groups. `span` and `tags` count from the start of the piece.
pub struct Found<'h, 't, H: ?Sized = str> {
    pub(crate) piece: Piece<'h, H>,
    pub(crate) span: Range<usize>,
    pub(crate) tags: &'t [Slot],
}

impl<'h, H: Input + ?Sized> Found<'h, '_, H> {
    /// Whether the group of this number took part.
    #[inline]
    #[must_use]
    pub fn has(&self, group: usize) -> bool {
        Slot::group(self.tags, group).is_some()
    }

    /// The text of the whole match.
    #[inline]
    #[must_use]
    pub fn whole(&self) -> Piece<'h, H> {
        self.piece.part(self.span.clone())
    }

    /// The text of a field that a match can lack. `groups` are the numbers of the groups that it can take.
    #[inline]
    #[must_use]
    pub fn optional<const N: usize>(&self, groups: [usize; N]) -> Option<Piece<'h, H>> {
        Slot::of_field(self.tags, groups).map(|span| self.piece.part(span))
    }

    /// The text of a field that every match has. `groups` are the numbers of the groups that it can take.
    ///
    /// # Panics
    ///
    /// If none of the groups took part, which the derive has ruled out.
    #[inline]
    #[must_use]
    pub fn certain<const N: usize>(&self, groups: [usize; N]) -> Piece<'h, H> {
        self.optional(groups).expect("the group is in every match")
    }

    /// Searches this match again to record every repetition of its groups, and passes the result to `build`.
    #[inline]
    pub(crate) fn with_lists<T>(
        &self,
        lists: &Lists,
        marks: &mut Marks,
        build: impl FnOnce(Found<'h, '_, H>) -> T,
    ) -> T {
        let build =
            |tags: &[Slot]| build(Found { piece: self.piece, span: self.span.clone(), tags });
        lists.with(self.piece.bytes(), self.span.clone(), marks, build)
    }

    /// Calls `read` on each text that one of these groups has taken, in the order of the input, and collects
    /// the results.
    ///
    /// # Errors
    ///
    /// The first error that `read` returns.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn each<const N: usize, T, E>(
        &self,
        groups: [usize; N],
        empty_items: EmptyItems,
        mut read: impl FnMut(Piece<'h, H>) -> Result<T, E>,
    ) -> Result<alloc::vec::Vec<T>, E> {
        let spans = ofa_runtime::base::history::Repetitions::new(self.tags, groups);
        let mut items = alloc::vec::Vec::with_capacity(spans.clone().count());
        for span in spans.filter(|span| empty_items == EmptyItems::Kept || !span.is_empty()) {
            items.push(read(self.piece.part(span))?);
        }
        Ok(items)
    }
}

/// What a list does with a repetition that has taken no text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EmptyItems {
    Kept,
    /// As in Logstash.
    Dropped,
}
