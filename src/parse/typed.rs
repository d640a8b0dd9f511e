//! The trait `Parse`, and its two searches: for the whole input, and for each match in it.
//!
//! This file is compiled twice: as a part of `parse` for text, and as a part of `bytes`. Each parent has a
//! module `input` that says what the input is.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;

use ofa_runtime::base::marks::Marks;
use ofa_runtime::search::span_groups::Lists;
use ofa_runtime::search::spans::Spans;

use super::input::{Haystack, Regex, first_of, for_text};
use crate::parse::error::ParseError;
use crate::parse::found::Found;
use crate::parse::nesting::Level;
use crate::parse::piece::{Input, Piece};
use crate::parse::target::Target;
use crate::pattern::Tags;

/// A type whose values a pattern reads from its input. Only the derive of this name implements it.
///
/// `'h` is the lifetime of the input, which fields may borrow. `E` is the type of `#[ofa(error = ...)]`.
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
A field that is read as text fails if its group is not UTF-8.

```
use ofa::bytes::Parse;

#[derive(Debug, PartialEq, Parse)]
#[ofa(r"(?s-u)\+DATA: ([0-9]+),(.*)")]
struct Data<'h>(u8, &'h [u8]);

assert_eq!(Data::parse(b"+DATA: 2,\xFF\x00"), Ok(Data(2, b"\xFF\x00")));
```"#)]
pub trait Parse<'h, E = ParseError>: DerivedParse<'h, __Error = E> {
    /// Parses the whole input as one value. For an enum, that is the first variant whose pattern matches the
    /// whole input.
    ///
    /// # Errors
    ///
    /// If the input does not match, or a field does not convert. No later variant is tried then.
    #[inline]
    fn parse(text: &'h Haystack) -> Result<Self, E> {
        parse_whole(Piece::all(text))
    }

    /// A value for each match in the input, as [`Regex::find_iter`] finds them. A match with a
    /// field that does not convert gives an error, and the search goes on after it.
    #[inline]
    #[must_use]
    fn find_iter(text: &'h Haystack) -> ParseMatches<'h, Self> {
        ParseMatches {
            text,
            cursor: Self::__ANYWHERE.program().spans_with_groups(),
            marks: Marks::NONE,
            item: PhantomData,
        }
    }
}

/// The part of [`Parse`] that the derive fills in. It is a trait of its own to stay out of the docs.
#[doc(hidden)]
#[diagnostic::on_unimplemented(message = "`{Self}` does not derive `Parse`")]
pub trait DerivedParse<'h>: Sized {
    type __Error: From<ParseError>;
    /// An array for the tags of the type's pattern.
    type __Room: Tags;

    const __TARGET: &'static Target;
    const __PATTERN: &'static str;

    /// The pattern, anchored at both ends.
    const __WHOLE: &'static Regex;
    /// The pattern, unanchored. It has the same groups as `__WHOLE`.
    const __ANYWHERE: &'static Regex;
    /// The search for every repetition of the groups, if a field is a list.
    const __LISTS: Option<&'static Lists>;

    /// Builds a value from a match.
    fn __build(found: Found<'h, '_, Haystack>) -> Result<Self, Self::__Error>;
}

/// The pattern of a type that derives [`Parse`], for a help text or a schema.
///
/// The pattern is not anchored, though [`Parse::parse`] wants the whole input to match. For an enum, it is
/// the alternation of the variants. The groups have no names in such an alternation, or where fragments are
/// written out.
///
#[doc = for_text!(r#"
```
#[derive(ofa::Parse)]
#[ofa("[A-Z]{3}-[0-9]{4}")]
struct Sku(String);

assert_eq!(ofa::pattern_of::<Sku>(), "[A-Z]{3}-[0-9]{4}");
```"#)]
#[must_use]
pub const fn pattern_of<'h, T: DerivedParse<'h>>() -> &'static str {
    T::__PATTERN
}

/// Parses all of `piece` as a `T`.
#[inline]
pub(crate) fn parse_whole<'h, T: DerivedParse<'h>>(
    piece: Piece<'h, Haystack>,
) -> Result<T, T::__Error> {
    let mut room = T::__Room::UNSET;
    let tags = room.as_mut();
    match T::__WHOLE.program().captures(piece.bytes(), 0, tags) {
        Some(span) => build(Found { piece, span, tags }, &mut { Marks::NONE }),
        None => Err(mismatch(T::__TARGET, T::__WHOLE, piece).into()),
    }
}

/// The error for a piece that the anchored `regex` does not match: where it goes wrong, and what was
/// expected.
#[cold]
fn mismatch(target: &'static Target, regex: &Regex, piece: Piece<'_, Haystack>) -> ParseError {
    let bytes = piece.bytes();
    let at = piece.text.boundary_before(regex.program().mismatch_offset(bytes));
    let (found, len) = first_of(&piece.text[at..]);
    let expected = target.expected(&bytes[..at], &bytes[..at + len]);
    ParseError::mismatch(target, piece.place(at), expected, found)
}

/// Builds a `T` from a match, unless values nest too deep.
#[inline]
fn build<'h, T: DerivedParse<'h>>(
    mut found: Found<'h, '_, Haystack>,
    marks: &mut Marks,
) -> Result<T, T::__Error> {
    let Some(_level) = Level::enter(&mut found.piece.depth) else {
        return Err(ParseError::too_deep(T::__TARGET, found.piece.place(0)).into());
    };
    match T::__LISTS {
        Some(lists) => found.with_lists(lists, marks, T::__build),
        None => T::__build(found),
    }
}

/// An iterator over a value for each match in the input, which [`Parse::find_iter`] returns.
pub struct ParseMatches<'h, T> {
    text: &'h Haystack,
    cursor: Spans,
    /// The results of look-arounds, which the searches for lists keep from match to match.
    marks: Marks,
    item: PhantomData<fn() -> T>,
}

impl<'h, T: DerivedParse<'h>> Iterator for ParseMatches<'h, T> {
    type Item = Result<T, T::__Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut room = T::__Room::UNSET;
        let tags = room.as_mut();
        let piece = Piece::all(self.text);
        let span = self.cursor.next(piece.bytes(), tags)?;
        Some(build(Found { piece, span, tags }, &mut self.marks))
    }
}

impl<'h, T: DerivedParse<'h>> FusedIterator for ParseMatches<'h, T> {}

impl<T> Clone for ParseMatches<'_, T> {
    fn clone(&self) -> Self {
        Self { cursor: self.cursor.clone(), marks: self.marks.clone(), ..*self }
    }
}

impl<T> fmt::Debug for ParseMatches<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ParseMatches").finish_non_exhaustive()
    }
}
