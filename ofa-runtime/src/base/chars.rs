//! Sorts the characters outside ASCII into classes, by two look-ups.

use ofa_common::text::{BLOCK, TWO_BYTE_END, run_entry};

use super::packed::Packed;

pub struct CharTable {
    /// The class of each code point that takes up to two bytes.
    pub two_byte: &'static [u8; TWO_BYTE_END],
    /// The block for each range of code points, from the first on and as far as they are listed.
    pub index: &'static [u8],
    /// The class of each code point of each block.
    pub blocks: &'static [u8],
    /// The runs of one class beyond those, ascending.
    pub runs: Packed,
}

impl CharTable {
    #[inline]
    pub(crate) const fn class(&self, code: u32) -> u8 {
        let (block, place) = (code as usize / BLOCK, code as usize % BLOCK);
        if block < self.index.len() {
            self.blocks[self.index[block] as usize * BLOCK + place]
        } else {
            self.search(code)
        }
    }

    #[inline(never)]
    const fn search(&self, code: u32) -> u8 {
        self.runs.all()[self.runs.rank(run_entry(code, u8::MAX)) - 1][0]
    }
}
