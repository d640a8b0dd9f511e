//! Steps through the states that tell keywords from names, for a lexer's generated code.
//!
//! As code, each of those states would be a branch that is hard to predict. Here one loop finds the end of
//! the name, and steps through the states by a table on the side.

use ofa_common::lexer::NOT_IN_NAME;

use crate::base::table::Table;

/// The states of a lexer that only tell keywords from names.
pub struct Trie {
    /// The symbol of each byte that a name can go on with, and [`NOT_IN_NAME`] for the others.
    pub name_symbols: &'static [u8; 256],
    pub table: Table,
}

impl Trie {
    /// Steps from `row` over the rest of a name, and gives its end and the row there. The loop's branch
    /// depends only on the input, so it never waits for a row.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn pass(&self, bytes: &[u8], mut at: usize, mut row: usize) -> (usize, usize) {
        while at < bytes.len()
            && let symbol = self.name_symbols[usize::from(bytes[at])]
            && symbol != NOT_IN_NAME
        {
            at += 1;
            row = self.table.cell(row, symbol.into()).row();
        }
        (at, row)
    }
}
