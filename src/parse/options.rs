//! Reads a field that has the option `radix` or `with`.
//!
//! The function of `with` may fail with an error of any type. Autoref specialization, which `reader.rs`
//! explains, picks how that error becomes the derive's. In order:
//!
//! 1. [`Placed`]: a `ParseError` gets the field's name, and its place in the whole input.
//! 2. [`Converted`]: the derive's error type has a `From` for the error.
//! 3. [`Displayed`] or [`Debugged`]: the error is printed, and becomes the cause of a `ParseError`.
//! 4. [`Silent`]: the cause is just "not valid".
#![allow(clippy::missing_errors_doc, reason = "only derived code calls these")]

use core::convert::Infallible;
use core::fmt::{Arguments, Debug, Display};
use core::marker::PhantomData;
use core::num::{NonZero, ParseIntError};

use super::error::{ParseError, Site};
use super::piece::{Input, Piece};
use super::reader::fallback_chain;

/// A type that a field with `radix` can have.
#[diagnostic::on_unimplemented(
    message = "`radix` is for integers, and `{Self}` is none",
    label = "this field's type"
)]
pub trait Integer: Sized {
    fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError>;
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Integer for $integer {
            fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError> {
                Self::from_str_radix(digits, radix)
            }
        }

        impl Integer for NonZero<$integer> {
            fn from_digits(digits: &str, radix: u32) -> Result<Self, ParseIntError> {
                // Only parsing "0" can make the `ParseIntError` for a zero.
                Self::new(<$integer>::from_str_radix(digits, radix)?).map_or_else(|| "0".parse(), Ok)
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

/// Reads `piece` as an integer in base `radix`.
pub fn in_radix<T: Integer>(
    site: &'static Site,
    piece: Piece<'_, impl Input + ?Sized>,
    radix: u32,
) -> Result<T, ParseError> {
    T::from_digits(piece.as_text(site)?.text, radix)
        .map_err(|error| ParseError::in_field(site, piece, format_args!("{error}")))
}

/// What the function of `with` can take, if the input is an `H`.
pub trait Argument<H: ?Sized> {
    fn of<'h>(piece: Piece<'h, H>, site: &'static Site) -> Result<&'h Self, ParseError>;
}

impl<H: Input + ?Sized> Argument<H> for str {
    fn of<'h>(piece: Piece<'h, H>, site: &'static Site) -> Result<&'h Self, ParseError> {
        Ok(piece.as_text(site)?.text)
    }
}

impl Argument<[u8]> for [u8] {
    fn of<'h>(piece: Piece<'h, Self>, _: &'static Site) -> Result<&'h Self, ParseError> {
        Ok(piece.text)
    }
}

/// What the function of `with` can return for a field of type `T`: a `T`, or a `Result` of one.
///
/// `Marker` is [`Certain`] or [`Fallible`]. It only keeps the two implementations from overlapping.
#[diagnostic::on_unimplemented(
    message = "the function of `with` returns `{Self}`, but the field takes `{T}`",
    label = "this function",
    note = "it has to return `{T}`, or a `Result` of that"
)]
pub trait Returned<T, Marker> {
    type Error;

    fn into_result(self) -> Result<T, Self::Error>;
}

/// Marks a function that returns the value itself.
pub enum Certain {}
/// Marks a function that returns a `Result`.
pub enum Fallible {}

impl<T> Returned<T, Certain> for T {
    type Error = Infallible;

    fn into_result(self) -> Result<T, Infallible> {
        Ok(self)
    }
}

impl<T, E> Returned<T, Fallible> for Result<T, E> {
    type Error = E;

    fn into_result(self) -> Self {
        self
    }
}

/// Calls the function of `with` on `piece`.
///
/// The inner error is the function's own. The outer one says that the function takes text, and the bytes are
/// not UTF-8.
pub fn call<'h, H: ?Sized, A: Argument<H> + ?Sized + 'h, T, Marker, R: Returned<T, Marker>>(
    site: &'static Site,
    piece: Piece<'h, H>,
    function: impl FnOnce(&'h A) -> R,
) -> Result<Result<T, R::Error>, ParseError> {
    Ok(function(A::of(piece, site)?).into_result())
}

/// The head of the chain that turns a function's error `E` into `F`, the error type of the derive. Derived
/// code calls `__explain` on it.
#[must_use]
pub fn explainer<E, F>(site: &'static Site, _: &E) -> Placed<(E, F)> {
    Placed(Converted(Displayed(Debugged(Silent(site, PhantomData)))))
}

fallback_chain! {
    Placed then Converted;
    Converted then Displayed;
    Displayed then Debugged;
    Debugged then Silent;
}

/// The last link of the chain, for an error that can be neither converted nor printed.
pub struct Silent<T>(&'static Site, PhantomData<fn() -> T>);

impl<F: From<ParseError>> Placed<(ParseError, F)> {
    pub fn __explain(&self, error: ParseError, piece: Piece<'_, impl Input + ?Sized>) -> F {
        error.returned(self.site(), piece).into()
    }
}

impl<E, F: From<E>> Converted<(E, F)> {
    #[expect(clippy::unused_self, reason = "every link of the chain has the same signature")]
    pub fn __explain(&self, error: E, _: Piece<'_, impl Input + ?Sized>) -> F {
        error.into()
    }
}

impl<E: Display, F: From<ParseError>> Displayed<(E, F)> {
    pub fn __explain(&self, error: E, piece: Piece<'_, impl Input + ?Sized>) -> F {
        self.field_error(piece, format_args!("{error}"))
    }
}

impl<E: Debug, F: From<ParseError>> Debugged<(E, F)> {
    pub fn __explain(&self, error: E, piece: Piece<'_, impl Input + ?Sized>) -> F {
        self.field_error(piece, format_args!("not valid: {error:?}"))
    }
}

impl<E, F: From<ParseError>> Silent<(E, F)> {
    pub fn __explain(&self, _: E, piece: Piece<'_, impl Input + ?Sized>) -> F {
        self.field_error(piece, format_args!("not valid"))
    }

    fn site(&self) -> &'static Site {
        self.0
    }

    fn field_error(&self, piece: Piece<'_, impl Input + ?Sized>, cause: Arguments<'_>) -> F {
        ParseError::in_field(self.0, piece, cause).into()
    }
}
