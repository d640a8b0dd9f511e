//! Runs an anchored DFA from a table: forwards from a start, or backwards from an end.

use ofa_format::table::WalkCell;

use crate::base::alphabet::Alphabet;
use crate::base::anchored::{Anchored, Goal, Reverse, Slot, Walk};
use crate::base::words::Words;
use crate::base::work;

pub struct DfaTable {
    pub alphabet: &'static Alphabet,
    /// One row for all starts, or one for each symbol on the side that is not read.
    pub starts: Words,
    pub cells: Words,
}

impl Anchored for DfaTable {
    fn walk(&self, bytes: &[u8], mut at: usize, _: &mut [Slot], goal: Goal) -> Walk {
        let behind = if self.starts.len() == 1 { 0 } else { self.alphabet.before(bytes, at) };
        let (mut row, mut end) = (self.starts.get(behind), Slot::UNSET);
        loop {
            let (symbol, next) = self.alphabet.step_inline(bytes, at);
            let cell = WalkCell(self.cells.get(row + symbol));
            if cell.accepts() {
                end = Slot::at(at);
            }
            row = cell.row();
            if row == WalkCell::DEAD_ROW || (goal == Goal::Any && cell.accepts()) {
                return Walk { end, at };
            }
            at = next;
        }
    }
}

impl Reverse for DfaTable {
    fn walk_back(&self, bytes: &[u8], floor: usize, end: usize, goal: Goal) -> Option<usize> {
        let behind = if self.starts.len() == 1 { 0 } else { self.alphabet.step(bytes, end).0 };
        let (mut row, mut start, mut at) = (self.starts.get(behind), Slot::UNSET, end);
        while row != WalkCell::DEAD_ROW && at >= floor {
            let (symbol, previous) = self.alphabet.step_back(bytes, at);
            let cell = WalkCell(self.cells.get(row + symbol));
            if cell.accepts() {
                start = Slot::at(at);
            }
            if goal == Goal::Any && cell.accepts() {
                break;
            }
            (row, at) = (cell.row(), previous);
        }
        work::touch(end - at + 1);
        start.get()
    }
}
