//! Runs an anchored DFA from a table: forwards from a start, or backwards from an end.
//!
//! A transition has a label if a match ends before its symbol. The edge of the input is a symbol too.

use ofa_common::table::DEAD_ROW;

use crate::base::anchored::{Anchored, Goal, Reverse, Slot, Walk};
use crate::base::table::DfaTable;
use crate::base::work;

impl DfaTable {
    /// Whether the DFA reports any match, when it runs from the start of the input. This works at compile
    /// time.
    pub const fn is_match(&self, bytes: &[u8]) -> bool {
        let alphabet = self.alphabet;
        let first = if self.starts.len() == 1 { 0 } else { alphabet.end };
        let mut row = self.starts.get(first);
        let mut at = 0;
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
                cell = self.table.cell(row, symbol);
                if cell.row() != row || cell.label() != 0 || row == DEAD_ROW {
                    break;
                }
            }
            row = cell.row();
            if cell.label() != 0 || row == DEAD_ROW {
                return cell.label() != 0;
            }
        }
    }
}

impl Anchored for DfaTable {
    fn walk(&self, bytes: &[u8], mut at: usize, _: &mut [Slot], goal: Goal) -> Walk {
        let mut row = self.start(bytes, at);
        let mut end = Slot::UNSET;
        loop {
            let (symbol, next) = self.alphabet.step_inline(bytes, at);
            let cell = self.table.cell(row, symbol);
            row = cell.row();
            if cell.label() != 0 {
                end = Slot::at(at);
            }
            if row == DEAD_ROW || (goal == Goal::Any && cell.label() != 0) {
                return Walk { end, at };
            }
            at = next;
        }
    }
}

impl Reverse for DfaTable {
    fn walk_back(&self, bytes: &[u8], floor: usize, end: usize, goal: Goal) -> Option<usize> {
        let context = if self.starts.len() == 1 { 0 } else { self.alphabet.step(bytes, end).0 };
        let mut row = self.starts.get(context);
        let mut start = Slot::UNSET;
        let mut at = end;
        while row != DEAD_ROW && at >= floor {
            let (symbol, previous) = self.alphabet.step_back(bytes, at);
            let cell = self.table.cell(row, symbol);
            if cell.label() != 0 {
                start = Slot::at(at);
            }
            if goal == Goal::Any && cell.label() != 0 {
                break;
            }
            row = cell.row();
            at = previous;
        }
        work::touch(end - at + 1);
        start.get()
    }
}
