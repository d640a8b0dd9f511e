//! Lexers.

use core::fmt;
use core::iter::FusedIterator;
use core::marker::PhantomData;
use core::mem::{self, ManuallyDrop};
use core::ops::Range;

use ofa_format::lexer::NO_MEMBER;
use ofa_runtime::base::anchored::Slot;
use ofa_runtime::search::tokens::{Machine, Scanner, TokenGroups};

use super::error::ParseError;
use super::found::{Found, Piece};

/// An enum whose variants are the tokens of a language. Only the [derive](macro@crate::Lex) implements it.
///
/// At each position the longest match wins, and then the first variant. `'h` is the lifetime of the
/// text, which `&str` fields borrow.
///
/// ```
/// use ofa::Lex;
///
/// #[derive(Debug, PartialEq, Lex)]
/// #[ofa(skip = r"\s+")]
/// enum Token<'h> {
///     #[ofa("let")]        Let,
///     #[ofa(r"[\pL_]\w*")] Name(&'h str),
/// }
///
/// assert!(Token::lex("let letter").eq([(Ok(Token::Let), 0..3), (Ok(Token::Name("letter")), 4..10)]));
/// ```
pub trait Lex<'h>: Sized {
    /// Each token of the text, with its span.
    ///
    /// A character at which nothing matches gives an error, and so does a token with a field that does
    /// not convert. Lexing goes on after either.
    #[inline]
    #[must_use]
    fn lex(text: &'h str) -> Tokens<'h, Self> {
        Tokens { text, scanner: Scanner::new(0), item: PhantomData }
    }

    #[doc(hidden)]
    const __NAME: &'static str;

    #[doc(hidden)]
    type __Machine: Machine + 'static;
    #[doc(hidden)]
    const __MACHINE: &'static Self::__Machine;

    #[doc(hidden)]
    fn __build(variant: u16, found: Found<'h, '_>) -> Result<Self, ParseError>;
}

/// The iterator of [`Lex::lex`].
pub struct Tokens<'h, T: Lex<'h>> {
    text: &'h str,
    scanner: Scanner<<T::__Machine as Machine>::Room>,
    item: PhantomData<fn() -> T>,
}

impl<'h, T: Lex<'h>> Tokens<'h, T> {
    /// The byte of the text at which lexing goes on. That is the end of the last token, unless it has been moved.
    #[inline]
    #[must_use]
    pub fn offset(&self) -> usize {
        self.scanner.at
    }

    /// The text from there on.
    #[inline]
    #[must_use]
    pub fn rest(&self) -> &'h str {
        &self.text[self.scanner.at..]
    }

    /// Passes so many bytes of the [rest](Self::rest).
    ///
    /// # Panics
    ///
    /// If that leads into a character, or beyond the text.
    #[inline]
    #[track_caller]
    pub fn advance(&mut self, bytes: usize) {
        assert!(
            self.rest().is_char_boundary(bytes),
            "a lexer cannot go on inside a character, or beyond its text"
        );
        self.scanner.at += bytes;
    }

    /// Another lexer that goes on from here. Its spans too count from the start of the text.
    #[inline]
    #[must_use]
    pub fn switch<U: Lex<'h>>(&self) -> Tokens<'h, U> {
        Tokens { text: self.text, scanner: Scanner::new(self.scanner.at), item: PhantomData }
    }
}

impl<'h, T: Lex<'h>> Iterator for Tokens<'h, T> {
    type Item = (Result<T, ParseError>, Range<usize>);

    // An item that came back through memory would have to wait for the stores of its parts.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn next(&mut self) -> Option<Self::Item> {
        let (text, (variant, span)) =
            (self.text, self.scanner.next(T::__MACHINE, self.text.as_bytes())?);
        let token = if variant == NO_MEMBER {
            Err(ParseError::mismatch(T::__NAME, span.start, char_at(text, span.start)))
        } else {
            T::__build(variant, Found { piece: Piece::all(text), span: span.clone(), tags: &[] })
        };
        Some((token, span))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (0, Some(self.rest().len()))
    }
}

impl<'h, T: Lex<'h>> FusedIterator for Tokens<'h, T> {}

impl<'h, T: Lex<'h>> Clone for Tokens<'h, T> {
    fn clone(&self) -> Self {
        Self { scanner: self.scanner.clone(), ..*self }
    }
}

impl<'h, T: Lex<'h>> fmt::Debug for Tokens<'h, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Tokens").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

#[cold]
fn char_at(text: &str, at: usize) -> Option<char> {
    text[at..].chars().next()
}

/// A token, with its groups.
#[inline]
pub fn with_groups<'h, 't>(
    token: Found<'h, '_>,
    groups: &TokenGroups,
    tags: &'t mut [Slot],
) -> Found<'h, 't> {
    groups.find(token.piece.text.as_bytes(), token.span.clone(), tags);
    Found { piece: token.piece, span: token.span, tags }
}

/// Moves one value out of a constant array, which compiles to a load. Only that one is ever dropped.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub fn pick<T, const N: usize>(all: [T; N], index: u16, spare: T) -> T {
    mem::replace(&mut ManuallyDrop::new(all)[usize::from(index)], spare)
}

/// Builds a variant in a frame of its own. A debug build would otherwise need stack for all of them at once.
#[inline]
#[expect(clippy::missing_errors_doc, reason = "only derived code calls it")]
pub fn apart<T>(build: impl FnOnce() -> Result<T, ParseError>) -> Result<T, ParseError> {
    build()
}
