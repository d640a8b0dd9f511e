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

impl DfaTable {
    /// Whether it reports anything, from the start of the input on.
    #[inline]
    pub const fn is_match(&self, bytes: &[u8]) -> bool {
        let (alphabet, cells) = (self.alphabet, self.cells.all());
        let first = if self.starts.len() == 1 { 0 } else { alphabet.end };
        let (mut row, mut at) = (self.starts.get(first), 0);
        loop {
            let mut cell;
            // While the state stays, no look-up has to wait for the one before.
            loop {
                let symbol;
                (symbol, at) = match &alphabet.chars {
                    _ if at >= bytes.len() => (alphabet.end, at),
                    Some(chars) if bytes[at] >= 0x80 => alphabet.step_rarest(chars, bytes, at),
                    _ => (alphabet.symbols[bytes[at] as usize] as usize, at + 1),
                };
                cell = WalkCell(u32::from_le_bytes(cells[row + symbol]) as usize);
                if cell.0 != row || row == WalkCell::DEAD_ROW {
                    break;
                }
            }
            row = cell.row();
            if cell.accepts() || row == WalkCell::DEAD_ROW {
                return cell.accepts();
            }
        }
    }
}

impl Anchored for DfaTable {
    fn walk(&self, bytes: &[u8], mut at: usize, _: &mut [Slot], goal: Goal) -> Walk {
        let behind = if self.starts.len() == 1 { 0 } else { self.alphabet.before(bytes, at) };
        let (mut row, mut end) = (self.starts.get(behind), Slot::UNSET);
        loop {
            let (symbol, next) = self.alphabet.step_inline(bytes, at);
            let cell = WalkCell(self.cells.in_column(symbol, row));
            // Most cells are their row as they stand, so the next look-up need not wait for a mask.
            row = cell.0;
            if cell.accepts() {
                end = Slot::at(at);
                row = if goal == Goal::Any { WalkCell::DEAD_ROW } else { cell.row() };
            }
            if row == WalkCell::DEAD_ROW {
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
            let cell = WalkCell(self.cells.in_column(symbol, row));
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
