//! Finds every place at which one of thousands of atoms ends, in one pass.
//!
//! The first test is a shift-or over pairs of bytes (Wang et al., *Hyperscan*, NSDI 2019). A pair's word
//! has a byte for each distance from an atom's end, with a bit for each bucket that has no atom with
//! that pair there. The state moves on by a byte for each step, so its lowest byte has the buckets that
//! cannot end here. For the others, a hash of the last few bytes leads to the atoms to compare.

use ofa_format::literals::{ATOM_BYTES, BUCKETS, FOLD, last_bytes, slot};

use crate::base::words::Words;
use crate::base::work;

pub struct Literals {
    /// The symbol of each byte, and how many there are.
    pub symbols: &'static [u8; 256],
    pub columns: usize,
    /// A word for each pair of symbols.
    pub pairs: &'static [u8],
    /// The state before any input.
    pub fresh: u64,
    /// The length of each bucket's shortest atom.
    pub grams: &'static [u8; BUCKETS],
    /// The first atom of each slot, and the bits of a slot's number.
    pub slots: Words,
    pub slot_bits: u8,
    /// A word for each.
    pub atoms: &'static [u8],
}

/// Where such a pass stands.
#[derive(Clone, Copy)]
pub(crate) struct Reader {
    pub at: usize,
    state: u64,
    /// The row of the last byte's pairs.
    row: usize,
}

impl Literals {
    /// It finds the atoms that start at `at` or later.
    #[inline]
    pub(crate) fn reader(&self, at: usize) -> Reader {
        Reader { at, state: self.fresh, row: 0 }
    }

    /// Reads on to the next position at which an atom may end, and gives the buckets. Those are 0 at
    /// the end of `bytes`.
    #[inline(never)]
    pub(crate) fn next(&self, bytes: &[u8], reader: &mut Reader) -> u8 {
        let Reader { at, mut state, mut row } = *reader;
        let (pairs, symbols, columns) = (self.pairs.as_chunks().0, self.symbols, self.columns);
        let mut may_end = |byte: &u8| {
            let symbol = usize::from(symbols[usize::from(*byte)]);
            state = state >> 8 | u64::from_le_bytes(pairs[row + symbol]);
            row = symbol * columns;
            state & 0xFF != 0xFF
        };
        let (fours, rest) = bytes[at..].as_chunks::<4>();
        let in_fours = (0..)
            .step_by(4)
            .zip(fours)
            .find_map(|(first, four)| Some(first + four.iter().position(&mut may_end)?));
        let found = in_fours.or_else(|| Some(4 * fours.len() + rest.iter().position(may_end)?));
        *reader = Reader { at: found.map_or(bytes.len(), |offset| at + offset + 1), state, row };
        work::touch(reader.at - at);
        found.map_or(0, |_| !state.to_le_bytes()[0])
    }

    /// Gives the atoms of these buckets with which `bytes` ends, some of them perhaps twice. There are
    /// at most [`ATOM_BYTES`] different ones.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub(crate) fn confirm(&self, bytes: &[u8], mut buckets: u8, mut found: impl FnMut(usize)) {
        let last = match bytes.last_chunk::<ATOM_BYTES>() {
            Some(&last) => u64::from_be_bytes(last) | u64::from_be_bytes([FOLD; _]),
            None => bytes.iter().fold(0, |last, &byte| last << 8 | u64::from(byte | FOLD)),
        };
        let atoms = self.atoms.as_chunks().0;
        while buckets != 0 {
            let gram = last & last_bytes(self.grams[buckets.trailing_zeros() as usize]);
            let slot = slot(gram, self.slot_bits);
            let (first, end) = (self.slots.get(slot), self.slots.get(slot + 1));
            for (index, &atom) in (first..end).zip(&atoms[first..]) {
                let atom = u64::from_le_bytes(atom);
                if (last ^ atom) << (atom.leading_zeros() / 8 * 8) == 0 {
                    found(index);
                }
            }
            buckets &= buckets - 1;
        }
    }
}
