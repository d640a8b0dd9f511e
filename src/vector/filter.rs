//! Skips to the next place where a stretch of bytes that every match contains could be.

use super::grams::{Grams, HashTable};
use super::lookup::Method;
use super::probes::{Probes, Tuning};

#[derive(Debug)]
pub struct Filter {
    pub finder: Finder,
    /// The length of the stretch.
    pub span: usize,
    /// Whether a typical line is expected to have no candidate.
    pub is_sparse: bool,
    /// What can lie between the start of a match and the stretch, nearest first.
    pub reach: &'static [Run],
}

#[derive(Debug)]
pub struct Finder(Kind);

#[derive(Debug)]
enum Kind {
    Probes(Probes),
    Grams(Grams),
}

impl Finder {
    /// Each probe is its lookup and then its offset.
    #[must_use]
    pub const fn probes(method: Method, probes: &'static [u8]) -> Self {
        Self(Kind::Probes(Probes { method, probes: probes.as_chunks().0 }))
    }

    #[must_use]
    pub const fn grams(
        span: u8,
        byte_mask: u8,
        multiplier: [u8; 8],
        [present, details]: [&'static HashTable; 2],
    ) -> Self {
        let (mask, multiplier) =
            (u64::from_le_bytes([byte_mask; 8]), u64::from_le_bytes(multiplier));
        Self(Kind::Grams(Grams { span, mask, multiplier, present, details }))
    }
}

/// Up to `max` bytes of a set, which has a bit for each value.
#[derive(Debug)]
pub struct Run {
    pub bytes: &'static [u8; 32],
    pub max: usize,
}

impl Filter {
    /// The first candidate from `at` on.
    #[inline(always)]
    pub(crate) fn first(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let mut candidates = Candidates::NONE;
        candidates.next(self, bytes, at)
    }

    /// The first position whose stretch does not fit in `bytes`.
    #[inline]
    pub(crate) fn untested(&self, bytes: &[u8]) -> usize {
        (bytes.len() + 1).saturating_sub(self.span)
    }

    /// No match starts from `floor` up to the position returned, given that `candidate` is the
    /// first one from `floor` on.
    ///
    /// Taking each run as far back as it goes ends at or before any way of matching the runs, and
    /// from a later candidate it ends no earlier.
    #[inline]
    pub(crate) fn earliest_start(&self, bytes: &[u8], floor: usize, candidate: usize) -> usize {
        let mut at = candidate;
        for run in self.reach {
            let stop = at.saturating_sub(run.max).max(floor);
            let is_member = |byte: u8| run.bytes[usize::from(byte / 8)] >> (byte % 8) & 1 != 0;
            at -= bytes[stop..at].iter().rev().take_while(|&&byte| is_member(byte)).count();
        }
        at
    }
}

/// Positions from `start` up to `end`, with a bit set for each that passed a filter.
#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub start: usize,
    pub end: usize,
    pub passed: u128,
}

impl Block {
    pub const POSITIONS: usize = u128::BITS as usize;
}

/// A filter's results for one input, kept so that dense candidates cost one kernel call a block.
#[derive(Clone, Debug)]
pub(crate) struct Candidates {
    block: Block,
    tuning: Tuning,
}

impl Candidates {
    pub const NONE: Self =
        Self { block: Block { start: 0, end: 0, passed: 0 }, tuning: Tuning::START };

    /// Prepares for other input.
    pub fn forget(&mut self) {
        self.block = Self::NONE.block;
    }

    /// The first candidate from `at` on. `at` does not go back from one call to the next.
    #[inline(always)]
    pub fn next(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<usize> {
        if at < self.block.end {
            let from = at.max(self.block.start);
            let passed = self.block.passed >> (from - self.block.start);
            if passed != 0 {
                return Some(from + passed.trailing_zeros() as usize);
            }
        }
        let positions = at.max(self.block.end)..filter.untested(bytes);
        if positions.is_empty() {
            return None;
        }
        self.block = match &filter.finder.0 {
            Kind::Probes(probes) => probes.find(bytes, positions, &mut self.tuning),
            Kind::Grams(grams) => grams.find(bytes, positions),
        };
        (self.block.passed != 0)
            .then(|| self.block.start + self.block.passed.trailing_zeros() as usize)
    }
}

/// Tests positions one at a time, up to the first that passes.
#[inline(always)]
pub(super) fn first_passing(
    mut positions: core::ops::Range<usize>,
    passes: impl Fn(usize) -> bool,
) -> Block {
    let end = positions.end;
    match positions.find(|&at| passes(at)) {
        Some(start) => Block { start, end: start + 1, passed: 1 },
        None => Block { start: end, end, passed: 0 },
    }
}
