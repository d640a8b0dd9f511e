//! A match, as the derive's code sees it.

use core::ops::{Index, Range};
use core::str::Utf8Error;

use ofa_runtime::base::anchored::Slot;

use super::error::{ParseError, Site};

/// `str` or `[u8]`.
pub trait Input: Index<Range<usize>, Output = Self> {
    fn as_text(&self) -> Result<&str, Utf8Error>;
}

impl Input for str {
    #[inline]
    fn as_text(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }
}

impl Input for [u8] {
    #[inline]
    fn as_text(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }
}

/// A part of the input that the user gave, with its offset there.
pub struct Piece<'h, H: ?Sized = str> {
    pub(crate) text: &'h H,
    pub(crate) offset: usize,
}

impl<'h, H: ?Sized> Piece<'h, H> {
    /// All that the user gave.
    #[inline]
    pub(crate) fn all(text: &'h H) -> Self {
        Self { text, offset: 0 }
    }
}

impl<H: ?Sized> Clone for Piece<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Piece<'_, H> {}

impl<'h, H: Input + ?Sized> Piece<'h, H> {
    #[inline]
    pub(super) fn as_text(self, site: &'static Site) -> Result<Piece<'h>, ParseError> {
        let text = self
            .text
            .as_text()
            .map_err(|error| ParseError::in_field(site, self.offset, format_args!("{error}")))?;
        Ok(Piece { text, offset: self.offset })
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
        self.part(self.span.clone())
    }

    /// The text of a name that has these groups.
    #[inline]
    #[must_use]
    pub fn optional<const N: usize>(&self, groups: [usize; N]) -> Option<Piece<'h, H>> {
        Slot::of_field(self.tags, groups).map(|span| self.part(span))
    }

    /// # Panics
    ///
    /// If none took part, which the derive has ruled out.
    #[inline]
    #[must_use]
    pub fn certain<const N: usize>(&self, groups: [usize; N]) -> Piece<'h, H> {
        self.optional(groups).expect("the group is in every match")
    }

    #[inline]
    fn part(&self, span: Range<usize>) -> Piece<'h, H> {
        let Piece { text, offset } = self.piece;
        Piece { offset: offset + span.start, text: &text[span] }
    }
}

/// Room on the stack for the tags of one type's pattern.
pub trait Room: AsMut<[Slot]> {
    const EMPTY: Self;
}

impl<const N: usize> Room for [Slot; N] {
    const EMPTY: Self = [Slot::UNSET; N];
}
