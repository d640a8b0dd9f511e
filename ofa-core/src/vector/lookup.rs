//! Tests of one byte that vector code can make on many bytes at once.

use ofa_common::filter::{Method, ProbeParts};

use crate::alphabet::text_model;
use crate::base::byte_set::ByteSet;

/// A quick test serves if it passes no more than this much beside the set.
const STRAY_CHANCE: f64 = 0.005;

/// The tables of the exact test: the entries for a byte's two halves share a bit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Halves {
    pub low: [u8; 16],
    pub high: [u8; 16],
}

impl Halves {
    /// Tables that let `set` pass, and whether nothing else does. High halves that allow the same
    /// low halves share a bit, and those beyond the eighth kind all share the last.
    fn of(set: ByteSet) -> (Self, bool) {
        let (mut halves, mut kinds) = (Self::default(), Vec::new());
        for (high, row) in set.rows().into_iter().enumerate().filter(|row| row.1 != 0) {
            let kind = kinds.iter().position(|&kind| kind == row).unwrap_or(kinds.len());
            kinds.resize(kinds.len().max(kind + 1), row);
            halves.allow_row(high, row, kind.min(7));
        }
        (halves, kinds.len() <= 8)
    }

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

/// The table and the mask of the tightest quick test that lets `set` pass, and all that passes it.
///
/// The table has one entry for each low half, so the mask drops the bits in which members with the
/// same low half differ.
fn folded(set: ByteSet) -> ([u8; 16], u8, ByteSet) {
    let mut varying = 0;
    let mut examples = [None; 16];
    for byte in set.iter() {
        varying |= byte ^ *examples[usize::from(byte & 15)].get_or_insert(byte);
    }
    let (mut table, mut passing) = ([0; 16], ByteSet::EMPTY);
    for ((low, example), entry) in (0u8..).zip(examples).zip(&mut table) {
        *entry = example.map_or(low ^ 1, |byte| byte & !varying);
        let mut dropped = varying;
        while example.is_some() {
            passing.insert(*entry | dropped);
            let Some(fewer) = dropped.checked_sub(1) else { break };
            dropped = fewer & varying;
        }
    }
    (table, !varying, passing)
}

/// A probe that lets `set` pass.
#[derive(Clone, Copy)]
pub struct Lookup {
    pub parts: ProbeParts,
    /// Whether its exact test, and its quickest, let nothing else pass.
    pub is_exact: bool,
    pub is_quick_exact: bool,
}

impl Lookup {
    pub fn new(set: ByteSet, offset: usize) -> Self {
        let (Halves { low, high }, is_exact) = Halves::of(set);
        // A quick test that has a mask of 0 and an entry of 0 passes every byte.
        let (quick, mask, passing) =
            if set.len() <= 64 { folded(set) } else { ([0; 16], 0, ByteSet::ALL) };
        let strays = passing.intersection(set.complement());
        // Letters outside ASCII are as common as any, in the text that has them.
        let is_tight = text_model::chance(strays.intersection(ByteSet::ASCII)) <= STRAY_CHANCE
            && (set.meets(ByteSet::ASCII) || strays.len() <= 3 * set.len());
        let method = match set.len() {
            1 => Method::Byte,
            _ if is_tight => Method::Folded,
            _ => Method::Set,
        };
        let (offset, byte) = (offset.to_le_bytes()[0], set.iter().next().unwrap_or(0));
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
