//! Tests of one byte that vector code can make on many bytes at once.
//!
//! Both kinds are shuffles, which look a nibble up in a table of 16 entries. The *exact* test looks up both
//! nibbles, as Teddy and Hyperscan's Shufti do. The *quick* test looks up only the low nibble, and compares
//! the entry with the masked byte.

use ofa_common::filter::{Method, ProbeParts};

use crate::alphabet::text_model;
use crate::base::byte_set::ByteSet;

/// A quick test serves if the ASCII bytes that it passes beside the set have at most this chance.
const STRAY_CHANCE: f64 = 0.005;
/// For a set with no ASCII, a quick test serves if it passes at most this many other bytes for each member.
const STRAYS_PER_MEMBER: usize = 3;
/// A larger set gets no quick test.
const LARGEST_QUICK_SET: usize = 64;
/// The bits in an entry of a table.
const ENTRY_BITS: usize = 8;

/// The tables of the exact test. A byte passes if the entries for its two nibbles share a bit.
#[derive(Clone, Copy, Debug, Default)]
pub struct NibbleTables {
    pub low: [u8; 16],
    pub high: [u8; 16],
}

impl NibbleTables {
    /// Tables that let `set` pass, and whether nothing else does. A *row* is the set of low nibbles that one
    /// high nibble allows. Equal rows share a bit, and all distinct rows from the eighth on share the last.
    fn of(set: ByteSet) -> (Self, bool) {
        let mut tables = Self::default();
        let mut distinct_rows = Vec::new();
        for (high, row) in set.rows().into_iter().enumerate().filter(|row| row.1 != 0) {
            let index =
                distinct_rows.iter().position(|&known| known == row).unwrap_or(distinct_rows.len());
            distinct_rows.resize(distinct_rows.len().max(index + 1), row);
            tables.allow_row(high, row, index.min(ENTRY_BITS - 1));
        }
        (tables, distinct_rows.len() <= ENTRY_BITS)
    }

    /// Lets the members of `set` pass with this bit.
    pub fn allow(&mut self, set: ByteSet, bit: usize) {
        for (high, row) in set.rows().into_iter().enumerate().filter(|row| row.1 != 0) {
            self.allow_row(high, row, bit);
        }
    }

    fn allow_row(&mut self, high: usize, mut row: u16, bit: usize) {
        self.high[high] |= 1 << bit;
        while row != 0 {
            self.low[row.trailing_zeros() as usize] |= 1 << bit;
            row &= row - 1;
        }
    }

    /// The bytes that pass with this bit.
    pub fn passing(&self, bit: usize) -> ByteSet {
        let row = self.low.iter().rev().fold(0, |row, bits| row << 1 | u16::from(bits >> bit & 1));
        ByteSet::of_rows(self.high.map(|bits| if bits >> bit & 1 == 0 { 0 } else { row }))
    }
}

/// A quick test. A byte passes if, once masked, it equals the table's entry for its low nibble.
struct QuickTest {
    table: [u8; 16],
    mask: u8,
    /// All the bytes that pass.
    passing: ByteSet,
}

impl QuickTest {
    const PASSES_ALL: Self = Self { table: [0; 16], mask: 0, passing: ByteSet::ALL };

    /// The tightest test that lets `set` pass. The table has one entry for each low nibble, so the mask drops
    /// the bits in which members with the same low nibble differ.
    fn of(set: ByteSet) -> Self {
        let mut varying = 0;
        let mut examples = [None; 16];
        for byte in set.iter() {
            varying |= byte ^ *examples[usize::from(byte & 15)].get_or_insert(byte);
        }
        let mut table = [0; 16];
        let mut passing = ByteSet::EMPTY;
        for ((low, example), entry) in (0u8..).zip(examples).zip(&mut table) {
            // An entry with another low nibble equals no byte that looks it up.
            *entry = example.map_or(low ^ 1, |byte| byte & !varying);
            // The entry passes with each subset of the dropped bits.
            let mut dropped = varying;
            while example.is_some() {
                passing.insert(*entry | dropped);
                let Some(fewer) = dropped.checked_sub(1) else { break };
                dropped = fewer & varying;
            }
        }
        Self { table, mask: !varying, passing }
    }
}

/// A probe that lets every member of a set pass.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub parts: ProbeParts,
    /// Whether the probe's exact test lets nothing else pass.
    pub is_exact: bool,
    /// Whether the probe's quickest test lets nothing else pass.
    pub is_quick_exact: bool,
}

impl Lookup {
    pub fn new(set: ByteSet, offset: usize) -> Self {
        let (NibbleTables { low, high }, is_exact) = NibbleTables::of(set);
        let QuickTest { table: quick, mask, passing } =
            if set.len() <= LARGEST_QUICK_SET { QuickTest::of(set) } else { QuickTest::PASSES_ALL };
        let strays = passing.intersection(set.complement());
        // Letters outside ASCII are as common as any, in the text that has them.
        let is_tight = text_model::chance(strays.intersection(ByteSet::ASCII)) <= STRAY_CHANCE
            && (set.meets(ByteSet::ASCII) || strays.len() <= STRAYS_PER_MEMBER * set.len());
        let method = match set.len() {
            1 => Method::Byte,
            _ if is_tight => Method::Folded,
            _ => Method::Set,
        };
        let offset = offset.to_le_bytes()[0];
        let byte = set.iter().next().unwrap_or(0);
        let is_quick_exact =
            method == Method::Byte || (method == Method::Folded && strays.is_empty());
        Self {
            parts: ProbeParts { low, high, quick, mask, method, offset, byte },
            is_exact,
            is_quick_exact,
        }
    }
}

/// A probe whose quickest method passes `set` and nothing else, if there is one.
pub fn exact(set: ByteSet) -> Option<ProbeParts> {
    match Lookup::new(set, 0) {
        Lookup { parts, is_quick_exact: true, .. } => Some(parts),
        Lookup { parts, is_exact, .. } => {
            is_exact.then_some(ProbeParts { method: Method::Set, ..parts })
        }
    }
}
