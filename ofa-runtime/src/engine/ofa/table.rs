//! An OFA of any size as a table, with one cursor.

use ofa_format::table::{IDLE_ROOT, ScanCell};

use super::scan::{Ofa, OfaBody, Scan};
use crate::base::scan::Stop;
use crate::base::words::Words;

/// A state that has stayed for so many bytes is likely to go on doing so.
const STRIDE: usize = 16;

/// The cells and the extras of a table in which every offset is 1.
pub struct ForwardTable(pub Words, pub Words);

/// Those of any other, and how it reads a byte.
pub struct SkippingTable(pub Words, pub Words, pub fn(&[u8], usize) -> Option<u8>);

impl Ofa {
    /// The paper's `MatchUsingOFA`. Only a root can be at or past a stop, since a trie reads
    /// backwards from there.
    ///
    /// `FORWARD` says that every offset is 1, so that the next read need not wait for the cell.
    #[inline]
    fn run<const FORWARD: bool>(
        &self,
        cells: Words,
        extras: Words,
        scan: &mut Scan<'_>,
        read: impl Fn(&[u8], usize) -> Option<u8>,
    ) -> Stop {
        let (bytes, mut row, mut index) = scan.resume();
        loop {
            if FORWARD {
                (row, index) = self.glide(cells, (bytes, scan.stop, scan.idle_stop), row, index);
            }
            if index >= scan.idle_stop {
                if let Some(lookahead) = cells.get(row - 1).checked_sub(IDLE_ROOT) {
                    return scan.rest(row, index, lookahead);
                } else if index >= scan.stop {
                    return scan.pause(row, index);
                }
            }
            let symbol = self.alphabet.symbol(read(bytes, index), bytes, index);
            let mut cell = ScanCell(cells.get(row + symbol));
            if let Some(extra) = cell.extra() {
                let extra = extras.slice(extra, 3);
                cell = ScanCell(extra.get(0));
                if extra.get(1) != 0 {
                    scan.report(self.end(bytes, index + extra.get(2)), extra.get(1) as u64);
                }
                if cell == ScanCell::DEAD {
                    return scan.die(index);
                }
            }
            row = cell.row();
            index = if FORWARD { index + 1 } else { cell.moved(index) };
        }
    }

    /// Takes the steps of a forward table that call for nothing else. Gives the row and the index.
    #[inline(never)]
    fn glide(
        &self,
        cells: Words,
        (bytes, stop, idle_stop): (&[u8], usize, usize),
        mut row: usize,
        mut index: usize,
    ) -> (usize, usize) {
        let (alphabet, stop) = (self.alphabet, stop.min(bytes.len()));
        let lookup = |row: usize, index: usize, byte: u8| {
            ScanCell(cells.get(row + alphabet.symbol_inline(Some(byte), bytes, index)))
        };
        while index < stop {
            let (stride, mut has_moved) = (&bytes[..stop.min(index + STRIDE)], false);
            while let Some(&byte) = stride.get(index) {
                let cell = lookup(row, index, byte);
                if cell.extra().is_some() || (index >= idle_stop && cells.get(row - 1) >= IDLE_ROOT)
                {
                    return (row, index);
                }
                (has_moved, row, index) = (has_moved | (cell.row() != row), cell.row(), index + 1);
            }
            // While the state stays the same, no look-up has to wait for the one before.
            if !has_moved {
                let is_idle = cells.get(row - 1) >= IDLE_ROOT;
                let run = &bytes[..if is_idle { stop.min(idle_stop) } else { stop }];
                while run
                    .get(index)
                    .is_some_and(|&it| lookup(row, index, it) == ScanCell::new(row, 1))
                {
                    index += 1;
                }
            }
        }
        (row, index)
    }
}

impl OfaBody for ForwardTable {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        scan.ofa.run::<true>(self.0, self.1, scan, |bytes, at| bytes.get(at).copied())
    }
}

impl OfaBody for SkippingTable {
    fn scan(&self, scan: &mut Scan<'_>) -> Stop {
        scan.ofa.run::<false>(self.0, self.1, scan, self.2)
    }
}
