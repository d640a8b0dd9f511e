//! Tests of one byte that vector code can make on many bytes at once.

use crate::byte_set::ByteSet;

/// How a kernel reads its [`Lookup`]s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The byte, masked by the second table, equals the first.
    Equal,
    /// The entries for its low and its high half share a bit.
    Set,
    /// As `Set`, and it is the same bit at every offset.
    Bucket,
}

/// Two tables of 16 entries, which is what one shuffle instruction can look up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lookup(pub [[u8; 16]; 2]);

impl Lookup {
    /// The tightest masked comparison that lets `set` pass, and whether nothing else passes.
    pub fn equal(set: ByteSet) -> (Self, bool) {
        let first = set.iter().next().unwrap_or(0);
        let varying = set.iter().fold(0, |varying, byte| varying | (byte ^ first));
        let is_exact = set.len() == 1 << varying.count_ones();
        (Self([[first & !varying; 16], [!varying; 16]]), is_exact)
    }

    /// Tables that let `set` pass, and whether nothing else passes. High halves that allow the
    /// same low halves share a bit, and those beyond the eighth kind all share the last.
    pub fn set(set: ByteSet) -> (Self, bool) {
        let mut rows = [0u16; 16];
        for byte in set.iter() {
            rows[usize::from(byte >> 4)] |= 1 << (byte & 15);
        }
        let mut lookup = Self::default();
        let mut kinds = Vec::new();
        for byte in set.iter() {
            let row = rows[usize::from(byte >> 4)];
            let kind = kinds.iter().position(|&kind| kind == row).unwrap_or_else(|| {
                kinds.push(row);
                kinds.len() - 1
            });
            lookup.allow(byte, kind.min(7));
        }
        (lookup, kinds.len() <= 8)
    }

    pub fn allow(&mut self, byte: u8, bit: usize) {
        self.0[0][usize::from(byte & 15)] |= 1 << bit;
        self.0[1][usize::from(byte >> 4)] |= 1 << bit;
    }

    /// The bytes that pass with this bit.
    pub fn passing(&self, bit: usize) -> ByteSet {
        let halves = |table: usize| {
            (0..16u8).filter(move |&h| self.0[table][usize::from(h)] >> bit & 1 != 0)
        };
        halves(1).flat_map(|high| halves(0).map(move |low| high << 4 | low)).collect()
    }
}
