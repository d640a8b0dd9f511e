//! What lexers for text and for bytes share: bookmarks, and the helpers that derived code calls to build a
//! token.

use core::mem::{self, ManuallyDrop};

use ofa_runtime::base::anchored::Slot;
use ofa_runtime::base::marks::Marks;
use ofa_runtime::search::span_groups::{Lists, SpanGroups};
use ofa_runtime::search::tokens::{Extent, Progress};

use super::found::Found;
use super::piece::Input;

/// Marks a lexer whose input is not all there yet. See [`Lex::lex_partial`](crate::Lex::lex_partial).
#[derive(Clone, Copy, Debug)]
pub enum Partial {}

impl Extent for Partial {
    const MAY_GO_ON: bool = true;
}

/// Where a lexer has stopped in input that is not all there yet, and what it has read of the unfinished
/// token.
///
/// The default is the start of the input. See [the
/// manual](crate::manual::lexers#input-that-is-not-all-there).
#[derive(Clone, Copy, Debug, Default)]
pub struct Bookmark {
    pub(crate) progress: Progress,
    /// How many bytes at the start of the input no later token needs.
    pub(crate) done: usize,
}

impl Bookmark {
    /// Returns how many bytes at the start of the input are no longer needed, for the caller to drop.
    ///
    /// From now on, the bookmark counts without those bytes. What is left is the unfinished token, and the
    /// few bytes before it that `\b`, `^` and a look-behind have to see.
    #[must_use = "drop so many bytes from the start of the input"]
    pub fn trim(&mut self) -> usize {
        self.progress.at -= self.done;
        mem::take(&mut self.done)
    }
}

/// Finds the groups of a token, of which the lexer's DFA only gives the span.
#[inline]
pub fn with_groups<'h, 't, H: Input + ?Sized>(
    token: Found<'h, '_, H>,
    groups: &SpanGroups,
    tags: &'t mut [Slot],
) -> Found<'h, 't, H> {
    groups.find(token.piece.bytes(), token.span.clone(), tags);
    Found { piece: token.piece, span: token.span, tags }
}

/// Finds every repetition of a token's groups, and passes the result to `build`.
#[inline]
pub fn with_lists<'h, H: Input + ?Sized, T>(
    token: &Found<'h, '_, H>,
    lists: &Lists,
    build: impl FnOnce(Found<'h, '_, H>) -> T,
) -> T {
    token.with_lists(lists, &mut { Marks::NONE }, build)
}

/// Moves the value at `index` out of a constant array, which compiles to a load.
///
/// `spare` takes its place. Nothing that is left in the array is dropped.
#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub fn pick<T, const N: usize>(all: [T; N], index: u16, spare: T) -> T {
    mem::replace(&mut ManuallyDrop::new(all)[usize::from(index)], spare)
}

/// Builds a variant in a stack frame of its own. A debug build would otherwise need stack for all variants at
/// once.
#[inline]
#[expect(clippy::missing_errors_doc, reason = "only derived code calls it")]
pub fn apart<T, E>(build: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    build()
}
