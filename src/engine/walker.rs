//! Runs an anchored DFA, with or without tags, as generated code or from a table.

use super::alphabet::Alphabet;
use crate::buffer::Scratch;
use crate::words::{Table, Words};

/// In place of a position: there is none.
pub const UNSET: usize = usize::MAX;
/// In place of an end: the DFA was cut short, and the NFA must decide.
pub const GAVE_UP: usize = usize::MAX - 1;

#[derive(Clone, Copy, Debug)]
pub struct Walk {
    /// The end of the match, [`UNSET`] or [`GAVE_UP`].
    pub end: usize,
    /// The position of the last symbol that the walk read.
    pub at: usize,
}

#[derive(Debug)]
pub enum Walker {
    Code(fn(&[u8], usize, &mut [usize]) -> Walk),
    Table(WalkTable),
}

/// A cell is the next row. A special one leads to the next row, then the indices of the tags to
/// report and of the moves to make, with 0 for none. Each of those is a count and that many pairs
/// of target and source, where a source is 0 for unset, 1 for here, or 2 plus a register.
///
/// The first row is the dead state, and the second gives up.
#[derive(Debug)]
pub struct WalkTable {
    /// One row for all starts, or one for each symbol before the start.
    pub starts: Words,
    pub table: Table,
    /// Two words for each register.
    pub scratch: Scratch,
}

/// Reports a match's tags, if the caller wants them.
#[inline]
pub fn save<const N: usize>(tags: &mut [usize], values: [usize; N]) {
    if let Some(tags) = tags.first_chunk_mut() {
        *tags = values;
    }
}

impl Walker {
    /// `tags` is either empty or has room for every group.
    #[inline]
    pub(crate) fn walk(
        &self,
        alphabet: &Alphabet,
        bytes: &[u8],
        at: usize,
        tags: &mut [usize],
    ) -> Walk {
        match self {
            Self::Code(code) => code(bytes, at, tags),
            Self::Table(table) if tags.is_empty() => table.walk(alphabet, bytes, at, tags, &mut []),
            Self::Table(table) => table.walk_tagged(alphabet, bytes, at, tags),
        }
    }
}

impl WalkTable {
    fn walk_tagged(
        &self,
        alphabet: &Alphabet,
        bytes: &[u8],
        at: usize,
        tags: &mut [usize],
    ) -> Walk {
        self.scratch.with(usize::MAX, |scratch| {
            scratch.fill(UNSET);
            self.walk(alphabet, bytes, at, tags, scratch)
        })
    }

    fn walk(
        &self,
        alphabet: &Alphabet,
        bytes: &[u8],
        mut at: usize,
        tags: &mut [usize],
        scratch: &mut [usize],
    ) -> Walk {
        let Table { cells, extras } = self.table;
        let (registers, staged) = scratch.split_at_mut(scratch.len() / 2);
        let give_up = alphabet.end + 1;
        let mut row =
            self.starts.get(if self.starts.len() == 1 { 0 } else { alphabet.before(bytes, at) });
        let mut end = UNSET;
        while row > give_up {
            let (symbol, next) = alphabet.step(bytes, at);
            row = cells.get(row + symbol);
            if row >= Table::SPECIAL {
                let extra = extras.slice(row - Table::SPECIAL, 3);
                let (accept, moves) = (extra.get(1), extra.get(2));
                row = extra.get(0);
                if accept != 0 {
                    end = at;
                    if !tags.is_empty() {
                        tags.fill(UNSET);
                        self.assign(accept, at, registers, tags);
                    }
                }
                if moves != 0 && !tags.is_empty() {
                    // All moves read before any writes.
                    self.assign(moves, at, registers, staged);
                    for pair in 0..extras.get(moves) {
                        let register = extras.get(moves + 1 + 2 * pair);
                        registers[register] = staged[register];
                    }
                }
            }
            at = if row > give_up { next } else { at };
        }
        Walk { end: if row == give_up { GAVE_UP } else { end }, at }
    }

    #[inline]
    fn assign(&self, list: usize, at: usize, registers: &[usize], targets: &mut [usize]) {
        let extras = self.table.extras;
        for pair in 0..extras.get(list) {
            let pair = extras.slice(list + 1 + 2 * pair, 2);
            targets[pair.get(0)] = match pair.get(1) {
                0 => UNSET,
                1 => at,
                source => registers[source - 2],
            };
        }
    }
}
