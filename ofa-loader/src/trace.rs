//! Which bytes the scan for end positions reads, and where it reports.

use ofa::__private::{Ends, EveryEnd, Program, Skip, for_bytes};
use ofa::bytes::Regex;
use ofa_core::inspect::{Fault, Listing};

use crate::module::Module;
use crate::reads;
use crate::runtime::Loaded;
use crate::value::leak;

/// What the OFA did with one input.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The indices of the bytes that the OFA read.
    pub reads: Positions,
    /// The positions at which a match ends.
    pub ends: Positions,
}

/// A pattern's scan for end positions, with no vector code in front.
#[derive(Debug)]
pub struct Tracer {
    regex: &'static Regex,
    /// Whether a compiled program would run vector code in front of the OFA, or in its place.
    pub omits_vectors: bool,
}

impl Tracer {
    /// Loads the scan for end positions of a compiled pattern.
    ///
    /// # Errors
    ///
    /// If that scan runs the lazy DFA.
    pub fn new(program: &ofa_core::Program) -> Result<Self, Fault> {
        let listing = Listing::with_scan(program)?;
        let mut module = Module::new(&listing);
        module.is_traced = true;
        let program: &Program = module.get("PROGRAM");
        let EveryEnd::Scan(&Ends { skip, scanner, bulk }) = program.end_positions else {
            unreachable!("the listing scans with an OFA")
        };
        let ends = leak(Ends { skip: Skip { prefilter: None, ..skip }, scanner, bulk: None });
        let program = leak(Program { end_positions: EveryEnd::Scan(ends), ..*program });
        Ok(Self {
            regex: leak(for_bytes::regex(Loaded(program), program)),
            omits_vectors: skip.prefilter.is_some()
                || bulk.is_some_and(|bulk| bulk.needs_vectors()),
        })
    }

    /// Runs the scan. For a `&str` pattern, `bytes` must be UTF-8.
    #[must_use]
    pub fn trace(&self, bytes: &[u8]) -> Trace {
        let mut ends = Positions(vec![0; bytes.len() / 64 + 1]);
        let scan = || self.regex.end_positions(bytes).for_each(|end| ends.insert(end));
        Trace { reads: Positions(reads::record(bytes.len(), scan)), ends }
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
