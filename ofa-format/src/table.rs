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

/// An edge of an OFA that several cursors step together: the next row, how far the index moves, and
/// whether it reports. A header has a root's twin where a cell has its row: that is the root of the same
/// state in the other half of the table, or 0. Then come the lookahead, and whether it is idle.
#[derive(Clone, Copy)]
pub struct CursorCell(pub [u8; 4]);

impl CursorCell {
    /// Most cells in a table, with the headers of rows.
    pub const MOST: usize = 1 << 16;

    /// `level` is that of the node, if the edge reports.
    pub fn new(row: u16, offset: i8, level: Option<u8>) -> Self {
        let [low, high] = row.to_le_bytes();
        Self([low, high, offset.cast_unsigned(), level.map_or(0, |level| level + 1)])
    }

    /// In a set's table, which has no tries, the last byte is the number of the report.
    pub fn of_set(row: u16, report: u8) -> Self {
        let [low, high] = row.to_le_bytes();
        Self([low, high, 1, report])
    }

    pub fn header(twin: u16, lookahead: u8, is_idle: bool) -> Self {
        let [low, high] = twin.to_le_bytes();
        Self([low, high, lookahead, is_idle.into()])
    }

    #[inline]
    pub const fn lookahead(self) -> usize {
        self.0[2] as usize
    }

    #[inline]
    pub const fn is_idle(self) -> bool {
        self.0[3] != 0
    }

    #[inline]
    pub const fn row(self) -> usize {
        u16::from_le_bytes([self.0[0], self.0[1]]) as usize
    }

    #[inline]
    pub const fn moved(self, index: usize) -> usize {
        index.wrapping_add_signed(self.0[2].cast_signed() as isize)
    }

    /// For a root, 0 unless it reports.
    #[inline]
    pub const fn mark(self) -> u8 {
        self.0[3]
    }

    /// The last index of its window, if it reports.
    #[inline]
    pub const fn reported(self, index: usize) -> Option<usize> {
        if self.0[3] == 0 { None } else { Some(index + self.0[3] as usize - 1) }
    }
}

/// What happens before a symbol, for a DFA that restarts itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    /// The try that is under way takes the symbol.
    None,
    /// A new try begins. If there was one, it has failed, and so has any that began after it.
    Restart,
    /// A match ends, and a new try begins.
    End,
    /// A new try begins, but as a guess: the search might have had to go back.
    Doubt,
    /// A match has ended one byte ago, and the try that began there takes the symbol.
    LateEnd,
}

/// An edge of such a DFA: the next row, and an [`Event`].
#[derive(Clone, Copy)]
pub struct RestartCell(pub [u8; 2]);

impl RestartCell {
    /// The bits of the first byte that hold the event.
    pub const EVENT: u8 = 7;
    /// Most cells in a table.
    pub const MOST: usize = 1 << 13;

    pub fn new(row: u16, event: Event) -> Self {
        Self((row << 3 | event as u16).to_le_bytes())
    }

    #[inline]
    pub const fn row(self) -> usize {
        u16::from_le_bytes(self.0) as usize >> 3
    }
}
