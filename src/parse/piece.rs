//! A part of the user's input.

use core::ops::{Index, Range};
use core::str::Utf8Error;

use super::nesting::Depth;

/// `str` or `[u8]`.
pub trait Input: Index<Range<usize>, Output = Self> + AsRef<[u8]> {
    fn as_text(&self) -> Result<&str, Utf8Error>;

    /// The last position up to `at` at which it can be sliced.
    fn boundary_before(&self, at: usize) -> usize;
}

impl Input for str {
    #[inline]
    fn as_text(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }

    fn boundary_before(&self, at: usize) -> usize {
        (0..=at.min(self.len())).rfind(|&at| self.is_char_boundary(at)).unwrap_or(0)
    }
}

impl Input for [u8] {
    #[inline]
    fn as_text(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }

    fn boundary_before(&self, at: usize) -> usize {
        at.min(self.len())
    }
}

/// A part of the input that the user gave, with its offset there.
pub struct Piece<'h, H: ?Sized = str> {
    pub(crate) text: &'h H,
    pub(crate) offset: usize,
    pub(crate) depth: Depth,
}

impl<'h, H: Input + ?Sized> Piece<'h, H> {
    /// All that the user gave.
    #[inline]
    pub(crate) fn all(text: &'h H) -> Self {
        Self { text, offset: 0, depth: Depth::default() }
    }

    #[inline]
    pub(crate) fn bytes(self) -> &'h [u8] {
        self.text.as_ref()
    }

    #[inline]
    pub(crate) fn part(self, span: Range<usize>) -> Self {
        Self { offset: self.offset + span.start, text: &self.text[span], ..self }
    }

    /// The place of the byte at this distance from its start.
    #[inline]
    pub(crate) fn place(self, distance: usize) -> Place {
        Place { offset: self.offset + distance, address: self.bytes().as_ptr().addr() + distance }
    }
}

impl<H: ?Sized> Clone for Piece<'_, H> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<H: ?Sized> Copy for Piece<'_, H> {}

/// A byte of the input.
#[derive(Clone, Copy, Eq)]
pub(crate) struct Place {
    pub offset: usize,
    /// A function of the user's may parse any slice of a field. The address tells where in the field that was.
    address: usize,
}

impl Place {
    /// The same byte as a place in `piece`, if it lies there.
    pub fn within(self, piece: Piece<'_, impl Input + ?Sized>) -> Option<Self> {
        let distance = self.address.checked_sub(piece.place(0).address)?;
        (distance <= piece.bytes().len()).then(|| piece.place(piece.text.boundary_before(distance)))
    }
}

/// Equal texts give equal errors, wherever they are stored.
impl PartialEq for Place {
    fn eq(&self, other: &Self) -> bool {
        self.offset == other.offset
    }
}

impl core::fmt::Debug for Place {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.offset.fmt(f)
    }
}
