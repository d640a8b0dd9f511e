//! A slice of the user's input that knows its offset, so that the errors of nested types have the right
//! place.

use core::ops::{Index, Range};
use core::str::Utf8Error;

use super::nesting::Depth;

/// What can be parsed: `str` or `[u8]`.
pub trait Input: Index<Range<usize>, Output = Self> + AsRef<[u8]> {
    fn as_text(&self) -> Result<&str, Utf8Error>;

    /// The last position up to `at` at which the input can be sliced.
    fn boundary_before(&self, at: usize) -> usize;
}

impl Input for str {
    fn as_text(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }

    fn boundary_before(&self, at: usize) -> usize {
        (0..=at.min(self.len())).rfind(|&at| self.is_char_boundary(at)).unwrap_or(0)
    }
}

impl Input for [u8] {
    fn as_text(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }

    fn boundary_before(&self, at: usize) -> usize {
        at.min(self.len())
    }
}

/// A slice of the input that the user gave.
pub struct Piece<'h, H: ?Sized = str> {
    pub(crate) text: &'h H,
    /// Where `text` starts in the whole input.
    pub(crate) offset: usize,
    pub(crate) depth: Depth,
}

impl<'h, H: Input + ?Sized> Piece<'h, H> {
    /// The whole input that the user gave.
    pub(crate) fn all(text: &'h H) -> Self {
        Self { text, offset: 0, depth: Depth::default() }
    }

    pub(crate) fn bytes(self) -> &'h [u8] {
        self.text.as_ref()
    }

    /// The part of this piece at `span`.
    pub(crate) fn part(self, span: Range<usize>) -> Self {
        Self { offset: self.offset + span.start, text: &self.text[span], ..self }
    }

    /// The place of the byte that lies `distance` bytes into this piece.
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

/// The position of an error in the input.
#[derive(Clone, Copy, Eq)]
pub(crate) struct Place {
    pub offset: usize,
    /// The address of the byte. A function of the user's may parse any slice of a field, and `offset` then
    /// counts in that slice. The address tells where in the field that was.
    address: usize,
}

impl Place {
    /// The place of the same byte in the input of `piece`, if its address lies in `piece`.
    pub fn within(self, piece: Piece<'_, impl Input + ?Sized>) -> Option<Self> {
        let distance = self.address.checked_sub(piece.place(0).address)?;
        (distance <= piece.bytes().len()).then(|| piece.place(piece.text.boundary_before(distance)))
    }
}

/// The address is ignored, so that equal texts give equal errors wherever they are stored.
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
