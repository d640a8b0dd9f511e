//! One longest match after another.
//!
//! Once the lexer's code has [overrun](super::overrun) its tokens too far, they are found with [`Shadows`].

use core::marker::PhantomData;
use core::ops::Range;

use ofa_common::filter::Unit;
use ofa_common::lexer::NO_MEMBER;

use super::overrun::Overrun;
use crate::base::utf8::{self, CHAR_BYTES};
use crate::base::work;
use crate::engine::lexer::{LexTable, Lexeme, OpenWalk, ShadowRoom, Shadows};

/// The code is about so many times as fast as the table with a shadow.
const PASSES: usize = 8;

/// What is emitted for a lexer.
pub trait Machine {
    type Room: ShadowRoom;

    fn walk(&self, bytes: &[u8], at: usize) -> Lexeme;

    /// Passes some of what is skipped, without a walk.
    fn skip(&self, _bytes: &[u8], at: usize) -> usize {
        at
    }

    fn table(&self) -> &LexTable;

    /// Whether a walk can read without bound in vain.
    fn can_overrun(&self) -> bool;

    /// What an error takes.
    fn unit(&self) -> Unit;

    /// The members from this one on are skipped.
    fn variants(&self) -> u16;

    /// On how many characters after a token its groups can depend.
    fn overhang(&self, _variant: u16) -> u32 {
        0
    }
}

/// Whether a lexer has all its input.
pub trait Extent: Copy {
    const MAY_GO_ON: bool;
}

/// Marks the tokens of input that is all there.
#[derive(Clone, Copy, Debug)]
pub enum Complete {}

impl Extent for Complete {
    const MAY_GO_ON: bool = false;
}

/// Where a lexer stands, with what it has read of a token that is not all there.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    /// In a `str`, this is the start of a character.
    pub at: usize,
    unfinished: Option<Unfinished>,
}

#[derive(Clone, Copy, Debug)]
struct Unfinished {
    walk: OpenWalk,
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

    /// Passes so many bytes.
    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.progress.at += bytes;
        if X::MAY_GO_ON && bytes > 0 {
            self.progress.unfinished = None;
        }
    }

    /// The next variant with its span, or else a unit at which nothing matches.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        machine: &impl Machine<Room = R>,
        bytes: &[u8],
    ) -> Option<(u16, Range<usize>)> {
        let (member, start) = self.pass_token(machine, bytes);
        let has_token = if X::MAY_GO_ON { start < self.progress.at } else { start < bytes.len() };
        has_token.then_some((member, start..self.progress.at))
    }

    /// Gives the variant and its start, which is where it stands if there is none. The lexer's code is
    /// in here, so LLVM inlines this only where a crate has one caller. Others get the pair in registers.
    #[inline]
    fn pass_token(&mut self, machine: &impl Machine<Room = R>, bytes: &[u8]) -> (u16, usize) {
        if X::MAY_GO_ON && self.stays_unfinished(machine.table(), bytes) {
            return (NO_MEMBER, self.progress.at);
        }
        let mut start = machine.skip(bytes, self.progress.at);
        while start < bytes.len() {
            let Lexeme { member, end, read } =
                if machine.can_overrun() && start < self.overrun.slow_until {
                    self.carefully(machine.table(), bytes, start)
                } else {
                    machine.walk(bytes, start)
                };
            work::touch(1 + read.max(end) - start);
            let is_near_the_end = read.max(end) + CHAR_BYTES >= bytes.len();
            let mut is_open =
                || is_near_the_end && self.is_unfinished(machine.table(), bytes, start);
            if X::MAY_GO_ON && (is_open() || !has_chars(bytes, end, machine.overhang(member))) {
                // A later walk would take the shadow of this one for a failure.
                self.shadows = None;
                break;
            }
            if machine.can_overrun() {
                self.overrun.count(end..read, || bytes.len().saturating_mul(PASSES));
            }
            if member < machine.variants() || member == NO_MEMBER {
                self.progress.at = match machine.unit() {
                    _ if member != NO_MEMBER => end,
                    Unit::Char => utf8::char_end(bytes, start),
                    Unit::Byte => start + 1,
                };
                return (member, start);
            }
            start = machine.skip(bytes, end);
        }
        self.progress.at = start;
        (NO_MEMBER, start)
    }

    /// Whether more input could change the token at `start`. If so, its walk is kept.
    fn is_unfinished(&mut self, table: &LexTable, bytes: &[u8], start: usize) -> bool {
        let walk = table.open_walk(bytes, start);
        self.progress.unfinished = walk.map(|walk| Unfinished { walk, table: address(table) });
        walk.is_some()
    }

    /// Whether the walk that was kept is still open. That only reads the input which has come since.
    #[inline]
    fn stays_unfinished(&mut self, table: &LexTable, bytes: &[u8]) -> bool {
        let Progress { at, unfinished } = &mut self.progress;
        let Some(kept) = unfinished.take().filter(|kept| kept.table == address(table)) else {
            return false;
        };
        *unfinished = table.extend(kept.walk, bytes, *at).map(|walk| Unfinished { walk, ..kept });
        unfinished.is_some()
    }

    #[cold]
    #[inline(never)]
    fn carefully(&mut self, table: &LexTable, bytes: &[u8], start: usize) -> Lexeme {
        self.shadows.get_or_insert(Shadows::NONE).walk(table, bytes, start)
    }
}

#[inline]
fn address(table: &LexTable) -> usize {
    core::ptr::from_ref(table).addr()
}

/// Whether so many whole characters stand at `at`.
#[inline]
fn has_chars(bytes: &[u8], mut at: usize, count: u32) -> bool {
    (0..count).all(|_| {
        at = utf8::char_end(bytes, at);
        at <= bytes.len()
    })
}
