//! Turns a group's bytes into a field.
//!
//! This puts more links in front of the chain for text, which `parse::reader` explains as autoref
//! specialization. In order, a field is read by:
//!
//! 1. [`Raw`], if it holds bytes as they are.
//! 2. [`NestedBytes`], if it derives `bytes::Parse`, or [`OwnErrorBytes`] if it has an error type of its own.
//! 3. [`BoxedBytes`] or [`BoxedOwnErrorBytes`], if it is a `Box` of such a type.
//! 4. The chain for text, which first checks that the bytes are UTF-8.

#[cfg(feature = "alloc")]
use alloc::boxed::Box;

use super::parse::{DerivedParse, Parse, parse_whole};
use crate::parse::error::{ParseError, Site};
use crate::parse::piece::Piece;
use crate::parse::probe::Probe;
use crate::parse::reader::{Borrowed, Holds, fallback_chain, reader};

impl<T: DerivedParse<'static>> Probe<T> {
    /// Exists only if `T` derives `bytes::Parse`.
    pub const __PARSES_BYTES: bool = true;
}

/// The head of the chain that reads a field of type `T` from bytes. Derived code calls `__read` on it.
#[must_use]
pub fn bytes_reader<T>(site: &'static Site) -> Raw<T> {
    Raw(NestedBytes(OwnErrorBytes(BoxedBytes(BoxedOwnErrorBytes(reader(site))))))
}

fallback_chain! {
    Raw then NestedBytes;
    NestedBytes then OwnErrorBytes;
    OwnErrorBytes then BoxedBytes;
    BoxedBytes then BoxedOwnErrorBytes;
    BoxedOwnErrorBytes then Borrowed;
}

impl<'h, T: Holds<'h, [u8]>> Raw<T> {
    #[expect(
        clippy::unused_self,
        clippy::unnecessary_wraps,
        reason = "every link of the chain has the same signature"
    )]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<T, ParseError> {
        Ok(T::hold(piece.text))
    }
}

impl<'h, T: Parse<'h>> NestedBytes<T> {
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<T, ParseError> {
        parse_whole::<T>(piece).map_err(|error| error.nested_in(self.site(), piece))
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: Parse<'h>> BoxedBytes<Box<T>> {
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<Box<T>, ParseError> {
        bytes_reader::<T>(self.site()).__read(piece).map(Box::new)
    }
}

impl<'h, T: DerivedParse<'h>> OwnErrorBytes<T> {
    #[expect(clippy::unused_self, reason = "every link of the chain has the same signature")]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<T, T::__Error> {
        parse_whole(piece)
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: DerivedParse<'h>> BoxedOwnErrorBytes<Box<T>> {
    #[expect(clippy::unused_self, reason = "every link of the chain has the same signature")]
    pub fn __read(&self, piece: Piece<'h, [u8]>) -> Result<Box<T>, T::__Error> {
        parse_whole(piece).map(Box::new)
    }
}
