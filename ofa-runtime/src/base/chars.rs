//! Sorts the characters outside ASCII into classes.
//!
//! A character of two bytes takes one look-up, and most others take two. The high code points that the
//! blocks leave out take a binary search.

use ofa_common::text::{BLOCK, TWO_BYTE_END, run_entry};

use super::packed::Packed;

pub struct CharTable {
    /// The class of each code point that takes up to two bytes.
    pub two_byte: &'static [u8; TWO_BYTE_END],
    /// The block for each range of code points, from the first on and as far as they are listed.
    pub index: &'static [u8],
    /// The class of each code point of each block.
    pub blocks: &'static [u8],
    /// The classes of the code points beyond `index`: a [`run_entry`] for each run of one class, ascending.
    pub runs: Packed,
}

impl CharTable {
    #[inline]
    pub(crate) const fn class(&self, code: u32) -> u8 {
        let block = code as usize / BLOCK;
        let place = code as usize % BLOCK;
        if block < self.index.len() {
            self.blocks[self.index[block] as usize * BLOCK + place]
        } else {
            self.search(code)
        }
    }

    /// The class of a code point beyond `index`.
    #[inline(never)]
    const fn search(&self, code: u32) -> u8 {
        // The run is the last that starts at or before `code`. Its class is the low byte of its entry.
        let run = self.runs.rank(run_entry(code, u8::MAX)) - 1;
        self.runs.all()[run][0]
    }
}
