//! The trait `Lex`, and its iterator.
//!
//! This file is compiled twice: as a part of `parse` for text, and as a part of `bytes`. Each parent has a
//! module `input` that says what the input is.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::ops::Range;

use ofa_common::lexer::NO_MEMBER;
use ofa_runtime::search::expected::Expected;
use ofa_runtime::search::tokens::{Complete, Extent, Machine, Progress, Scanner};

use super::input::{Haystack, first_of, for_text};
use crate::parse::error::ParseError;
use crate::parse::found::Found;
use crate::parse::piece::{Input, Piece};
use crate::parse::target::Target;
use crate::parse::token::{Bookmark, Partial};

/// How many bytes a bookmark keeps before its position, for assertions. That is room for two characters: the
/// previous one, and the one that tells whether a stray byte trails it.
const CONTEXT_BYTES: usize = 8;

/// An enum whose variants are the tokens of a language. Only the derive of this name implements it.
///
/// At each position the longest match wins. Of several with that length, the first variant wins.
///
/// `'h` is the lifetime of the input, which fields may borrow. `E` is the type of `#[ofa(error = ...)]`.
///
#[doc = for_text!(r#"
```
use ofa::Lex;

#[derive(Debug, PartialEq, Lex)]
#[ofa(skip = r"\s+")]
enum Token<'h> {
    #[ofa("let")]        Let,
    #[ofa(r"[\pL_]\w*")] Name(&'h str),
}

assert!(Token::lex("let letter").eq([(Ok(Token::Let), 0..3), (Ok(Token::Name("letter")), 4..10)]));
```"# else r#"
```
use ofa::bytes::Lex;

#[derive(Debug, PartialEq, Lex)]
enum Token<'h> {
    #[ofa(r"(?-u)\x02([^\x03]*)\x03")] Frame(&'h [u8]),
    #[ofa(r"\x06")]                    Ack,
}

assert!(Token::lex(b"\x02\xFF\x03\x06").eq([(Ok(Token::Frame(b"\xFF")), 0..3), (Ok(Token::Ack), 3..4)]));
```"#)]
pub trait Lex<'h, E = ParseError>: DerivedLex<'h, __Error = E> {
    /// Each token of the input, with its span.
    ///
    #[doc = for_text!("A character" else "A byte")]
    /// at which nothing matches gives an error, and so does a token with a field that does
    /// not convert. Lexing goes on after either.
    #[inline]
    #[must_use]
    fn lex(text: &'h Haystack) -> Tokens<'h, Self> {
        Tokens { text, scanner: Scanner::new(Progress::new(0)), item: PhantomData }
    }

    /// Each token of input that is not all there yet, with its span.
    ///
    /// The iterator ends before the first token that more input could change, at [`Tokens::offset`]. Take a
    /// [bookmark](Tokens::bookmark) there. Once there is more input, [resume](Tokens::resume) a new lexer
    /// from it.
    #[inline]
    #[must_use]
    fn lex_partial(text: &'h Haystack) -> Tokens<'h, Self, Partial> {
        Tokens { text, scanner: Scanner::new(Progress::new(0)), item: PhantomData }
    }
}

/// The part of [`Lex`] that the derive fills in. It is a trait of its own to stay out of the docs.
#[doc(hidden)]
#[diagnostic::on_unimplemented(message = "`{Self}` does not derive `Lex`")]
pub trait DerivedLex<'h>: Sized {
    type __Error: From<ParseError>;
    /// The generated DFA for all the variants.
    type __Machine: Machine + 'static;

    const __TARGET: &'static Target;
    const __MACHINE: &'static Self::__Machine;

    /// Builds the value of a token. `variant` counts the patterns that give tokens, in their order.
    fn __build(variant: u16, found: Found<'h, '_, Haystack>) -> Result<Self, Self::__Error>;
}

/// An iterator over tokens and their spans, which [`Lex::lex`] returns.
///
/// [`Lex::lex_partial`] returns one with [`Partial`] for `X`.
pub struct Tokens<'h, T: DerivedLex<'h>, X = Complete> {
    text: &'h Haystack,
    scanner: Scanner<<T::__Machine as Machine>::Room, X>,
    item: PhantomData<fn() -> T>,
}

impl<'h, T: DerivedLex<'h>, X: Extent> Tokens<'h, T, X> {
    /// The byte offset at which lexing goes on. That is the end of the last token, unless the lexer has been
    /// moved.
    #[inline]
    #[must_use]
    pub fn offset(&self) -> usize {
        self.scanner.progress.at
    }

    /// The input from [`offset`](Self::offset) on.
    #[inline]
    #[must_use]
    pub fn rest(&self) -> &'h Haystack {
        &self.text[self.offset()..]
    }

    /// Skips the first `bytes` bytes of the [rest](Self::rest).
    ///
    /// # Panics
    ///
    /// If the rest cannot be sliced there.
    #[inline]
    #[track_caller]
    pub fn advance(&mut self, bytes: usize) {
        assert!(
            self.rest().get(bytes..).is_some(),
            "a lexer cannot go on inside a character, or beyond its text"
        );
        self.scanner.advance(bytes);
    }

    /// Moves this lexer to where an earlier one has stopped. The input has to be the same, with more added.
    ///
    /// # Panics
    ///
    /// If the input cannot be sliced there.
    #[inline]
    #[must_use]
    #[track_caller]
    pub fn resume(self, bookmark: Bookmark) -> Self {
        assert!(
            self.text.get(bookmark.progress.at..).is_some(),
            "the bookmark is of another input"
        );
        Self { scanner: Scanner::new(bookmark.progress), ..self }
    }

    /// A lexer for the tokens `U`, which goes on from this one's offset. Its spans too count from the start
    /// of the input.
    #[inline]
    #[must_use]
    pub fn switch<U: DerivedLex<'h>>(&self) -> Tokens<'h, U, X> {
        Tokens {
            text: self.text,
            scanner: Scanner::new(Progress::new(self.offset())),
            item: PhantomData,
        }
    }
}

impl<'h, T: DerivedLex<'h>> Tokens<'h, T, Partial> {
    /// A bookmark of where the lexer stands. It does not borrow the input, so more input can be added.
    #[must_use]
    pub fn bookmark(&self) -> Bookmark {
        let done = self.text.boundary_before(self.offset().saturating_sub(CONTEXT_BYTES));
        Bookmark { progress: self.scanner.progress, done }
    }
}

impl<'h, T: DerivedLex<'h>, X: Extent> Iterator for Tokens<'h, T, X> {
    type Item = (Result<T, T::__Error>, Range<usize>);

    // Without inlining, the item would be returned through memory, and its load would wait for the stores of
    // its parts.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let piece = Piece::all(self.text);
        let (variant, span) = self.scanner.next(T::__MACHINE, piece.bytes())?;
        let token = if variant == NO_MEMBER {
            let (found, _) = first_of(&self.text[span.start..]);
            let place = piece.place(span.start);
            Err(ParseError::mismatch(T::__TARGET, place, Expected::UNKNOWN, found).into())
        } else {
            T::__build(variant, Found { piece, span: span.clone(), tags: &[] })
        };
        Some((token, span))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.rest().len()))
    }
}

impl<'h, T: DerivedLex<'h>, X: Extent> FusedIterator for Tokens<'h, T, X> {}

impl<'h, T: DerivedLex<'h>, X: Extent> Clone for Tokens<'h, T, X> {
    fn clone(&self) -> Self {
        Self { scanner: self.scanner.clone(), ..*self }
    }
}

impl<'h, T: DerivedLex<'h>, X: Extent> fmt::Debug for Tokens<'h, T, X> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
