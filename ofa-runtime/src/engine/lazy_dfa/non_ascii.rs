//! The transitions of a lazy DFA that has no alphabet, and so reads bytes and characters as they are.
//!
//! Within ASCII, a step depends only on the state and the next byte, so a row has a cell for each such
//! byte. Elsewhere it also depends on the whole character, and on what assertions see on each side. A
//! [`WideSymbol`] holds all of that. There are too many of those for a row, so each of their cells is a
//! record of its own in the cache, whose key is the row and the wide symbol.

use ofa_common::nfa::{ASCII_COLUMNS, Toward};

use super::cache::{Cache, Key, Refusal, WIDE_SYMBOL_KEY, Writer};
use super::session::{LazyDfa, Session};
use super::step::Next;
use super::tables::Nfa;
use crate::base::alphabet::Alphabet;
use crate::base::work::{self, Strategy};
use crate::base::{look, utf8};

/// The columns of a row, without an alphabet. The last is for all bytes outside ASCII, and its cell stays
/// unknown.
static ASCII: Alphabet = Alphabet {
    symbols: &{
        let mut symbols = [0x80; 256];
        let mut byte = 0;
        while byte < 0x80 {
            symbols[byte as usize] = byte;
            byte += 1;
        }
        symbols
    },
    end: ASCII_COLUMNS - 1,
    chars: None,
};

/// All that a step outside ASCII depends on.
///
/// Its low bits are the code point of the next character. Where there is none, they are the next symbol plus
/// [`NO_CHAR`] or [`INSIDE_CHAR`]. What assertions see on each side is in the bits from [`SIDES_SHIFT`] on.
#[derive(Clone, Copy)]
pub(super) struct WideSymbol(usize);

/// For invalid UTF-8, and for the edge of the input.
const NO_CHAR: usize = char::MAX as usize + 1;
/// For a position inside a character. It leaves room for every byte and the edge after [`NO_CHAR`].
const INSIDE_CHAR: usize = NO_CHAR + 512;
const SIDES_SHIFT: usize = 21;

impl LazyDfa {
    /// The alphabet whose symbols are the columns of a row.
    pub(super) fn columns(&self) -> &'static Alphabet {
        self.alphabet.unwrap_or(&ASCII)
    }
}

impl Session<'_> {
    /// The wide symbol at `at`. There is none if the transition there has a column.
    pub(super) fn wide_symbol(&self, nfa: &Nfa, at: usize, next: Next) -> Option<WideSymbol> {
        if self.engine.alphabet.is_some() { None } else { self.read_wide_symbol(nfa, at, next) }
    }

    #[inline(never)]
    fn read_wide_symbol(&self, nfa: &Nfa, at: usize, next: Next) -> Option<WideSymbol> {
        let bytes = self.bytes;
        let has_assertions = nfa.contexts.len() > 0;
        let passed = if nfa.toward == Toward::Ahead { at.wrapping_sub(1) } else { at };
        // A state's context comes from the byte that was passed last. Only in ASCII is that all that an
        // assertion needs to know.
        if next.symbol < 0x80 && (!has_assertions || bytes.get(passed).is_none_or(u8::is_ascii)) {
            return None;
        }
        work::run(Strategy::WideSymbols);
        if utf8::is_inside_char(bytes, at) {
            // No character starts or ends here, and assertions see none.
            return Some(WideSymbol(INSIDE_CHAR + next.symbol));
        }
        let code = self.next_char(at, nfa.toward).map(|code| code as usize);
        let sides = if has_assertions { look::sides(self.engine.common, bytes, at) } else { 0 };
        Some(WideSymbol(sides << SIDES_SHIFT | code.unwrap_or(NO_CHAR + next.symbol)))
    }
}

impl WideSymbol {
    /// The place of its cell for a row, if the cache has one.
    pub fn place(self, cache: Cache<'_>, row: usize) -> Option<usize> {
        cache.find(Key::new(&[WIDE_SYMBOL_KEY | row, self.0]))
    }

    /// The place of its cell for a row. If the cache has none, an unknown cell is added.
    pub fn intern(self, writer: &Writer<'_>, row: usize) -> Result<usize, Refusal> {
        let key = [WIDE_SYMBOL_KEY | row, self.0];
        let add = || writer.add(Key::new(&key), 1, core::iter::empty());
        self.place(writer.cache(), row).map_or_else(add, Ok)
    }

    /// The row that a wide symbol's cell belongs to. It is in the first of the two words of the key, which
    /// lie just before the cell.
    pub fn row(cache: Cache<'_>, place: usize) -> usize {
        cache.get_place(place.wrapping_sub(2))
    }
}
