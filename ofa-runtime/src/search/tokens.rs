//! A lexer's loop: one longest match after another.
//!
//! Each token is found by a *walk* of the lexer's DFA, which is generated code. Once walks have
//! [overrun](super::overrun) their tokens too far, they use the DFA's table with [`Shadows`], which is slower
//! but keeps the whole run linear.
//!
//! If the input may go on, the loop stops before a token that more input could change. It keeps that token's
//! walk, so that the next call only reads what is new.

use core::marker::PhantomData;
use core::ops::Range;

use ofa_common::filter::Unit;
use ofa_common::lexer::NO_MEMBER;

use super::overrun::Overrun;
use crate::base::utf8::{self, CHAR_BYTES};
use crate::base::work;
use crate::engine::lexer::{LexTable, Lexeme, OpenWalk, ShadowRoom, Shadows};

/// About how many times as long as the generated code a walk with shadows takes for a byte.
const SHADOWS_SLOWNESS: usize = 8;

/// What the compiler emits for a lexer. Its *members* are its patterns: first the variants, then what is
/// skipped.
pub trait Machine {
    /// The storage for as many shadows as this lexer can have.
    type Room: ShadowRoom;

    /// The longest match at `at`.
    fn walk(&self, bytes: &[u8], at: usize) -> Lexeme;

    /// Moves from `at` past input that is to be skipped, as far as that needs no walk.
    fn skip(&self, _bytes: &[u8], at: usize) -> usize {
        at
    }

    /// The DFA as a table, for shadows and for unfinished tokens.
    fn table(&self) -> &LexTable;

    /// Whether a walk can read past its token without bound.
    fn can_overrun(&self) -> bool;

    /// How much input an error takes: a byte or a character.
    fn unit(&self) -> Unit;

    /// The number of variants. A match of any later member is skipped.
    fn variants(&self) -> u16;

    /// How many characters after a token of this variant can make a difference to its groups.
    fn overhang(&self, _variant: u16) -> u32 {
        0
    }
}

/// Says, as a type, whether a lexer has all its input.
pub trait Extent: Copy {
    const MAY_GO_ON: bool;
}

/// The [`Extent`] of input that is all there.
#[derive(Clone, Copy, Debug)]
pub enum Complete {}

impl Extent for Complete {
    const MAY_GO_ON: bool = false;
}

/// Where a lexer stands, with what it has read of a token that is not all there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// The position of the next token. In a `str`, this is the start of a character.
    pub at: usize,
    unfinished: Option<Unfinished>,
}

/// A token that waits for more input.
#[derive(Clone, Copy, Debug)]
struct Unfinished {
    /// Its walk, if that has come to the end of the input. Otherwise only its groups wait.
    walk: Option<OpenWalk>,
    /// How many bytes there were from its start on. Until there are more, nothing has to be read.
    len: usize,
    /// The address of the lexer's table, since its states mean nothing to another lexer.
    table: usize,
}

impl Progress {
    #[inline]
    #[must_use]
    pub fn new(at: usize) -> Self {
        Self { at, unfinished: None }
    }
}

/// A token without its end, which is where the lexer then stands. It is returned in two registers.
struct TokenStart {
    member: u16,
    start: usize,
}

/// A lexer's run over one text.
#[derive(Clone)]
pub struct Scanner<R, X> {
    pub progress: Progress,
    overrun: Overrun,
    shadows: Option<Shadows<R>>,
    extent: PhantomData<X>,
}

impl<R: ShadowRoom, X: Extent> Scanner<R, X> {
    #[inline]
    pub fn new(progress: Progress) -> Self {
        Self { progress, overrun: Overrun::default(), shadows: None, extent: PhantomData }
    }

    /// Moves on by so many bytes without lexing them.
    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.progress.at += bytes;
        if X::MAY_GO_ON && bytes > 0 {
            self.progress.unfinished = None;
        }
    }

    /// The next variant with its span. Where nothing matches, it is [`NO_MEMBER`] with one byte or character.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        machine: &impl Machine<Room = R>,
        bytes: &[u8],
    ) -> Option<(u16, Range<usize>)> {
        let TokenStart { member, start } = self.pass_token(machine, bytes);
        let has_token = if X::MAY_GO_ON { start < self.progress.at } else { start < bytes.len() };
        has_token.then_some((member, start..self.progress.at))
    }

    /// Moves past the next token. If there is none, the start that it gives is where the lexer then stands.
    ///
    /// The lexer's code is inlined here, so LLVM only inlines this function where a crate has one caller of it.
    #[inline]
    fn pass_token(&mut self, machine: &impl Machine<Room = R>, bytes: &[u8]) -> TokenStart {
        if X::MAY_GO_ON && self.stays_unfinished(machine.table(), bytes) {
            return TokenStart { member: NO_MEMBER, start: self.progress.at };
        }
        let mut start = machine.skip(bytes, self.progress.at);
        while start < bytes.len() {
            let Lexeme { member, end, read } =
                if machine.can_overrun() && start < self.overrun.slow_until {
                    self.walk_with_shadows(machine.table(), bytes, start)
                } else {
                    machine.walk(bytes, start)
                };
            work::touch(1 + read.max(end) - start);
            let lexeme = Lexeme { member, end, read };
            if X::MAY_GO_ON && self.keep_if_unfinished(machine, bytes, start, lexeme) {
                // The token has to wait for more input. Its walk will be repeated, and would take its own
                // shadow for a failure.
                self.shadows = None;
                break;
            }
            if machine.can_overrun() {
                self.overrun.count(end..read, || bytes.len().saturating_mul(SHADOWS_SLOWNESS));
            }
            if member < machine.variants() || member == NO_MEMBER {
                self.progress.at = match machine.unit() {
                    _ if member != NO_MEMBER => end,
                    Unit::Char => utf8::char_end(bytes, start),
                    Unit::Byte => start + 1,
                };
                return TokenStart { member, start };
            }
            start = machine.skip(bytes, end);
        }
        self.progress.at = start;
        TokenStart { member: NO_MEMBER, start }
    }

    /// Whether more input could change the token at `start`, or its groups. If so, what is known of it is kept.
    #[inline]
    fn keep_if_unfinished(
        &mut self,
        machine: &impl Machine,
        bytes: &[u8],
        start: usize,
        Lexeme { member, end, read }: Lexeme,
    ) -> bool {
        let table = machine.table();
        let is_near_the_end = read.max(end) + CHAR_BYTES >= bytes.len();
        let walk = is_near_the_end.then(|| table.open_walk(bytes, start)).flatten();
        let is_unfinished = walk.is_some() || !has_chars(bytes, end, machine.overhang(member));
        if is_unfinished {
            let len = bytes.len() - start;
            self.progress.unfinished = Some(Unfinished { walk, len, table: address(table) });
        }
        is_unfinished
    }

    /// Whether a token was kept and is still unfinished. This only reads the input that has come since.
    #[inline]
    fn stays_unfinished(&mut self, table: &LexTable, bytes: &[u8]) -> bool {
        let Progress { at, unfinished } = &mut self.progress;
        let Some(kept) = unfinished.take().filter(|kept| kept.table == address(table)) else {
            return false;
        };
        let len = bytes.len() - *at;
        *unfinished = if len == kept.len {
            Some(kept)
        } else {
            let walk = kept.walk.and_then(|walk| table.extend(walk, bytes, *at));
            walk.is_some().then_some(Unfinished { walk, len, ..kept })
        };
        unfinished.is_some()
    }

    /// The lexer's slow way: a walk by the table that remembers the failures of earlier walks.
    #[cold]
    #[inline(never)]
    fn walk_with_shadows(&mut self, table: &LexTable, bytes: &[u8], start: usize) -> Lexeme {
        self.shadows.get_or_insert(Shadows::NONE).walk(table, bytes, start)
    }
}

#[inline]
fn address(table: &LexTable) -> usize {
    core::ptr::from_ref(table).addr()
}

/// Whether `count` whole characters follow `at`.
#[inline]
fn has_chars(bytes: &[u8], mut at: usize, count: u32) -> bool {
    (0..count).all(|_| {
        at = utf8::char_end(bytes, at);
        at <= bytes.len()
    })
}
