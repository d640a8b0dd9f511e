//! One longest match after another.
//!
//! Once the lexer's code has [overrun](super::overrun) its tokens too far, they are found with [`Shadows`].

use core::marker::PhantomData;
use core::ops::Range;

use ofa_format::filter::Unit;
use ofa_format::lexer::NO_MEMBER;

use super::overrun::Overrun;
use crate::base::utf8::{self, CHAR_BYTES};
use crate::base::work;
use crate::engine::lexer::{LexTable, Lexeme, ShadowRoom, Shadows};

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

/// Where a lexer stands in one text.
#[derive(Clone)]
pub struct Scanner<R, X> {
    /// It may be moved forwards. In a `str`, it is at the start of a character.
    pub at: usize,
    overrun: Overrun,
    shadows: Option<Shadows<R>>,
    extent: PhantomData<X>,
}

impl<R: ShadowRoom, X: Extent> Scanner<R, X> {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { at, overrun: Overrun::default(), shadows: None, extent: PhantomData }
    }

    /// The next variant with its span, or else a unit at which nothing matches.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        machine: &impl Machine<Room = R>,
        bytes: &[u8],
    ) -> Option<(u16, Range<usize>)> {
        let (member, start) = self.pass_token(machine, bytes);
        let has_token = if X::MAY_GO_ON { start < self.at } else { start < bytes.len() };
        has_token.then_some((member, start..self.at))
    }

    /// Gives the variant and its start, which is where it stands if there is none. The lexer's code is
    /// in here, so LLVM inlines this only where a crate has one caller. Others get the pair in registers.
    #[inline]
    fn pass_token(&mut self, machine: &impl Machine<Room = R>, bytes: &[u8]) -> (u16, usize) {
        let mut start = machine.skip(bytes, self.at);
        while start < bytes.len() {
            let Lexeme { member, end, read } =
                if machine.can_overrun() && start < self.overrun.slow_until {
                    self.carefully(machine.table(), bytes, start)
                } else {
                    machine.walk(bytes, start)
                };
            work::touch(1 + read.max(end) - start);
            let is_near_the_end = read.max(end) + CHAR_BYTES >= bytes.len();
            let is_open = || is_near_the_end && machine.table().is_open(bytes, start);
            if X::MAY_GO_ON && (is_open() || !has_chars(bytes, end, machine.overhang(member))) {
                // A later walk would take the shadow of this one for a failure.
                self.shadows = None;
                break;
            }
            if machine.can_overrun() {
                self.overrun.count(end..read, || bytes.len().saturating_mul(PASSES));
            }
            if member < machine.variants() || member == NO_MEMBER {
                self.at = match machine.unit() {
                    _ if member != NO_MEMBER => end,
                    Unit::Char => utf8::char_end(bytes, start),
                    Unit::Byte => start + 1,
                };
                return (member, start);
            }
            start = machine.skip(bytes, end);
        }
        self.at = start;
        (NO_MEMBER, start)
    }

    #[cold]
    #[inline(never)]
    fn carefully(&mut self, table: &LexTable, bytes: &[u8], start: usize) -> Lexeme {
        self.shadows.get_or_insert(Shadows::NONE).walk(table, bytes, start)
    }
}

/// Whether so many whole characters stand at `at`.
#[inline]
fn has_chars(bytes: &[u8], mut at: usize, count: u32) -> bool {
    (0..count).all(|_| {
        at = utf8::char_end(bytes, at);
        at <= bytes.len()
    })
}
