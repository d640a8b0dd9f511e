//! The trait, and its two searches. It is compiled as a part of `parse` for text and as a part of
//! `bytes`, each of which says what the input is.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use super::input::{Haystack, Regex, as_bytes, for_text, mismatch};
use crate::parse::error::ParseError;
use crate::parse::found::{Found, Piece, Room};
use crate::parse::nesting::Level;
use ofa_runtime::search::spans::Spans;

/// A type whose values a pattern reads from its input. Only the derive of this name implements it.
///
/// `'h` is the lifetime of the input, which fields may borrow.
///
#[doc = for_text!(r#"
```
use ofa::Parse;

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?<x>-?\d+),(?<y>-?\d+)")]
struct Point { x: i32, y: i32 }

#[derive(Debug, PartialEq, Parse)]
enum Command<'h> {
    #[ofa(r"move (?<to>\S+)")] Move { to: Point },
    #[ofa(r"say (.*)")]        Say(&'h str),
    #[ofa("q|quit")]           Quit,
}

assert_eq!(Command::parse("move 3,-4")?, Command::Move { to: Point { x: 3, y: -4 } });
assert_eq!(Command::parse("quit")?, Command::Quit);
assert_eq!(Point::find_iter("from 0,0 to 3,-4").count(), 2);
assert_eq!("1,2".parse(), Ok(Point { x: 1, y: 2 }));
# Ok::<(), ofa::ParseError>(())
```"# else r#"
A field is `&'h [u8]`, another such type, or anything that [`Parse`](crate::Parse) for text takes.
One of the last kind fails if its group is not UTF-8.

```
use ofa::bytes::Parse;

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?s-u)\+DATA: ([0-9]+),(.*)")]
struct Data<'h>(u8, &'h [u8]);

assert_eq!(Data::parse(b"+DATA: 2,\xFF\x00"), Ok(Data(2, b"\xFF\x00")));
```"#)]
pub trait Parse<'h>: Sized {
    /// The value that the whole input spells. An enum is its first variant whose pattern matches
    /// the whole input.
    ///
    /// # Errors
    ///
    /// If the input does not match, or a field does not convert. No later variant is tried then.
    #[inline]
    fn parse(text: &'h Haystack) -> Result<Self, ParseError> {
        whole(Piece::all(text))
    }

    /// A value for each match in the input, as [`Regex::find_iter`] finds them. A match with a
    /// field that does not convert gives an error, and the search goes on after it.
    #[inline]
    #[must_use]
    fn find_iter(text: &'h Haystack) -> ParseMatches<'h, Self> {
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
    fn __build(found: Found<'h, '_, Haystack>) -> Result<Self, ParseError>;
}

/// The pattern of a type that derives [`Parse`], for a help text or a schema.
///
/// It is not anchored, though [`Parse::parse`] wants the whole input to match. For an enum, it is the
/// alternation of the variants. There, and where fragments are written out, its groups have no names.
///
#[doc = for_text!(r#"
```
#[derive(ofa::Parse)]
#[ofa("[A-Z]{3}-[0-9]{4}")]
struct Sku(String);

assert_eq!(ofa::pattern_of::<Sku>(), "[A-Z]{3}-[0-9]{4}");
```"#)]
#[must_use]
pub const fn pattern_of<'h, T: Parse<'h>>() -> &'static str {
    T::__PATTERN
}

#[inline]
pub(crate) fn whole<'h, T: Parse<'h>>(piece: Piece<'h, Haystack>) -> Result<T, ParseError> {
    let mut room = T::__Room::EMPTY;
    let tags = room.as_mut();
    match T::__WHOLE.program().captures(as_bytes(piece.text), 0, tags) {
        Some(span) => build(Found { piece, span, tags }),
        None => Err(mismatch(T::__NAME, T::__WHOLE, piece)),
    }
}

#[inline]
fn build<'h, T: Parse<'h>>(found: Found<'h, '_, Haystack>) -> Result<T, ParseError> {
    let Some(_level) = Level::enter() else {
        return Err(ParseError::too_deep(T::__NAME, found.piece.offset));
    };
    T::__build(found)
}

/// The iterator of [`Parse::find_iter`].
pub struct ParseMatches<'h, T> {
    text: &'h Haystack,
    cursor: Spans,
    item: PhantomData<fn() -> T>,
}

impl<'h, T: Parse<'h>> Iterator for ParseMatches<'h, T> {
    type Item = Result<T, ParseError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut room = T::__Room::EMPTY;
        let tags = room.as_mut();
        let span = self.cursor.next(as_bytes(self.text), tags)?;
        Some(build(Found { piece: Piece::all(self.text), span, tags }))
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
