//! Runs an OFA from a table.
//!
//! A cell is `(offset + 64) << 22 | row`. A special one leads to such a cell (0 for dead), a
//! report and the level. The word before a root's row is its lookahead, plus 256 if it is idle.

use super::alphabet::Alphabet;
use super::machine::{Scan, Stop, Timing};
use crate::utf8;
use crate::words::Table;

const ROW_BITS: usize = 22;
const OFFSET_BIAS: usize = 64;
const IDLE: usize = 1 << 8;

/// The paper's `MatchUsingOFA`. Only a root can be at or past a stop, since a trie reads backwards
/// from there.
///
/// `FORWARD` says that every offset is 1, so that the next read need not wait for the cell.
#[inline(never)]
pub fn scan_table<const FORWARD: bool>(
    &Table { cells, extras }: &Table,
    alphabet: &Alphabet,
    timing: Timing,
    scan: &mut Scan<'_>,
    byte_at: impl Fn(&[u8], usize) -> Option<u8>,
) -> Stop {
    let (bytes, mut row, mut index) = scan.resume();
    loop {
        if index >= scan.idle_stop {
            let header = cells.get(row - 1);
            if header >= IDLE {
                return scan.rest(row, index, header - IDLE);
            } else if index >= scan.stop {
                return scan.pause(row, index);
            }
        }
        let mut cell = cells.get(row + alphabet.symbol(byte_at(bytes, index), bytes, index));
        // While the state stays the same, no lookup has to wait for the one before.
        while FORWARD && cell == (OFFSET_BIAS + 1) << ROW_BITS | row && index + 1 < scan.idle_stop {
            index += 1;
            cell = cells.get(row + alphabet.symbol(byte_at(bytes, index), bytes, index));
        }
        if cell >= Table::SPECIAL {
            let extra = extras.slice(cell - Table::SPECIAL, 3);
            cell = extra.get(0);
            if extra.get(1) != 0 {
                let last = index + extra.get(2);
                let end = match timing {
                    Timing::Delayed => last,
                    Timing::Prompt if alphabet.chars.is_some() => utf8::char_end(bytes, last),
                    Timing::Prompt => last + 1,
                };
                scan.report(end, extra.get(1) as u64);
            }
            if cell == 0 {
                return Stop::Dead;
            }
        }
        row = cell & ((1 << ROW_BITS) - 1);
        index = if FORWARD { index + 1 } else { index + (cell >> ROW_BITS) - OFFSET_BIAS };
    }
}
