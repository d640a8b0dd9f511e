//! An OFA of any size as a table, with one cursor.

use ofa_format::table::{IDLE_ROOT, ScanCell};

use super::scan::{Ofa, OfaBody, Scan};
use crate::base::scan::Stop;
use crate::base::words::Words;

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
            if index >= scan.idle_stop {
                if let Some(lookahead) = cells.get(row - 1).checked_sub(IDLE_ROOT) {
                    return scan.rest(row, index, lookahead);
                } else if index >= scan.stop {
                    return scan.pause(row, index);
                }
            }
            let symbol = self.alphabet.symbol(read(bytes, index), bytes, index);
            let mut cell = ScanCell(cells.in_column(symbol, row));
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
