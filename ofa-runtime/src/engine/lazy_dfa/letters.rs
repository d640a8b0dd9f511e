//! The transitions of a lazy DFA that has no alphabet, and so reads bytes and characters as they are.
//!
//! Within ASCII, a step depends only on the state and the next byte, so a row has a cell for each such
//! byte. Elsewhere it also depends on the whole character, and on what assertions see on each side. All
//! of that is a *letter*. There are too many for a row, so their cells are found by a hash.

use ofa_common::nfa::{ASCII_COLUMNS, Toward};

use super::cache::{self, Cache, Refusal, Writer};
use super::session::{LazyDfa, Session};
use super::step::Next;
use super::tables::Nfa;
use crate::base::alphabet::Alphabet;
use crate::base::work::{self, Strategy};
use crate::base::{look, utf8};

/// The columns of such a row. The last is for all other bytes, and stays unknown.
static ASCII: Alphabet = Alphabet {
    symbols: &{
        let (mut symbols, mut byte) = ([0x80; 256], 0);
        while byte < 0x80 {
            symbols[byte as usize] = byte;
            byte += 1;
        }
        symbols
    },
    end: ASCII_COLUMNS - 1,
    chars: None,
};

/// A code point, or one of these plus the symbol. The sides are in the bits above.
#[derive(Clone, Copy)]
pub(super) struct Letter(usize);

const OUTSIDE_CHAR: usize = char::MAX as usize + 1;
const INSIDE_CHAR: usize = OUTSIDE_CHAR + 512;
const SIDES_SHIFT: usize = 21;
/// Sets the key of a letter's cell apart from those of states and links.
const KEY: usize = 1 << 29;

impl LazyDfa {
    /// Its symbols are the columns of a row of the cache.
    #[inline]
    pub(super) fn columns(&self) -> &'static Alphabet {
        self.alphabet.unwrap_or(&ASCII)
    }
}

impl Session<'_> {
    /// The letter at `at`, unless the transition there has a column.
    #[inline]
    pub(super) fn letter(&self, nfa: &Nfa, at: usize, next: Next) -> Option<Letter> {
        if self.engine.alphabet.is_some() { None } else { self.raw_letter(nfa, at, next) }
    }

    #[inline(never)]
    fn raw_letter(&self, nfa: &Nfa, at: usize, next: Next) -> Option<Letter> {
        let (bytes, asserts) = (self.bytes, nfa.contexts.len() > 0);
        let passed = if nfa.toward == Toward::Ahead { at.wrapping_sub(1) } else { at };
        // A state's context is the side of the byte that was passed last, which tells all only in ASCII.
        if next.symbol < 0x80 && (!asserts || bytes.get(passed).is_none_or(u8::is_ascii)) {
            return None;
        }
        work::run(Strategy::Letters);
        if utf8::is_inside_char(bytes, at) {
            // No character starts or ends here, and assertions see none.
            return Some(Letter(INSIDE_CHAR + next.symbol));
        }
        let code = self.next_char(at, nfa.toward).map(|code| code as usize);
        let sides = if asserts { look::sides(self.engine.common, bytes, at) } else { 0 };
        Some(Letter(sides << SIDES_SHIFT | code.unwrap_or(OUTSIDE_CHAR + next.symbol)))
    }
}

impl Letter {
    /// The place of its cell in a row, if it has one.
    #[inline]
    pub fn place(self, cache: Cache<'_>, row: usize) -> Option<usize> {
        let key = [KEY | row, self.0];
        cache.find(cache::hash(&key), &key)
    }

    /// The same, which it adds otherwise.
    pub fn intern(
        self,
        (cache, writer): (Cache<'_>, &Writer<'_>),
        row: usize,
    ) -> Result<usize, Refusal> {
        let key = [KEY | row, self.0];
        let add = || writer.add((cache::hash(&key), &key), 1, core::iter::empty());
        self.place(cache, row).map_or_else(add, Ok)
    }

    /// The row that a letter's cell belongs to.
    pub fn row(cache: Cache<'_>, place: usize) -> usize {
        cache.get_place(place.wrapping_sub(2))
    }
}
