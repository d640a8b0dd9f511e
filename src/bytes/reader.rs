//! Turns a group's bytes into a field. These ways come before those for text.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::parse::{Parse, whole};
use crate::parse::error::{ParseError, Site};
use crate::parse::found::Piece;
use crate::parse::probe::Probe;
use crate::parse::reader::{Borrowed, Holds, reader, ways};

impl<T: Parse<'static>> Probe<T> {
    pub const __PARSES_BYTES: bool = true;
}

#[inline]
#[must_use]
pub fn bytes_reader<T>(site: &'static Site) -> Raw<T> {
    Raw(NestedBytes(BoxedBytes(reader(site))))
}

ways! {
    Raw then NestedBytes;
    NestedBytes then BoxedBytes;
    BoxedBytes then Borrowed;
}

impl<'h, T: Holds<'h, [u8]>> Raw<T> {
    #[inline]
    #[expect(clippy::unused_self, clippy::unnecessary_wraps, reason = "all ways are called alike")]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<T, ParseError> {
        Ok(T::hold(piece.text))
    }
}

impl<'h, T: Parse<'h>> NestedBytes<T> {
    #[inline]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<T, ParseError> {
        whole(piece).map_err(|error| error.inside(self.site(), piece.offset))
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: Parse<'h>> BoxedBytes<Box<T>> {
    #[inline]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<Box<T>, ParseError> {
        bytes_reader::<T>(self.site()).__read(piece).map(Box::new)
    }
}
