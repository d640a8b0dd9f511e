//! Turns a group's text into a field, by the best way that the field's type has.
//!
//! One trait cannot serve `&str`, every `Parse` type and every `FromStr` type, because those
//! overlap. So each way is a type with a method `__read`, which exists only for the fields
//! that it suits, and dereferences to the next best. A method call takes the first that exists.

use core::any::type_name;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;
use core::ops::Deref;
use core::str::FromStr;

use super::cause::Cause;
use super::error::{Moved, ParseError, Site};
use super::found::Piece;
use super::standard;
use super::typed::{self, Parse};

#[inline]
#[must_use]
pub fn reader<T>(site: &'static Site) -> Borrowed<T> {
    Borrowed(Nested(Displayed(Debugged(Silent(site, PhantomData)))))
}

macro_rules! ways {
    ($($way:ident then $next:ident;)*) => {$(
        pub struct $way<T>($next<T>);

        impl<T> Deref for $way<T> {
            type Target = $next<T>;

            #[inline]
            fn deref(&self) -> &$next<T> {
                &self.0
            }
        }
    )*};
}

ways! {
    Borrowed then Nested;
    Nested then Displayed;
    Displayed then Debugged;
    Debugged then Silent;
}

/// The last way, for a `FromStr` whose error cannot be printed.
pub struct Silent<T>(&'static Site, PhantomData<fn() -> T>);

impl<'h> Borrowed<&'h str> {
    #[inline]
    #[expect(clippy::unused_self, clippy::unnecessary_wraps, reason = "all ways are called alike")]
    pub fn __read(&self, piece: Piece<'h>) -> Result<&'h str, ParseError> {
        Ok(piece.text)
    }
}

impl<'h, T: Parse<'h>> Nested<T> {
    #[inline]
    pub fn __read(&self, piece: Piece<'h>) -> Result<T, ParseError> {
        typed::whole(piece).map_err(|error| self.refuse(piece, format_args!("{error}")))
    }
}

impl<T: FromStr<Err: Display>> Displayed<T> {
    #[inline]
    pub fn __read(&self, piece: Piece<'_>) -> Result<T, ParseError> {
        piece.text.parse().map_err(|error| {
            if type_name::<T::Err>() != type_name::<ParseError>() {
                return self.refuse(piece, format_args!("{error}"));
            }
            let inner = Cause::new(format_args!("{error}"));
            self.refuse(piece, format_args!("{}", Moved(inner.as_str(), piece.offset)))
        })
    }
}

impl<T: FromStr<Err: Debug>> Debugged<T> {
    #[inline]
    pub fn __read(&self, piece: Piece<'_>) -> Result<T, ParseError> {
        piece.text.parse().map_err(|error| {
            self.refuse(piece, format_args!("not a valid `{}`: {error:?}", type_name::<T>()))
        })
    }
}

impl<T> Silent<T> {
    /// The bound is on the method, so that a type with no way at all gets the trait's message.
    #[inline]
    pub fn __read(&self, piece: Piece<'_>) -> Result<T, ParseError>
    where
        T: FieldType,
    {
        T::from_text(piece.text).ok_or_else(|| match standard::cause::<T>(piece.text) {
            Some(cause) => self.refuse(piece, format_args!("{}", cause.as_str())),
            None => self.refuse(piece, format_args!("not a valid `{}`", type_name::<T>())),
        })
    }

    fn refuse(&self, piece: Piece<'_>, cause: core::fmt::Arguments<'_>) -> ParseError {
        ParseError::in_field(self.0, piece.offset, cause)
    }
}

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be read from text",
    label = "this field's type",
    note = "a field is `&str`, a `FromStr` type, a type that derives `Parse`, or an `Option` of one"
)]
pub trait FieldType: Sized {
    fn from_text(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FieldType for T {
    fn from_text(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}
