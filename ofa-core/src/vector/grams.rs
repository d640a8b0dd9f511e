//! Counts how many members of a set spell out each text, by its 4-grams.
//!
//! A member that has a text has each of its grams. So the least count among those is a bound on the members
//! that have the text, and one table serves texts of any length.

use ofa_common::keys::WINDOW_BYTES;
use rustc_hash::FxHashMap;

use super::shift_or::literal_byte;
use crate::base::byte_set::ByteSet;

/// The bytes in a gram.
const GRAM: usize = 4;

/// How many members have each gram.
#[derive(Default)]
pub struct GramCounts(FxHashMap<u32, Count>);

struct Count {
    members: u32,
    /// The last member that was counted.
    last: usize,
}

/// The literal text in a sequence, and how many members share it.
pub struct Text {
    /// For each offset, the byte that its class spells, if it is literal.
    pub bytes: Vec<Option<u8>>,
    /// For each offset at which a gram begins, how many members have that gram.
    counts: Vec<Option<u32>>,
}

impl GramCounts {
    /// Counts the grams of a sequence. All sequences of one member have to be added in a row.
    pub fn add(&mut self, sequence: &[ByteSet], member: usize) {
        for gram in grams(&literal_bytes(sequence)).flatten() {
            let count = self.0.entry(gram).or_insert(Count { members: 1, last: member });
            if count.last != member {
                count.members += 1;
                count.last = member;
            }
        }
    }

    pub fn text_of(&self, sequence: &[ByteSet]) -> Text {
        let bytes = literal_bytes(sequence);
        let counts = grams(&bytes).map(|gram| Some(self.0.get(&gram?)?.members)).collect();
        Text { bytes, counts }
    }
}

impl Text {
    /// A bound on the members that have the whole text. It is 1 if the text has no gram.
    pub fn users(&self) -> f64 {
        least(&self.counts)
    }

    /// A bound on the members that have the text in the window at this offset. It is 1 if that has no gram.
    pub fn users_of_window(&self, offset: usize) -> f64 {
        let rest = self.counts.get(offset..).unwrap_or_default();
        least(&rest[..rest.len().min(WINDOW_BYTES + 1 - GRAM)])
    }
}

/// How many classes of a sequence are literal.
pub fn literal_len(sequence: &[ByteSet]) -> usize {
    sequence.iter().copied().filter_map(literal_byte).count()
}

fn literal_bytes(sequence: &[ByteSet]) -> Vec<Option<u8>> {
    sequence.iter().copied().map(literal_byte).collect()
}

/// For each offset, the gram that begins there, if all its bytes are literal.
fn grams(bytes: &[Option<u8>]) -> impl Iterator<Item = Option<u32>> {
    bytes
        .windows(GRAM)
        .map(|it| it.iter().try_fold(0, |gram, &byte| Some(gram << 8 | u32::from(byte?))))
}

fn least(counts: &[Option<u32>]) -> f64 {
    counts.iter().flatten().min().map_or(1.0, |&count| count.into())
}
