//! An automaton as a table, in the format of [`ofa_common::table`].

use ofa_common::table::Cell;

use super::alphabet::Alphabet;
use super::packed::Packed;

#[derive(Clone, Copy)]
pub struct Table {
    pub cells: Packed,
    /// From the number of a row to its first cell.
    pub shift: u8,
}

impl Table {
    /// Only the last step of finding it has to wait for the row.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub const fn cell(self, row: usize, column: usize) -> Cell {
        Cell(self.cells.all().split_at(column).1[row << self.shift])
    }
}

/// A DFA that reads from a known position.
pub struct DfaTable {
    pub alphabet: &'static Alphabet,
    /// One row for all starts, or one for each symbol on the side that is not read.
    pub starts: Packed,
    pub table: Table,
}

impl DfaTable {
    /// The row for a walk forwards from `at`.
    #[inline]
    pub(crate) fn start(&self, bytes: &[u8], at: usize) -> usize {
        self.starts.get(if self.starts.len() == 1 { 0 } else { self.alphabet.before(bytes, at) })
    }
}
