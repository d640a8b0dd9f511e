//! The cells of automata that run from tables. A state is the index of its row.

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

const ROW_BITS: usize = 22;
/// Most cells in a table. Half the room is left for the headers of rows.
pub const MAX_CELLS: usize = 1 << (ROW_BITS - 1);

/// An edge of an OFA: the next row, and how far the index moves. 0 leads nowhere.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ScanCell(pub usize);

impl ScanCell {
    pub const DEAD: Self = Self(0);
    const SPECIAL: usize = 1 << 31;

    #[inline]
    pub const fn new(row: usize, offset: isize) -> Self {
        Self(LONGEST_WINDOW.wrapping_add_signed(offset) << ROW_BITS | row)
    }

    /// Stands for three words of the extras: a plain cell, a report or 0, and the node's level.
    pub const fn special(extra: usize) -> Self {
        Self(Self::SPECIAL | extra)
    }

    #[inline]
    pub const fn extra(self) -> Option<usize> {
        self.0.checked_sub(Self::SPECIAL)
    }

    #[inline]
    pub const fn row(self) -> usize {
        self.0 & ((1 << ROW_BITS) - 1)
    }

    #[inline]
    pub const fn moved(self, index: usize) -> usize {
        index + (self.0 >> ROW_BITS) - LONGEST_WINDOW
    }
}

/// The word before the row of an OFA's root is its lookahead, plus this if the state is idle.
pub const IDLE_ROOT: usize = 1 << 8;

/// An edge of an anchored DFA: the next row, and whether a match ends before the symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct WalkCell(pub usize);

impl WalkCell {
    pub const DEAD_ROW: usize = 0;
    const ACCEPTS: usize = 1 << 31;

    pub const fn to(row: usize) -> Self {
        Self(row)
    }

    #[must_use]
    pub const fn accepting(self) -> Self {
        Self(self.0 | Self::ACCEPTS)
    }

    #[inline]
    pub const fn row(self) -> usize {
        self.0 & (Self::ACCEPTS - 1)
    }

    #[inline]
    pub const fn accepts(self) -> bool {
        self.0 >= Self::ACCEPTS
    }
}
