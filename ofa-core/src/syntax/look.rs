//! Assertions about what lies on the two sides of a position.

use ofa_common::nfa::{Toward, Wanted};
use ofa_common::text::{Side, Truth};
use regex_syntax::hir;

use crate::base::ids::SetId;

/// All that a pattern's assertions can tell about one neighbour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct View {
    pub side: Side,
    /// A bit for each set of a [`Look::Neighbour`], which is on if the neighbour is in that set.
    pub sets: u32,
}

impl View {
    pub const fn of(side: Side) -> Self {
        Self { side, sets: 0 }
    }
}

/// An assertion that depends only on the neighbours before and after a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Look {
    /// `^`, `$`, `\b` or the like, as a truth table over the two neighbours.
    Plain(Truth),
    /// A look-around of one byte or character, once an alphabet tells its set apart. `bit` is the place of
    /// `set` in [`View::sets`].
    Neighbour { toward: Toward, wanted: Wanted, set: SetId, bit: u32 },
}

impl Look {
    /// `\A`: the edge of the input comes before, and anything after.
    pub const START: Self = Self::Plain(Truth(0x7F));
    /// `\z`: anything comes before, and the edge of the input after.
    pub const END: Self = Self::Plain(Truth(0x0001_0101_0101_0101));
    /// The truth table that holds between any two neighbours.
    const ALWAYS: u64 = 0x007F_7F7F_7F7F_7F7F;

    /// Works out the truth table of one of regex-syntax's assertions.
    pub fn new(look: hir::Look) -> Self {
        let mut truth = if is_unicode(look) { Truth::UNICODE } else { 0 };
        for before in Side::ALL {
            for after in Side::ALL {
                if holds(look, before, after) {
                    truth |= Truth::bit(before, after);
                }
            }
        }
        Self::Plain(Truth(truth))
    }

    /// Ruby's `^`. No line starts after a line end that ends the input.
    pub fn ruby_line_start() -> Self {
        let Self::Plain(Truth(line_start)) = Self::new(hir::Look::StartLF) else {
            unreachable!("regex-syntax has plain assertions only")
        };
        Self::Plain(Truth(line_start & !Truth::bit(Side::LineFeed, Side::Edge)))
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Plain(Truth(truth)) => Self::Plain(Truth(truth ^ Self::ALWAYS)),
            Self::Neighbour { .. } => unreachable!("syntax has plain assertions only"),
        }
    }

    /// Whether the assertion has to know the word characters outside ASCII.
    pub fn needs_unicode(self) -> bool {
        matches!(self, Self::Plain(Truth(truth)) if truth & Truth::UNICODE != 0)
    }

    pub fn holds(self, before: View, after: View) -> bool {
        match self {
            Self::Plain(Truth(truth)) => truth & Truth::bit(before.side, after.side) != 0,
            Self::Neighbour { toward, wanted, bit, .. } => {
                let neighbour = if toward == Toward::Ahead { after } else { before };
                (neighbour.sets >> bit & 1 != 0) == (wanted == Wanted::Match)
            }
        }
    }
}

fn is_unicode(look: hir::Look) -> bool {
    hir::LookSet::singleton(look).contains_word_unicode()
}

/// Whether one of regex-syntax's assertions holds between two neighbours.
fn holds(look: hir::Look, before: Side, after: Side) -> bool {
    use Side::{AsciiWord, Edge, Invalid, LineFeed, Return, UnicodeWord};
    use hir::Look as L;

    let unicode = is_unicode(look);
    let is_word = |side| matches!(side, AsciiWord) || (unicode && matches!(side, UnicodeWord));
    // Where a Unicode assertion holds for want of a word character, the regex crate still asks for
    // a whole character, so that it cannot hold inside one.
    let is_non_word = |side| !(is_word(side) || unicode && matches!(side, Invalid));
    let in_crlf = matches!((before, after), (Return, LineFeed));
    match look {
        L::Start => matches!(before, Edge),
        L::End => matches!(after, Edge),
        L::StartLF => matches!(before, Edge | LineFeed),
        L::EndLF => matches!(after, Edge | LineFeed),
        L::StartCRLF => matches!(before, Edge | LineFeed | Return) && !in_crlf,
        L::EndCRLF => matches!(after, Edge | LineFeed | Return) && !in_crlf,
        L::WordAscii | L::WordUnicode => is_word(before) != is_word(after),
        L::WordAsciiNegate | L::WordUnicodeNegate => {
            (is_word(before) && is_word(after)) || (is_non_word(before) && is_non_word(after))
        }
        L::WordStartAscii | L::WordStartUnicode => !is_word(before) && is_word(after),
        L::WordEndAscii | L::WordEndUnicode => is_word(before) && !is_word(after),
        L::WordStartHalfAscii | L::WordStartHalfUnicode => is_non_word(before),
        L::WordEndHalfAscii | L::WordEndHalfUnicode => is_non_word(after),
    }
}
