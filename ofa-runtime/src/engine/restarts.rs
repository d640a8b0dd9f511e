//! Runs a DFA that restarts itself over a chunk of input, with several cursors and no branch.
//!
//! Each cursor but the first begins as if no try were under way, which is one more doubt.

use core::array;

use ofa_format::table::{Event, RestartCell};

use crate::base::alphabet::Alphabet;
use crate::base::equal::Equal;
use crate::base::lanes::{CURSORS, step_together};
use crate::base::translate::UNCHANGED;
use crate::base::utf8::CHAR_BYTES;
use crate::base::words::Words;
use crate::base::work;

pub(crate) const WORDS: usize = 16;
pub(crate) const CHUNK: usize = 64 * WORDS;
const SLICE: usize = CHUNK / CURSORS;

pub struct Restarts {
    pub alphabet: &'static Alphabet,
    /// One row for all starts, or one for each symbol before the start.
    pub starts: Words,
    pub cells: &'static [u8],
}

/// A bit for each position of a chunk.
pub(crate) type Bits = [u64; WORDS];

/// Between two restarts lies one try. Its outcome is right wherever the DFA had begun, as it depends
/// only on where the try did.
pub(crate) struct Events {
    /// Those of any kind.
    pub restarts: Bits,
    pub ends: Bits,
    pub doubts: Bits,
}

impl Restarts {
    /// A symbol starts at `at`, and there is a whole chunk from there on.
    #[inline]
    pub(crate) fn events(&self, bytes: &[u8], at: usize) -> Events {
        work::touch(CHUNK);
        let seams: [_; CURSORS] =
            array::from_fn(|k| self.alphabet.boundary_from(bytes, at + k * SLICE));
        let behind =
            |seam| if self.starts.len() == 1 { 0 } else { self.alphabet.before(bytes, seam) };
        let mut lane = [0; CHUNK + CHAR_BYTES];
        let (chunk, mut symbols) = (&bytes[at..at + CHUNK], self.alphabet.symbols);
        if self.alphabet.is_wide(chunk) {
            self.alphabet.translate(bytes, at..at + CHUNK, &mut lane);
            symbols = UNCHANGED;
        } else {
            lane[..CHUNK].copy_from_slice(chunk);
        }
        self.step(seams.map(|seam| self.starts.get(behind(seam))), symbols, &mut lane);
        for seam in &seams[1..] {
            lane[seam - at] = Event::Doubt as u8;
        }
        let bits =
            |event| -> Bits { Equal { mask: RestartCell::EVENT, value: event as u8 }.bits(&lane) };
        let (plain, mut ends, overdue) =
            (bits(Event::None), bits(Event::End), bits(Event::LateEnd));
        let mut restarts = [0; WORDS];
        for word in 0..WORDS {
            ends[word] |= overdue[word] >> 1 | overdue.get(word + 1).map_or(0, |next| next << 63);
            restarts[word] = !(plain[word] | overdue[word]) | ends[word];
        }
        Events { restarts, ends, doubts: bits(Event::Doubt) }
    }

    /// Turns each byte of the lane into its event.
    #[inline(never)]
    fn step(
        &self,
        mut rows: [usize; CURSORS],
        symbols: &[u8; 256],
        lane: &mut [u8; CHUNK + CHAR_BYTES],
    ) {
        let cells = self.cells.as_chunks().0;
        step_together(&mut rows, (lane, SLICE), |row, byte| {
            let cell = RestartCell(cells[*row + usize::from(symbols[usize::from(byte)])]);
            *row = cell.row();
            cell.0[0]
        });
    }
}
