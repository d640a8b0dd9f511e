//! The trait for bytes, and its two searches.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::api::public::Regex;
use crate::parse::error::ParseError;
use crate::parse::found::{Found, Piece, Room};
use crate::parse::probe::Probe;
use ofa_runtime::search::spans::Spans;

/// A type whose values a pattern reads from bytes. Only the [derive](macro@crate::bytes::Parse)
/// implements it.
///
/// A field is `&'h [u8]`, another such type, or anything that [`Parse`](crate::Parse) for text takes.
/// One of the last kind fails if its group is not UTF-8.
///
/// ```
/// use ofa::bytes::Parse;
///
/// #[derive(Debug, PartialEq, Parse)]
/// #[ofa(r"(?s-u)\+DATA: ([0-9]+),(.*)")]
/// struct Data<'h>(u8, &'h [u8]);
///
/// assert_eq!(Data::parse(b"+DATA: 2,\xFF\x00"), Ok(Data(2, b"\xFF\x00")));
/// ```
pub trait Parse<'h>: Sized {
    /// The value that the whole input spells. An enum is its first variant whose pattern matches
    /// the whole input.
    ///
    /// # Errors
    ///
    /// If the input does not match, or a field does not convert. No later variant is tried then.
    #[inline]
    fn parse(text: &'h [u8]) -> Result<Self, ParseError> {
        whole(Piece { text, offset: 0 })
    }

    /// A value for each match in the input, as [`Regex::find_iter`] finds them. A match with a
    /// field that does not convert gives an error, and the search goes on after it.
    #[inline]
    #[must_use]
    fn find_iter(text: &'h [u8]) -> ParseMatches<'h, Self> {
        ParseMatches {
            text,
            cursor: Self::__ANYWHERE.program().spans_with_groups(),
            item: PhantomData,
        }
    }

    #[doc(hidden)]
    const __NAME: &'static str;
    #[doc(hidden)]
    const __PATTERN: &'static str;

    /// The same groups, in a pattern that is anchored at both ends and in one that is not.
    #[doc(hidden)]
    const __WHOLE: &'static Regex;
    #[doc(hidden)]
    const __ANYWHERE: &'static Regex;

    #[doc(hidden)]
    type __Room: Room;

    #[doc(hidden)]
    fn __build(found: Found<'h, '_, [u8]>) -> Result<Self, ParseError>;
}

/// The pattern of a type that derives [`Parse`], for a help text or a schema.
///
/// See [`pattern_of`](crate::pattern_of) for text.
#[must_use]
pub const fn pattern_of<'h, T: Parse<'h>>() -> &'static str {
    T::__PATTERN
}

#[inline]
pub(super) fn whole<'h, T: Parse<'h>>(piece: Piece<'h, [u8]>) -> Result<T, ParseError> {
    let mut room = T::__Room::EMPTY;
    let tags = room.as_mut();
    match T::__WHOLE.program().captures(piece.text, 0, tags) {
        Some(span) => T::__build(Found { piece, span, tags }),
        None => Err(mismatch(T::__NAME, T::__WHOLE, piece)),
    }
}

#[cold]
fn mismatch(
    target: &'static str,
    regex: &Regex,
    Piece { text, offset }: Piece<'_, [u8]>,
) -> ParseError {
    let at = regex.program().stall(text);
    ParseError::mismatch_of_bytes(target, offset + at, text.get(at).copied())
}

/// The iterator of [`Parse::find_iter`].
pub struct ParseMatches<'h, T> {
    text: &'h [u8],
    cursor: Spans,
    item: PhantomData<fn() -> T>,
}

impl<'h, T: Parse<'h>> Iterator for ParseMatches<'h, T> {
    type Item = Result<T, ParseError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut room = T::__Room::EMPTY;
        let tags = room.as_mut();
        let span = self.cursor.next(self.text, tags)?;
        Some(T::__build(Found { piece: Piece { text: self.text, offset: 0 }, span, tags }))
    }
}

impl<'h, T: Parse<'h>> FusedIterator for ParseMatches<'h, T> {}

impl<T> Clone for ParseMatches<'_, T> {
    fn clone(&self) -> Self {
        Self { cursor: self.cursor.clone(), ..*self }
    }
}

impl<T> fmt::Debug for ParseMatches<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseMatches").finish_non_exhaustive()
    }
}

impl<T: Parse<'static>> Probe<T> {
    pub const __PARSES_BYTES: bool = true;
}
