//! Steps through the states that tell keywords from names, for a lexer's code.

use ofa_common::lexer::NO_LETTER;

use crate::base::table::Table;

pub struct Trie {
    /// The symbol of each byte that is a letter.
    pub letters: &'static [u8; 256],
    pub table: Table,
}

impl Trie {
    /// The end of the letters, and the row there. No branch waits for a row.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn pass(&self, bytes: &[u8], mut at: usize, mut row: usize) -> (usize, usize) {
        while at < bytes.len()
            && let symbol = self.letters[usize::from(bytes[at])]
            && symbol != NO_LETTER
        {
            (at, row) = (at + 1, self.table.cell(row, symbol.into()).row());
        }
        (at, row)
    }
}
