//! Runs a DFA backwards, from the end of a match to its start.

use super::alphabet::Alphabet;
use crate::words::Words;

#[derive(Debug)]
pub struct Reverse {
    /// One row for all ends, or one for each symbol after the end.
    pub starts: Words,
    /// `next row << 1`, plus 1 if a match starts after the symbol. Row 0 is the dead state.
    pub cells: Words,
}

impl Reverse {
    /// The earliest start, from `floor` on, of a match that ends at `end`.
    pub(crate) fn start(
        &self,
        alphabet: &Alphabet,
        bytes: &[u8],
        floor: usize,
        end: usize,
    ) -> Option<usize> {
        self.search(alphabet, bytes, floor, end, |_| false)
    }

    /// Whether a match that starts from `floor` on ends at the end of the input.
    pub(crate) fn has_start(&self, alphabet: &Alphabet, bytes: &[u8], floor: usize) -> bool {
        self.search(alphabet, bytes, floor, bytes.len(), |start| start.is_some()).is_some()
    }

    #[inline]
    fn search(
        &self,
        alphabet: &Alphabet,
        bytes: &[u8],
        floor: usize,
        mut at: usize,
        is_enough: impl Fn(Option<usize>) -> bool,
    ) -> Option<usize> {
        let mut row =
            self.starts.get(if self.starts.len() == 1 { 0 } else { alphabet.step(bytes, at).0 });
        let mut start = None;
        while row != 0 && at >= floor && !is_enough(start) {
            let (symbol, previous) = alphabet.step_back(bytes, at);
            let cell = self.cells.get(row + symbol);
            if cell & 1 != 0 {
                start = Some(at);
            }
            (row, at) = (cell >> 1, previous);
        }
        start
    }
}
