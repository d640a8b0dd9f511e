//! Turns a group's bytes into a field. These ways come before those for text.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::parse::{DerivedParse, Parse, whole};
use crate::parse::error::{ParseError, Site};
use crate::parse::piece::Piece;
use crate::parse::probe::Probe;
use crate::parse::reader::{Borrowed, Holds, reader, ways};

impl<T: DerivedParse<'static>> Probe<T> {
    pub const __PARSES_BYTES: bool = true;
}

#[inline]
#[must_use]
pub fn bytes_reader<T>(site: &'static Site) -> Raw<T> {
    Raw(NestedBytes(OwnErrorBytes(BoxedBytes(BoxedOwnErrorBytes(reader(site))))))
}

ways! {
    Raw then NestedBytes;
    NestedBytes then OwnErrorBytes;
    OwnErrorBytes then BoxedBytes;
    BoxedBytes then BoxedOwnErrorBytes;
    BoxedOwnErrorBytes then Borrowed;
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
        whole::<T>(piece).map_err(|error| error.inside(self.site(), piece))
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: Parse<'h>> BoxedBytes<Box<T>> {
    #[inline]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<Box<T>, ParseError> {
        bytes_reader::<T>(self.site()).__read(piece).map(Box::new)
    }
}

impl<'h, T: DerivedParse<'h>> OwnErrorBytes<T> {
    #[inline]
    #[expect(clippy::unused_self, reason = "all ways are called alike")]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<T, T::__Error> {
        whole(piece)
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: DerivedParse<'h>> BoxedOwnErrorBytes<Box<T>> {
    #[inline]
    #[expect(clippy::unused_self, reason = "all ways are called alike")]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<Box<T>, T::__Error> {
        whole(piece).map(Box::new)
    }
}
