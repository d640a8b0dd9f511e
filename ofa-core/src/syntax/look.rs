//! Assertions, as truth tables over what lies on the two sides of a position.

use regex_syntax::hir;

/// All that an assertion can tell about one neighbour. The runtime numbers these alike.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// The start or the end of the input.
    Edge,
    LineFeed,
    Return,
    AsciiWord,
    /// A word character outside ASCII.
    UnicodeWord,
    Other,
    /// Not a whole UTF-8 character.
    Invalid,
}

impl Side {
    pub const ALL: [Self; 7] = [
        Self::Edge,
        Self::LineFeed,
        Self::Return,
        Self::AsciiWord,
        Self::UnicodeWord,
        Self::Other,
        Self::Invalid,
    ];

    pub fn of_byte(byte: u8) -> Self {
        match byte {
            b'\n' => Self::LineFeed,
            b'\r' => Self::Return,
            _ if regex_syntax::is_word_byte(byte) => Self::AsciiWord,
            _ => Self::Other,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look(hir::Look);

impl Look {
    pub const START: Self = Self(hir::Look::Start);
    pub const END: Self = Self(hir::Look::End);

    pub fn new(look: hir::Look) -> Self {
        Self(look)
    }

    pub fn needs_unicode(self) -> bool {
        hir::LookSet::singleton(self.0).contains_word_unicode()
    }

    pub fn holds(self, before: Side, after: Side) -> bool {
        use Side::{AsciiWord, Edge, Invalid, LineFeed, Return, UnicodeWord};
        use hir::Look as L;

        let unicode = self.needs_unicode();
        let is_word = |side| side == AsciiWord || (unicode && side == UnicodeWord);
        // Where a Unicode assertion holds for want of a word character, the regex crate still
        // asks for a whole character, so that it cannot hold inside one.
        let is_gap = |side| !(is_word(side) || unicode && side == Invalid);
        let in_crlf = before == Return && after == LineFeed;
        match self.0 {
            L::Start => before == Edge,
            L::End => after == Edge,
            L::StartLF => matches!(before, Edge | LineFeed),
            L::EndLF => matches!(after, Edge | LineFeed),
            L::StartCRLF => matches!(before, Edge | LineFeed | Return) && !in_crlf,
            L::EndCRLF => matches!(after, Edge | LineFeed | Return) && !in_crlf,
            L::WordAscii | L::WordUnicode => is_word(before) != is_word(after),
            L::WordAsciiNegate | L::WordUnicodeNegate => {
                (is_word(before) && is_word(after)) || (is_gap(before) && is_gap(after))
            }
            L::WordStartAscii | L::WordStartUnicode => !is_word(before) && is_word(after),
            L::WordEndAscii | L::WordEndUnicode => is_word(before) && !is_word(after),
            L::WordStartHalfAscii | L::WordStartHalfUnicode => is_gap(before),
            L::WordEndHalfAscii | L::WordEndHalfUnicode => is_gap(after),
        }
    }

    /// Bit `8 * before + after` says whether the assertion holds.
    pub fn truth_table(self) -> u64 {
        let mut table = 0;
        for before in Side::ALL {
            for after in Side::ALL {
                table |= u64::from(self.holds(before, after)) << (8 * before as u8 + after as u8);
            }
        }
        table
    }
}
