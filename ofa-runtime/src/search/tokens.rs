//! One longest match after another, and the groups of each.
//!
//! Once the lexer's code has [overrun](super::overrun) its tokens too far, they are found with [`Shadows`].

use core::ops::Range;

use ofa_format::cost::FUEL_PER_BYTE;
use ofa_format::lexer::NO_MEMBER;

use super::direct::Direct;
use super::overrun::Overrun;
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;
use crate::base::marks::Marks;
use crate::base::{utf8, work};
use crate::engine::lexer::{LexTable, Lexeme, ShadowRoom, Shadows};
use crate::engine::nfa::LazyDfa;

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

    /// It is only there if a walk can read without bound in vain.
    fn table(&self) -> Option<&LexTable>;

    /// The members from this one on are skipped.
    fn variants(&self) -> u16;
}

/// Where a lexer stands in one text.
#[derive(Clone)]
pub struct Scanner<R> {
    /// It may be moved forwards, to the start of a character.
    pub at: usize,
    overrun: Overrun,
    shadows: Option<Shadows<R>>,
}

impl<R: ShadowRoom> Scanner<R> {
    #[inline]
    pub fn new(at: usize) -> Self {
        Self { at, overrun: Overrun::default(), shadows: None }
    }

    /// The next variant with its span, or else a character at which nothing matches.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn next(
        &mut self,
        machine: &impl Machine<Room = R>,
        bytes: &[u8],
    ) -> Option<(u16, Range<usize>)> {
        let (member, start) = self.pass_token(machine, bytes);
        (start < bytes.len()).then_some((member, start..self.at))
    }

    /// Gives the variant and its start, which is the end of the text if there is none. The lexer's code is
    /// in here, so LLVM inlines this only where a crate has one caller. Others get the pair in registers.
    #[inline]
    fn pass_token(&mut self, machine: &impl Machine<Room = R>, bytes: &[u8]) -> (u16, usize) {
        let mut start = machine.skip(bytes, self.at);
        while start < bytes.len() {
            let Lexeme { member, end, read } = match machine.table() {
                Some(table) if start < self.overrun.slow_until => {
                    self.carefully(table, bytes, start)
                }
                _ => machine.walk(bytes, start),
            };
            work::touch(1 + read.max(end) - start);
            if machine.table().is_some() {
                self.overrun.count(end..read, || bytes.len().saturating_mul(PASSES));
            }
            if member < machine.variants() || member == NO_MEMBER {
                self.at = if member == NO_MEMBER { utf8::char_end(bytes, start) } else { end };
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

/// How to find the groups of one variant. Of the ways to match just its token, they are those of the preferred.
pub enum TokenGroups {
    Fixed(&'static [Offset]),
    /// Direct code that may see so many bytes after the token, and an NFA for when it prefers another end or
    /// runs out of fuel.
    Searched(Option<&'static dyn Direct>, usize, Option<&'static LazyDfa>),
}

/// The place of a tag in every token.
#[derive(Clone, Copy)]
pub enum Offset {
    FromStart(usize),
    FromEnd(usize),
}

impl TokenGroups {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn find(&self, bytes: &[u8], Range { start, end }: Range<usize>, tags: &mut [Slot]) {
        match *self {
            Self::Fixed(offsets) => {
                for (tag, offset) in tags.iter_mut().zip(offsets) {
                    *tag = Slot::at(match offset {
                        Offset::FromStart(distance) => start + distance,
                        Offset::FromEnd(distance) => end - distance,
                    });
                }
            }
            Self::Searched(code, margin, nfa) => {
                let seen = &bytes[..utf8::boundary_from(bytes, bytes.len().min(end + margin))];
                let fuel = &mut Fuel::new(start, end - start, FUEL_PER_BYTE);
                let found = code.map(|code| code.run(seen, start, tags, fuel, None).result());
                if let Some(nfa) = nfa
                    && found != Some(Ok(Some(start..end)))
                {
                    nfa.groups_of(seen, start..end, tags, &mut { Marks::NONE });
                }
            }
        }
    }
}
