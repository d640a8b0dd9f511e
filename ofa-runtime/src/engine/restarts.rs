//! Runs a restarting DFA over a chunk of input, to find many dense matches at once.
//!
//! The restarting DFA is the anchored DFA, but where that would die, it takes the same symbol from the
//! start state. Each transition has an [`Event`]. Several cursors step the chunk with no branch. The later
//! ones speculate on their state, and their slices are then repaired: see `base::cursors`.

use ofa_common::table::Event;

use crate::base::anchored::byte_at;
use crate::base::cursors::{CURSORS, Chunk, Cursor, Stepper};
use crate::base::equal::Equal;
use crate::base::table::DfaTable;
use crate::base::utf8::CHAR_BYTES;
use crate::base::work;

/// The words in a bit mask of a chunk.
pub(crate) const WORDS: usize = 16;
/// The bytes in a chunk.
pub(crate) const CHUNK: usize = 64 * WORDS;

/// A restarting DFA. No try is under way in its start state.
pub struct Restarts(pub DfaTable);

/// A bit for each position of a chunk.
pub(crate) type Bits = [u64; WORDS];

/// The positions in a chunk at which the DFA had an [`Event`].
///
/// Between two restarts lies one try. Its outcome is right wherever the DFA had begun, as it depends only
/// on where the try did.
pub(crate) struct Events {
    /// Where a new try begins, for whatever reason.
    pub restarts: Bits,
    /// Where a match ends.
    pub ends: Bits,
    /// Where a real search might have had to go back, so that the restart may be wrong.
    pub speculative_restarts: Bits,
}

impl Restarts {
    /// The events of the chunk at `at`. A symbol has to start there, and the input has to hold the whole
    /// chunk.
    #[inline]
    pub(crate) fn events(&self, bytes: &[u8], at: usize) -> Events {
        work::touch(CHUNK);
        let DfaTable { alphabet, table, .. } = self.0;
        let stepper = Stepper { table, alphabet, bytes, read: byte_at };
        let start = Cursor { row: self.0.start(bytes, at), index: at };
        let chunk =
            &mut Chunk { start, slice_len: CHUNK / CURSORS, marks: &mut [0; CHUNK + CHAR_BYTES] };
        let cursors = stepper.run_forward(chunk);
        stepper.repair(chunk, cursors);
        let bits =
            |event| -> Bits { Equal { mask: u8::MAX, value: event as u8 }.bits(chunk.marks) };
        let uneventful = bits(Event::None);
        let mut ends = bits(Event::End);
        let late_ends = bits(Event::LateEnd);
        let mut restarts = [0; WORDS];
        for word in 0..WORDS {
            // A late end stands for an end and a restart one position earlier.
            let from_next_word = late_ends.get(word + 1).map_or(0, |next| next << 63);
            ends[word] |= late_ends[word] >> 1 | from_next_word;
            restarts[word] = !(uneventful[word] | late_ends[word]) | ends[word];
        }
        Events { restarts, ends, speculative_restarts: bits(Event::SpeculativeRestart) }
    }
}
