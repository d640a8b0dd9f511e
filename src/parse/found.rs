//! A match, as the derive's code sees it.

use core::ops::Range;

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::base::marks::Marks;
use ofa_runtime::search::span_groups::Lists;

use super::error::{ParseError, Site};
use super::piece::{Input, Piece};

impl<'h, H: Input + ?Sized> Piece<'h, H> {
    #[inline]
    pub(super) fn as_text(self, site: &'static Site) -> Result<Piece<'h>, ParseError> {
        let text = self.text.as_text();
        let text =
            text.map_err(|error| ParseError::in_field(site, self, format_args!("{error}")))?;
        Ok(Piece { text, offset: self.offset, depth: self.depth })
    }
}

/// A match in a piece, and its groups.
pub struct Found<'h, 't, H: ?Sized = str> {
    pub(crate) piece: Piece<'h, H>,
    pub(crate) span: Range<usize>,
    pub(crate) tags: &'t [Slot],
}

impl<'h, H: Input + ?Sized> Found<'h, '_, H> {
    #[inline]
    #[must_use]
    pub fn has(&self, group: usize) -> bool {
        Slot::group(self.tags, group).is_some()
    }

    #[inline]
    #[must_use]
    pub fn whole(&self) -> Piece<'h, H> {
        self.piece.part(self.span.clone())
    }

    /// The text of a name that has these groups.
    #[inline]
    #[must_use]
    pub fn optional<const N: usize>(&self, groups: [usize; N]) -> Option<Piece<'h, H>> {
        Slot::of_field(self.tags, groups).map(|span| self.piece.part(span))
    }

    /// # Panics
    ///
    /// If none took part, which the derive has ruled out.
    #[inline]
    #[must_use]
    pub fn certain<const N: usize>(&self, groups: [usize; N]) -> Piece<'h, H> {
        self.optional(groups).expect("the group is in every match")
    }

    /// Builds a value from the same match with every repetition of its groups.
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

    /// What `read` gives for each text that one of these groups has taken, in the order of the input.
    ///
    /// # Errors
    ///
    /// The first one of `read`.
    #[cfg(feature = "alloc")]
    #[inline]
    pub fn each<const N: usize, T, E>(
        &self,
        groups: [usize; N],
        mut read: impl FnMut(Piece<'h, H>) -> Result<T, E>,
    ) -> Result<alloc::vec::Vec<T>, E> {
        let spans = ofa_runtime::base::history::Repetitions::new(self.tags, groups);
        let mut items = alloc::vec::Vec::with_capacity(spans.clone().count());
        for span in spans {
            items.push(read(self.piece.part(span))?);
        }
        Ok(items)
    }
}

/// Room on the stack for the tags of one type's pattern.
pub trait Room: AsMut<[Slot]> {
    const EMPTY: Self;
}

impl<const N: usize> Room for [Slot; N] {
    const EMPTY: Self = [Slot::UNSET; N];
}
