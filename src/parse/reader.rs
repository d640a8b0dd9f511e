//! Turns a group's text into a field, by the best way that the field's type has.
//!
//! One trait cannot serve `&str`, every `Parse` type and every `FromStr` type, because those
//! overlap. So each way is a type with a method `__read`, which exists only for the fields
//! that it suits, and dereferences to the next best. A method call takes the first that exists.

#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, boxed::Box, vec::Vec};
use core::any::type_name;
use core::fmt::{Debug, Display};
use core::marker::PhantomData;
use core::str::FromStr;

use super::cause::Cause;
use super::error::{ParseError, Site};
use super::piece::{Input, Piece};
use super::standard;
use super::typed::{self, DerivedParse, Parse};

#[inline]
#[must_use]
pub fn reader<T>(site: &'static Site) -> Borrowed<T> {
    let last = Boxed(BoxedOwnError(BoxedDisplayed(BoxedSilent(Silent(site, PhantomData)))));
    Borrowed(Nested(OwnError(Displayed(Debugged(Unprintable(last))))))
}

macro_rules! ways {
    ($($way:ident then $next:ident;)*) => {$(
        pub struct $way<T>($next<T>);

        impl<T> core::ops::Deref for $way<T> {
            type Target = $next<T>;

            #[inline]
            fn deref(&self) -> &$next<T> {
                &self.0
            }
        }
    )*};
}
pub(crate) use ways;

// A `Box` comes late, since its owner may have given it a `FromStr` of its own.
ways! {
    Borrowed then Nested;
    Nested then OwnError;
    OwnError then Displayed;
    Displayed then Debugged;
    Debugged then Unprintable;
    Unprintable then Boxed;
    Boxed then BoxedOwnError;
    BoxedOwnError then BoxedDisplayed;
    BoxedDisplayed then BoxedSilent;
    BoxedSilent then Silent;
}

/// What [`Unprintable`] does for a `FromStr` whose error cannot be printed. As the last way, it gives the compile error.
pub struct Silent<T>(&'static Site, PhantomData<fn() -> T>);

/// What holds a group's text or its bytes as they are.
pub trait Holds<'h, H: ?Sized + 'h> {
    fn hold(group: &'h H) -> Self;
}

macro_rules! holders {
    ($($input:ty: $($holder:ty),*;)*) => {$($(
        impl<'h> Holds<'h, $input> for $holder {
            #[inline]
            fn hold(group: &'h $input) -> Self {
                group.into()
            }
        }
    )*)*};
}

holders! {
    str: &'h str;
    [u8]: &'h [u8];
}

#[cfg(feature = "alloc")]
holders! {
    str: Cow<'h, str>, Box<str>;
    [u8]: Cow<'h, [u8]>, Box<[u8]>, Vec<u8>;
}

#[cfg(feature = "alloc")]
impl<'h, H: ?Sized + 'h, T: Holds<'h, H>> Holds<'h, H> for Box<T> {
    #[inline]
    fn hold(group: &'h H) -> Self {
        Self::new(T::hold(group))
    }
}

impl<'h, T: Holds<'h, str>> Borrowed<T> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<T, ParseError> {
        Ok(T::hold(piece.as_text(self.site())?.text))
    }
}

impl<'h, T: Parse<'h>> Nested<T> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<T, ParseError> {
        let piece = piece.as_text(self.site())?;
        typed::whole::<T>(piece).map_err(|error| error.inside(self.site(), piece))
    }
}

/// A nested type that has an error type of its own. The derive's code converts that with `?`.
impl<'h, T: DerivedParse<'h>> OwnError<T> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<T, T::__Error> {
        typed::whole(piece.as_text(self.site())?)
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: DerivedParse<'h>> BoxedOwnError<Box<T>> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<Box<T>, T::__Error> {
        typed::whole(piece.as_text(self.site())?).map(Box::new)
    }
}

impl<T: FromStr<Err: Display>> Displayed<T> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError> {
        let piece = piece.as_text(self.site())?;
        piece.text.parse().map_err(|error| {
            if type_name::<T::Err>() != type_name::<ParseError>() {
                return self.refuse(piece, format_args!("{error}"));
            }
            let inner = Cause::new(format_args!("{error}"));
            ParseError::from_message(self.site(), piece, inner.as_str())
        })
    }
}

impl<T: FromStr<Err: Debug>> Debugged<T> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError> {
        let piece = piece.as_text(self.site())?;
        piece.text.parse().map_err(|error| {
            self.refuse(piece, format_args!("not a valid `{}`: {error:?}", type_name::<T>()))
        })
    }
}

impl<T: FromStr> Unprintable<T> {
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError> {
        Silent(self.site(), PhantomData).__read(piece)
    }
}

macro_rules! boxes {
    ($($way:ident: [$($bound:tt)*];)*) => {$(
        #[cfg(feature = "alloc")]
        impl<'h, T: $($bound)*> $way<Box<T>> {
            #[inline]
            pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<Box<T>, ParseError> {
                reader::<T>(self.site()).__read(piece).map(Box::new)
            }
        }
    )*};
}

boxes! {
    Boxed: [Parse<'h>];
    BoxedDisplayed: [FromStr<Err: Display>];
    BoxedSilent: [FromStr];
}

impl<T> Silent<T> {
    /// The bound is on the method, so that a type with no way at all gets the trait's message.
    #[inline]
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError>
    where
        T: FieldType,
    {
        let piece = piece.as_text(self.0)?;
        T::from_text(piece.text).ok_or_else(|| match standard::cause::<T>(piece.text) {
            Some(cause) => self.refuse(piece, format_args!("{}", cause.as_str())),
            None => self.refuse(piece, format_args!("not a valid `{}`", type_name::<T>())),
        })
    }

    #[inline]
    pub(crate) fn site(&self) -> &'static Site {
        self.0
    }

    fn refuse(&self, piece: Piece<'_>, cause: core::fmt::Arguments<'_>) -> ParseError {
        ParseError::in_field(self.0, piece, cause)
    }
}

#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be read from text",
    label = "this field's type",
    note = "a field is `&str`, a `FromStr` type, a type that derives `Parse`, an `Option` or a `Box` of one, or a `Vec` for a group that is repeated; for any other, write `#[ofa(with = function)]`"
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
