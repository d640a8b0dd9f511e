//! Steps through the states that tell keywords from names, for a lexer's code.

use ofa_format::lexer::{NO_LETTER, ROW_UNIT};

pub struct Trie {
    /// The symbol of each byte that is a letter.
    pub letters: &'static [u8; 256],
    /// Two bytes each.
    pub cells: &'static [u8],
}

impl Trie {
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn cell(&self, row: u16, symbol: usize) -> u16 {
        u16::from_le_bytes(self.cells.as_chunks().0[usize::from(row) * ROW_UNIT + symbol])
    }

    /// The end of the letters, and the row there. No branch waits for a row.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn pass(&self, bytes: &[u8], mut at: usize, mut row: u16) -> (usize, u16) {
        while at < bytes.len()
            && let symbol = self.letters[usize::from(bytes[at])]
            && symbol != NO_LETTER
        {
            (at, row) = (at + 1, self.cell(row, symbol.into()));
        }
        (at, row)
    }
}
