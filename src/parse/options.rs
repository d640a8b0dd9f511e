//! Reads a field that has `radix` or `with`.
#![allow(clippy::missing_errors_doc, reason = "only derived code calls these")]

use core::fmt::{Debug, Display};
use core::num::{NonZero, ParseIntError};

use super::error::{ParseError, Site};
use super::found::{Input, Piece};
use super::reader::ways;

#[diagnostic::on_unimplemented(
    message = "`radix` is for integers, and `{Self}` is none",
    label = "this field's type"
)]
pub trait Integer: Sized {
    fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError>;
}

macro_rules! integers {
    ($($kind:ty),*) => {$(
        impl Integer for $kind {
            #[inline]
            fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError> {
                Self::from_str_radix(digits, radix)
            }
        }

        impl Integer for NonZero<$kind> {
            #[inline]
            fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError> {
                // That is the only way to make the error for a zero.
                Self::new(<$kind>::from_str_radix(digits, radix)?).map_or_else(|| "0".parse(), Ok)
            }
        }
    )*};
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

#[cfg(feature = "alloc")]
impl<T: Integer> Integer for alloc::boxed::Box<T> {
    fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError> {
        T::from_digits(digits, radix).map(Self::new)
    }
}

#[inline]
pub fn in_radix<T: Integer>(
    site: &'static Site,
    piece: Piece<'_, impl Input + ?Sized>,
    radix: u32,
) -> Result<T, ParseError> {
    T::from_digits(piece.as_text(site)?.text, radix)
        .map_err(|error| ParseError::in_field(site, piece.offset, format_args!("{error}")))
}

/// What the function of `with` can take.
pub trait Argument<H: ?Sized> {
    fn of<'h>(piece: Piece<'h, H>, site: &'static Site) -> Result<&'h Self, ParseError>;
}

impl<H: Input + ?Sized> Argument<H> for str {
    #[inline]
    fn of<'h>(piece: Piece<'h, H>, site: &'static Site) -> Result<&'h Self, ParseError> {
        Ok(piece.as_text(site)?.text)
    }
}

impl Argument<[u8]> for [u8] {
    #[inline]
    fn of<'h>(piece: Piece<'h, Self>, _: &'static Site) -> Result<&'h Self, ParseError> {
        Ok(piece.text)
    }
}

/// Calls the function. Its error can then be put in words, by the best way that it has.
#[inline]
pub fn call<'h, H: ?Sized, A: Argument<H> + ?Sized + 'h, T, E>(
    site: &'static Site,
    piece: Piece<'h, H>,
    function: impl FnOnce(&'h A) -> Result<T, E>,
) -> Result<Result<T, Displayed<E>>, ParseError> {
    Ok(function(A::of(piece, site)?)
        .map_err(|error| Displayed(Debugged(Silent { error, site, offset: piece.offset }))))
}

ways! {
    Displayed then Debugged;
    Debugged then Silent;
}

pub struct Silent<E> {
    error: E,
    site: &'static Site,
    offset: usize,
}

impl<E: Display> Displayed<E> {
    pub fn __explain(&self) -> ParseError {
        ParseError::in_field(self.site, self.offset, format_args!("{}", self.error))
    }
}

impl<E: Debug> Debugged<E> {
    pub fn __explain(&self) -> ParseError {
        ParseError::in_field(self.site, self.offset, format_args!("not valid: {:?}", self.error))
    }
}

impl<E> Silent<E> {
    pub fn __explain(&self) -> ParseError {
        ParseError::in_field(self.site, self.offset, format_args!("not valid"))
    }
}
