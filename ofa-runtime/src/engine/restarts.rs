//! Runs a DFA that restarts itself over a chunk of input, with several cursors and no branch.

use ofa_common::table::Event;

use crate::base::anchored::byte_at;
use crate::base::cursors::{CURSORS, Chunk, Cursor, Stepper};
use crate::base::equal::Equal;
use crate::base::table::DfaTable;
use crate::base::utf8::CHAR_BYTES;
use crate::base::work;

pub(crate) const WORDS: usize = 16;
pub(crate) const CHUNK: usize = 64 * WORDS;

/// It starts in a state in which no try is under way.
pub struct Restarts(pub DfaTable);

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
        let DfaTable { alphabet, table, .. } = self.0;
        let stepper = Stepper { table, alphabet, bytes, read: byte_at };
        let start = Cursor { row: self.0.start(bytes, at), index: at };
        let chunk =
            &mut Chunk { start, slice: CHUNK / CURSORS, marks: &mut [0; CHUNK + CHAR_BYTES] };
        let cursors = stepper.forwards(chunk);
        stepper.repair(chunk, cursors);
        let bits =
            |event| -> Bits { Equal { mask: u8::MAX, value: event as u8 }.bits(chunk.marks) };
        let (plain, mut ends, overdue) =
            (bits(Event::None), bits(Event::End), bits(Event::LateEnd));
        let mut restarts = [0; WORDS];
        for word in 0..WORDS {
            ends[word] |= overdue[word] >> 1 | overdue.get(word + 1).map_or(0, |next| next << 63);
            restarts[word] = !(plain[word] | overdue[word]) | ends[word];
        }
        Events { restarts, ends, doubts: bits(Event::Doubt) }
    }
}
