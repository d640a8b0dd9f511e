//! Reads a field that has `radix` or `with`.
#![allow(clippy::missing_errors_doc, reason = "only derived code calls these")]

use core::convert::Infallible;
use core::fmt::{Arguments, Debug, Display};
use core::marker::PhantomData;
use core::num::{NonZero, ParseIntError};

use super::error::{ParseError, Site};
use super::piece::{Input, Piece};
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
        .map_err(|error| ParseError::in_field(site, piece, format_args!("{error}")))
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

/// What the function of `with` can return for a field of type `T`. `Kind` only keeps the two implementations apart.
#[diagnostic::on_unimplemented(
    message = "the function of `with` returns `{Self}`, but the field takes `{T}`",
    label = "this function",
    note = "it has to return `{T}`, or a `Result` of that"
)]
pub trait Returned<T, Kind> {
    type Error;

    fn into_result(self) -> Result<T, Self::Error>;
}

pub enum Certain {}
pub enum Fallible {}

impl<T> Returned<T, Certain> for T {
    type Error = Infallible;

    #[inline]
    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

impl<T, E> Returned<T, Fallible> for Result<T, E> {
    type Error = E;

    #[inline]
    fn into_result(self) -> Self {
        self
    }
}

/// Calls the function. The outer error is that of bytes that are not the text which it takes.
#[inline]
pub fn call<'h, H: ?Sized, A: Argument<H> + ?Sized + 'h, T, Kind, R: Returned<T, Kind>>(
    site: &'static Site,
    piece: Piece<'h, H>,
    function: impl FnOnce(&'h A) -> R,
) -> Result<Result<T, R::Error>, ParseError> {
    Ok(function(A::of(piece, site)?).into_result())
}

/// The best way to turn the error of a function into `F`, which is the error type of the derive.
#[inline]
#[must_use]
pub fn explainer<E, F>(site: &'static Site, _: &E) -> Placed<(E, F)> {
    Placed(Converted(Displayed(Debugged(Silent(site, PhantomData)))))
}

ways! {
    Placed then Converted;
    Converted then Displayed;
    Displayed then Debugged;
    Debugged then Silent;
}

pub struct Silent<T>(&'static Site, PhantomData<fn() -> T>);

impl<F: From<ParseError>> Placed<(ParseError, F)> {
    pub fn __explain(&self, error: ParseError, piece: Piece<'_, impl Input + ?Sized>) -> F {
        error.returned(self.site(), piece).into()
    }
}

impl<E, F: From<E>> Converted<(E, F)> {
    #[expect(clippy::unused_self, reason = "all ways are called alike")]
    pub fn __explain(&self, error: E, _: Piece<'_, impl Input + ?Sized>) -> F {
        error.into()
    }
}

impl<E: Display, F: From<ParseError>> Displayed<(E, F)> {
    pub fn __explain(&self, error: E, piece: Piece<'_, impl Input + ?Sized>) -> F {
        self.refuse(piece, format_args!("{error}"))
    }
}

impl<E: Debug, F: From<ParseError>> Debugged<(E, F)> {
    pub fn __explain(&self, error: E, piece: Piece<'_, impl Input + ?Sized>) -> F {
        self.refuse(piece, format_args!("not valid: {error:?}"))
    }
}

impl<E, F: From<ParseError>> Silent<(E, F)> {
    pub fn __explain(&self, _: E, piece: Piece<'_, impl Input + ?Sized>) -> F {
        self.refuse(piece, format_args!("not valid"))
    }

    fn site(&self) -> &'static Site {
        self.0
    }

    fn refuse(&self, piece: Piece<'_, impl Input + ?Sized>, cause: Arguments<'_>) -> F {
        ParseError::in_field(self.0, piece, cause).into()
    }
}
