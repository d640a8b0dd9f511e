//! Turns a group's text into a field, by the best conversion that the field's type has.
//!
//! One trait cannot serve `&str`, every `Parse` type and every `FromStr` type, because those overlap. So this
//! uses *autoref specialization*, in the form that goes by `Deref`. Each conversion is a wrapper type, which
//! has a method `__read` only for the fields that it suits, and dereferences to the next best. Method
//! resolution walks down that chain, and takes the first `__read` whose bounds hold.
//!
//! | Link | Reads a field that is |
//! |---|---|
//! | [`Borrowed`] | The text itself, as `&str`, `Cow<str>` or `Box<str>` |
//! | [`Nested`] | A type that derives `Parse` |
//! | [`OwnError`] | A type that derives `Parse`, with an error type of its own |
//! | [`Displayed`] | A `FromStr` type whose error is `Display` |
//! | [`Debugged`] | A `FromStr` type whose error is `Debug` |
//! | [`Unprintable`] | Any other `FromStr` type |
//! | [`Boxed`] to [`BoxedSilent`] | A `Box` of a `Parse` type or a `FromStr` type |
//! | [`Silent`] | None of these, which is a compile error |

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

/// The head of the chain that reads a field of type `T` from text. Derived code calls `__read` on it.
#[must_use]
pub fn reader<T>(site: &'static Site) -> Borrowed<T> {
    let last = Boxed(BoxedOwnError(BoxedDisplayed(BoxedSilent(Silent(site, PhantomData)))));
    Borrowed(Nested(OwnError(Displayed(Debugged(Unprintable(last))))))
}

/// Defines the links of a chain for autoref specialization. `A then B;` defines a wrapper `A<T>` that
/// dereferences to `B<T>`.
macro_rules! fallback_chain {
    ($($link:ident then $next:ident;)*) => {$(
        pub struct $link<T>($next<T>);

        impl<T> core::ops::Deref for $link<T> {
            type Target = $next<T>;

            fn deref(&self) -> &$next<T> {
                &self.0
            }
        }
    )*};
}
pub(crate) use fallback_chain;

// A `Box` comes late, since its owner may have given it a `FromStr` of its own.
fallback_chain! {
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

/// The last link of the chain, which holds the field's site for all the others.
///
/// Its `__read` does the work of [`Unprintable`]. A type that gets this far by itself cannot be read, and
/// fails the bound [`FieldType`].
pub struct Silent<T>(&'static Site, PhantomData<fn() -> T>);

/// A type that holds a group's text or bytes as they are.
pub trait Holds<'h, H: ?Sized + 'h> {
    fn hold(group: &'h H) -> Self;
}

/// Implements [`Holds`] for the types that are listed after each type of input.
macro_rules! holders {
    ($($input:ty: $($holder:ty),*;)*) => {$($(
        impl<'h> Holds<'h, $input> for $holder {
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
    fn hold(group: &'h H) -> Self {
        Self::new(T::hold(group))
    }
}

impl<'h, T: Holds<'h, str>> Borrowed<T> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<T, ParseError> {
        Ok(T::hold(piece.as_text(self.site())?.text))
    }
}

impl<'h, T: Parse<'h>> Nested<T> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<T, ParseError> {
        let piece = piece.as_text(self.site())?;
        typed::parse_whole::<T>(piece).map_err(|error| error.nested_in(self.site(), piece))
    }
}

/// A nested type that has an error type of its own. The derive's code converts that with `?`.
impl<'h, T: DerivedParse<'h>> OwnError<T> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<T, T::__Error> {
        typed::parse_whole(piece.as_text(self.site())?)
    }
}

#[cfg(feature = "alloc")]
impl<'h, T: DerivedParse<'h>> BoxedOwnError<Box<T>> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'h, H>) -> Result<Box<T>, T::__Error> {
        typed::parse_whole(piece.as_text(self.site())?).map(Box::new)
    }
}

impl<T: FromStr<Err: Display>> Displayed<T> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError> {
        let piece = piece.as_text(self.site())?;
        piece.text.parse().map_err(|error| {
            // The offsets in a `ParseError` have to be moved. `T::Err` need not be `'static`, so it is told by
            // its name and not by a `TypeId`.
            if type_name::<T::Err>() != type_name::<ParseError>() {
                return self.field_error(piece, format_args!("{error}"));
            }
            let inner = Cause::new(format_args!("{error}"));
            ParseError::from_message(self.site(), piece, inner.as_str())
        })
    }
}

impl<T: FromStr<Err: Debug>> Debugged<T> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError> {
        let piece = piece.as_text(self.site())?;
        piece.text.parse().map_err(|error| {
            self.field_error(piece, format_args!("not a valid `{}`: {error:?}", type_name::<T>()))
        })
    }
}

impl<T: FromStr> Unprintable<T> {
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError> {
        Silent(self.site(), PhantomData).__read(piece)
    }
}

/// Implements `__read` for a `Box<T>`, by reading a `T` that has the given bound.
macro_rules! boxes {
    ($($link:ident: [$($bound:tt)*];)*) => {$(
        #[cfg(feature = "alloc")]
        impl<'h, T: $($bound)*> $link<Box<T>> {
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
    /// The bound is on the method, so that a type that suits no link gets the message of [`FieldType`].
    pub fn __read<H: Input + ?Sized>(&self, piece: Piece<'_, H>) -> Result<T, ParseError>
    where
        T: FieldType,
    {
        let piece = piece.as_text(self.0)?;
        T::from_text(piece.text).ok_or_else(|| match standard::cause::<T>(piece.text) {
            Some(cause) => self.field_error(piece, format_args!("{}", cause.as_str())),
            None => self.field_error(piece, format_args!("not a valid `{}`", type_name::<T>())),
        })
    }

    pub(crate) fn site(&self) -> &'static Site {
        self.0
    }

    fn field_error(&self, piece: Piece<'_>, cause: core::fmt::Arguments<'_>) -> ParseError {
        ParseError::in_field(self.0, piece, cause)
    }
}

/// `FromStr` under another name, which carries the compile error for a field that cannot be read.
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
