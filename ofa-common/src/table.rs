//! The one format of the automata that run from tables.
//!
//! A table has a row of [`Cell`]s for each state, with one for each symbol. A row's number is the index of its
//! first cell, so that a step needs no multiplication. In a table that is too large for that, the index is
//! shifted right. Row 0 is dead. A table that several cursors step together has a [`Header`] in front of
//! each row.

/// When an OFA reports a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// With its last symbol.
    Prompt,
    /// With the symbol after it, or the end of input, which an assertion has to see.
    Delayed,
}

/// The longest window of an OFA or a filter. A stream keeps this many bytes between chunks.
pub const LONGEST_WINDOW: usize = 64;

/// Most rows in a table, and most cells in one whose rows need no shift.
pub const MAX_ROWS: usize = 1 << u16::BITS;
/// The row from which no match can follow.
pub const DEAD_ROW: usize = 0;

/// Most cells in a table, which bounds it to 8 MiB.
const MAX_CELLS: usize = 1 << 21;

/// Most states of a machine with so many symbols.
pub fn most_states(symbols: usize) -> usize {
    (MAX_CELLS / (symbols + 2)).min(MAX_ROWS - 2)
}

/// An edge: the next row, and a label that is 0 if nothing else happens.
///
/// | Machine | Label |
/// |---|---|
/// | Anchored DFA | 1 if a match ends before the symbol |
/// | Restarting DFA | An [`Event`] |
/// | OFA | The number of a report. In a table that skips, that is only the low byte, and the high one moves the index |
/// | Lexer | The number of an action. In its trie, what a symbol that is no letter leads to |
#[derive(Clone, Copy)]
pub struct Cell(pub [u8; 4]);

impl Cell {
    pub fn new(row: u16, label: u16) -> Self {
        Self((u32::from(row) | u32::from(label) << u16::BITS).to_le_bytes())
    }

    /// The label of an OFA's edge whose low byte is `mark`, and which moves the index by `1 + further`.
    pub fn moving(mark: u8, further: i8) -> u16 {
        u16::from_le_bytes([mark, further.cast_unsigned()])
    }

    #[inline]
    pub const fn row(self) -> usize {
        u16::from_le_bytes([self.0[0], self.0[1]]) as usize
    }

    #[inline]
    pub const fn label(self) -> u16 {
        u16::from_le_bytes([self.0[2], self.0[3]])
    }

    /// The low byte of the label.
    #[inline]
    pub const fn mark(self) -> u8 {
        self.0[2]
    }

    /// The index in the input after this edge of an OFA.
    #[inline]
    pub const fn moved(self, index: usize) -> usize {
        (index + 1).wrapping_add_signed(self.0[3].cast_signed() as isize)
    }
}

/// What a cursor knows of a node of an OFA's trie, beside its edges.
///
/// A table may have each state twice: in one half with a lookahead of 1, and in the other with its trie.
/// The row in a header is a root's *twin*, which is the root of the same state in the other half, or else
/// the dead row. The label has the lookahead, whether the state is idle, and the level. So a label of 0 is
/// a root that is not idle and reads one byte.
#[derive(Clone, Copy)]
pub struct Header(pub Cell);

impl Header {
    const IDLE: u8 = 0x80;

    pub fn label(lookahead: u8, is_idle: bool, level: u8) -> u16 {
        u16::from_le_bytes([(lookahead - 1) | if is_idle { Self::IDLE } else { 0 }, level])
    }

    /// The length of the state's window.
    #[inline]
    pub const fn lookahead(self) -> usize {
        (self.0.mark() & !Self::IDLE) as usize + 1
    }

    /// Whether the node is the root of an idle state, at which a scan may stop.
    #[inline]
    pub const fn is_idle(self) -> bool {
        self.0.mark() >= Self::IDLE
    }

    /// How far before the last byte of its window the node reads.
    #[inline]
    pub const fn level(self) -> usize {
        self.0.0[3] as usize
    }
}

/// What happens before a symbol, for a DFA that restarts itself. A *try* is its run from one start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The try that is under way takes the symbol.
    None,
    /// A new try begins. If there was one, it has failed, and so has any that began after it.
    Restart,
    /// A match ends, and a new try begins.
    End,
    /// A new try begins, but a search might have had to go back here. The anchored DFA has to settle that.
    SpeculativeRestart,
    /// A match has ended one byte ago, and the try that began there takes the symbol.
    LateEnd,
}
