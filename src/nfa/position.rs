//! What the NFA's states ask about a position.

use super::Nfa;
use crate::utf8;

/// All that an assertion can tell about one neighbour, as the compiler numbers it.
#[derive(Clone, Copy)]
enum Side {
    Edge,
    LineFeed,
    Return,
    AsciiWord,
    UnicodeWord,
    Other,
    Invalid,
}

pub(super) struct Position<'a> {
    bytes: &'a [u8],
    pub at: usize,
    /// The character outside ASCII that starts here.
    wide: Option<u32>,
    pub is_inside_char: bool,
    /// The index of the two sides in a truth table, once an assertion has asked.
    sides: Option<usize>,
}

impl<'a> Position<'a> {
    #[inline]
    pub fn new(bytes: &'a [u8], at: usize) -> Self {
        let mut position = Self { bytes, at, wide: None, is_inside_char: false, sides: None };
        if let Some(0x80..) = bytes.get(at) {
            position.wide = utf8::decode(bytes, at).map(|(code, _)| code);
            position.is_inside_char = utf8::is_inside_char(bytes, at);
        }
        position
    }

    #[inline]
    pub fn next(&self) -> Self {
        Self::new(self.bytes, self.at + 1)
    }

    /// Whether the byte or the character here is in a class.
    #[inline]
    pub fn is_in(&self, nfa: &Nfa, class: usize) -> bool {
        self.bytes.get(self.at).is_some_and(|&byte| has_bit(nfa, class, byte.into()))
            || self.wide.is_some_and(|code| has_wide(nfa, class, code))
    }

    #[inline]
    pub fn satisfies(&mut self, nfa: &Nfa, truth_table: usize) -> bool {
        let sides =
            self.sides.unwrap_or_else(|| 8 * self.before(nfa) as usize + self.after(nfa) as usize);
        self.sides = Some(sides);
        has_bit(nfa, truth_table, sides)
    }

    /// Like the regex crate, this looks back past stray continuation bytes.
    fn before(&self, nfa: &Nfa) -> Side {
        let Some(previous) = self.at.checked_sub(1) else { return Side::Edge };
        let code = || utf8::locate(&self.bytes[..self.at], previous).map(|found| found.code);
        side(nfa, self.bytes[previous], code)
    }

    fn after(&self, nfa: &Nfa) -> Side {
        self.bytes.get(self.at).map_or(Side::Edge, |&byte| side(nfa, byte, || self.wide))
    }
}

fn side(nfa: &Nfa, byte: u8, code: impl FnOnce() -> Option<u32>) -> Side {
    match (byte, nfa.word_class) {
        (b'\n', _) => Side::LineFeed,
        (b'\r', _) => Side::Return,
        (b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_', _) => Side::AsciiWord,
        (..0x80, _) | (_, None) => Side::Other,
        (_, Some(word)) => match code() {
            None => Side::Invalid,
            Some(code @ ..0x80) if has_bit(nfa, word, code as usize) => Side::UnicodeWord,
            Some(code) if has_wide(nfa, word, code) => Side::UnicodeWord,
            Some(_) => Side::Other,
        },
    }
}

#[inline]
fn has_bit(nfa: &Nfa, table: usize, bit: usize) -> bool {
    nfa.data.get(table + bit / 32) >> (bit % 32) & 1 != 0
}

fn has_wide(nfa: &Nfa, class: usize, code: u32) -> bool {
    nfa.data.slice(class + 9, nfa.data.get(class + 8)).rank(code) % 2 == 1
}
