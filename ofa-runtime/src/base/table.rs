//! An automaton as a table, in the format of [`ofa_common::table`].

use ofa_common::table::Cell;

use super::alphabet::Alphabet;
use super::packed::Packed;

/// The transitions of an automaton: a row of cells for each state.
#[derive(Clone, Copy)]
pub struct Table {
    pub cells: Packed,
    /// The number of a row, shifted left by this, is the index of its first cell.
    pub shift: u8,
}

impl Table {
    /// The cell in this row and column. The column is added first, so that only the last step of the
    /// address has to wait for the row, which comes from the previous cell.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub const fn cell(self, row: usize, column: usize) -> Cell {
        Cell(self.cells.all().split_at(column).1[row << self.shift])
    }
}

/// An anchored DFA, which reads forwards or backwards from a known position.
pub struct DfaTable {
    pub alphabet: &'static Alphabet,
    /// The start rows: one for all positions, or one for each symbol on the side that is not read.
    pub starts: Packed,
    pub table: Table,
}

impl DfaTable {
    /// The start row for a walk forwards from `at`.
    #[inline]
    pub(crate) fn start(&self, bytes: &[u8], at: usize) -> usize {
        self.starts.get(if self.starts.len() == 1 { 0 } else { self.alphabet.before(bytes, at) })
    }
}
