//! Which bytes the scan for end positions reads, and where it reports.

use super::fault::Fault;
use super::input::{Event, Input};
use crate::program::Program;

/// What the OFA did with one input.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The indices of the bytes that it read.
    pub reads: Positions,
    /// The positions at which a match ends.
    pub ends: Positions,
    /// Whether a compiled program would run vector code in front of the OFA, or in its place.
    pub omits_vectors: bool,
}

impl Program {
    /// Runs the scalar scan for end positions. For a `&str` pattern, `bytes` must be UTF-8.
    ///
    /// # Errors
    ///
    /// If that search runs on the NFA.
    pub fn trace(&self, bytes: &[u8]) -> Result<Trace, Fault> {
        let scan = self.scan()?;
        let (scanner, alphabet) = (scan.scanner(), scan.alphabet());
        let none = Positions(vec![0; bytes.len() / 64 + 1]);
        let (mut reads, mut ends) = (none.clone(), none);
        Input { alphabet, bytes }.scan(&scanner.ofa, 0, |event| match event {
            Event::Read(at) => reads.insert(at),
            Event::End(at) => ends.insert(at),
            Event::Idle(_) => {}
        });
        Ok(Trace { reads, ends, omits_vectors: scan.has_vectors })
    }
}

/// A set of positions in an input, at one bit each.
#[derive(Clone, Debug)]
pub struct Positions(Vec<u64>);

impl Positions {
    fn insert(&mut self, at: usize) {
        self.0[at / 64] |= 1 << (at % 64);
    }

    /// Whether `at` is in the set.
    #[must_use]
    pub fn contains(&self, at: usize) -> bool {
        self.0.get(at / 64).is_some_and(|word| word >> (at % 64) & 1 != 0)
    }

    /// How many positions there are.
    #[must_use]
    pub fn count(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    /// The positions, ascending.
    pub fn iter(&self) -> impl Iterator<Item = usize> {
        let words = self.0.iter().enumerate().filter(|&(_, &word)| word != 0);
        words.flat_map(|(index, _)| 64 * index..64 * (index + 1)).filter(|&at| self.contains(at))
    }
}
