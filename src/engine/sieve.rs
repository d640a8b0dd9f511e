//! Skips to where a match could start, by stretches of bytes that every match contains.
//!
//! A filter never decides a span. It finds the next *candidate*, a position at which its stretch
//! could be, and looks back from there for the earliest start.
//!
//! Its work is linear as long as the positions that it is asked about never go back. A block is
//! probed once and kept. The look-back from a candidate is made once and kept too, and the next
//! one stops where the question starts, which is past this candidate.

use core::ops::Range;

use ofa_format::filter::Unit;

use crate::base::class::Class;
use crate::base::grams::Grams;
use crate::base::probes::{BRIEF, Found, Probes};
use crate::base::scan::{Block, Input};
use crate::base::utf8;
use crate::base::work::{self, Strategy};

/// Scanning so many bytes for a second filter costs more than a cheap try does.
const SPARSE_GAP: usize = 512;
/// A machine would have read so many bytes in the time that both filters take.
const SHORT_LEAP: usize = 32;
/// Passing so many starts one by one costs more than asking a filter for them.
pub(crate) const MANY_STARTS: usize = 16;

/// The filter that is expected to be the best, and one for another stretch.
pub struct Sieve {
    pub first: Filter,
    pub second: Option<Filter>,
    /// Whether a typical line is expected to have no candidate.
    pub is_sparse: bool,
}

pub struct Filter {
    pub finder: Finder,
    /// The length of the stretch.
    pub span: usize,
    /// That of its shortest spelling, which may be nearer to the end of the input.
    pub short: usize,
    /// How many of its bytes belong to what `reach` covers.
    pub lead: usize,
    /// What can lie between the start of a match and the stretch, nearest first.
    pub reach: &'static [Run],
}

pub enum Finder {
    Probes(Probes),
    Grams(Grams),
}

/// Up to so many bytes or characters of a class.
pub struct Run(pub &'static [u8; 32], pub usize, pub Unit);

/// How many of a sieve's filters are asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mesh {
    /// The first, and the second for as long as it skips more than the first does.
    Thrifty,
    Both,
}

impl Sieve {
    /// Whether each filter has a candidate somewhere.
    #[inline]
    pub(crate) fn admits(&self, bytes: &[u8]) -> bool {
        self.first.first_candidate(bytes, 0).is_some() && self.second_admits(bytes, 0)
    }

    /// The first position from `at` on at which a match could start, given the first candidate.
    /// It asks the second filter too.
    #[inline(never)]
    pub(crate) fn first_start(&self, bytes: &[u8], at: usize, candidate: usize) -> Option<usize> {
        let Some(second) = &self.second else {
            return Some(self.first.first_start(bytes, at, candidate));
        };
        let other = second.first_candidate(bytes, at)?;
        Some(if second.reach.is_empty() {
            other
        } else {
            self.first.first_start(bytes, at, candidate)
        })
    }

    /// Whether the second filter, if there is one, has a candidate from `at` on.
    #[inline(never)]
    pub(crate) fn second_admits(&self, bytes: &[u8], at: usize) -> bool {
        self.second.as_ref().is_none_or(|second| second.first_candidate(bytes, at).is_some())
    }
}

impl Filter {
    /// The first candidate from `at` on, for a search that asks only once.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(crate) fn first_candidate(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let end = self.untested(bytes);
        match (&self.finder, end.saturating_sub(at)) {
            (Finder::Probes(probes), count @ 1..=BRIEF) if self.short == self.span => {
                work::touch(count);
                probes.first(bytes, at..end)
            }
            _ => self.first_candidate_otherwise(bytes, at),
        }
    }

    #[inline(never)]
    fn first_candidate_otherwise(&self, bytes: &[u8], at: usize) -> Option<usize> {
        let end = self.untested(bytes);
        match (&self.finder, end.saturating_sub(at)) {
            (_, 0) => self.near_end(bytes, at),
            (Finder::Probes(probes), count @ ..=BRIEF) => {
                work::touch(count);
                probes.first(bytes, at..end).or_else(|| self.near_end(bytes, at))
            }
            _ => { Lane::NEW }.candidate(self, bytes, at),
        }
    }

    /// The first candidate from `at` on among the positions whose stretch does not fit.
    #[inline]
    fn near_end(&self, bytes: &[u8], at: usize) -> Option<usize> {
        match &self.finder {
            Finder::Probes(probes) if self.short < self.span => probes
                .first_cut(
                    bytes,
                    at.max(self.untested(bytes))..(bytes.len() + 1).saturating_sub(self.short),
                )
                .inspect(|_| work::run(Strategy::ShortBranch)),
            _ => None,
        }
    }

    /// The first position from `at` on at which a match could start, given the first candidate.
    #[inline]
    pub(crate) fn first_start(&self, bytes: &[u8], at: usize, candidate: usize) -> usize {
        if self.reach.is_empty() {
            candidate
        } else {
            self.earliest_start(bytes, at, candidate + self.lead)
        }
    }

    /// The first position whose stretch does not fit in `bytes`.
    #[inline]
    pub(crate) fn untested(&self, bytes: &[u8]) -> usize {
        (bytes.len() + 1).saturating_sub(self.span)
    }

    /// No match starts from `floor` up to the position returned, if what lies before its stretch
    /// goes on at least up to `at`.
    ///
    /// Taking each run as far back as it goes ends at or before any way of matching the runs, and
    /// from a later position it ends no earlier.
    #[inline(never)]
    pub(crate) fn earliest_start(&self, bytes: &[u8], floor: usize, mut at: usize) -> usize {
        for &Run(class, mut left, unit) in self.reach {
            if left == usize::MAX && *class == [u8::MAX; 32] {
                return floor;
            }
            while left > 0 {
                let (end, stop) = (at, at.saturating_sub(left).max(floor));
                at = Class(class).run_back(bytes, stop, end);
                let is_cut = end - at == left && unit == Unit::Char;
                left = if is_cut { utf8::continuations(&bytes[at..end]) } else { 0 };
            }
        }
        at
    }
}

/// What one filter has found out about one input.
#[derive(Clone)]
struct Lane {
    found: Found,
    /// The starts that the last candidate leaves.
    starts: Range<usize>,
}

impl Lane {
    const NEW: Self = Self { found: Found::NONE, starts: 0..0 };

    /// The first candidate from `at` on.
    #[inline]
    fn candidate(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<usize> {
        let block = &self.found.block;
        if at < block.end {
            let from = at.max(block.start);
            let passed = block.passed >> (from - block.start);
            if passed != 0 {
                return Some(from + passed.trailing_zeros() as usize);
            }
        }
        self.next_block(filter, bytes, at)
    }

    #[inline(never)]
    fn next_block(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<usize> {
        let (from, end) = (at.max(self.found.block.end), filter.untested(bytes));
        if from >= end {
            return filter.near_end(bytes, at);
        }
        match &filter.finder {
            Finder::Probes(probes) => probes.find(bytes, from..end, &mut self.found),
            Finder::Grams(grams) => grams.find(bytes, from..end, &mut self.found.block),
        }
        let Block { start, end, passed } = self.found.block;
        work::touch(end - from);
        if passed == 0 {
            filter.near_end(bytes, at)
        } else {
            work::run(Strategy::Candidate);
            Some(start + passed.trailing_zeros() as usize)
        }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn starts(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        if filter.reach.is_empty() {
            return self.candidate(filter, bytes, at).map(|candidate| candidate..candidate + 1);
        } else if at >= self.starts.end {
            self.look_back(filter, bytes, at)?;
        }
        Some(self.starts.start.max(at)..self.starts.end)
    }

    /// Moves on to the next candidate that leaves a start.
    #[inline(never)]
    fn look_back(&mut self, filter: &Filter, bytes: &[u8], mut at: usize) -> Option<()> {
        loop {
            let candidate = self.candidate(filter, bytes, at)?;
            self.starts = filter.earliest_start(bytes, at, candidate + filter.lead)..candidate + 1;
            if !self.starts.is_empty() {
                return Some(());
            }
            at = candidate + 1;
        }
    }
}

/// What a sieve has found out about one input. The positions that it is asked about never go back.
#[derive(Clone)]
pub(crate) struct Sifter {
    lanes: [Lane; 2],
    /// How many more thrifty questions do without the second filter, and how many will next time.
    wait: u8,
    next_wait: u8,
}

impl Sifter {
    pub const NEW: Self = Self { lanes: [Lane::NEW; 2], wait: 0, next_wait: 0 };

    /// Prepares for other input.
    pub fn forget(&mut self) {
        for lane in &mut self.lanes {
            (lane.found.block, lane.starts) = (Block::empty(0), 0..0);
        }
    }

    /// The first filter's next candidate.
    #[inline]
    pub fn candidate(&mut self, sieve: &Sieve, bytes: &[u8], at: usize) -> Option<usize> {
        self.lanes[0].candidate(&sieve.first, bytes, at)
    }

    /// The next positions, from `at` on, at which a match could start.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn starts(
        &mut self,
        sieve: &Sieve,
        input: Input<'_>,
        at: usize,
        mesh: Mesh,
    ) -> Option<Range<usize>> {
        let starts = self.lanes[0].starts(&sieve.first, input.bytes, at)?;
        match (&sieve.second, mesh) {
            // A long look-back has left many starts, among which this one picks.
            (Some(second), _) if starts.len() > MANY_STARTS && second.reach.is_empty() => {
                self.common([&sieve.first, second], input, at, starts, Mesh::Both)
            }
            (None, _) => Some(starts),
            (_, Mesh::Thrifty) if starts.start - at > SPARSE_GAP => Some(starts),
            (_, Mesh::Thrifty) if self.wait > 0 => {
                self.wait -= 1;
                Some(starts)
            }
            (Some(second), _) => self.common([&sieve.first, second], input, at, starts, mesh),
        }
    }

    /// Lets each filter skip to the other's next starts, until they agree.
    #[inline(never)]
    fn common(
        &mut self,
        [first, second]: [&Filter; 2],
        Input { bytes, is_last, .. }: Input<'_>,
        mut at: usize,
        mut starts: Range<usize>,
        mesh: Mesh,
    ) -> Option<Range<usize>> {
        // Input can set the two off in turn, and only the caller's accounts would notice.
        let mut short_leaps = 0;
        loop {
            let Some(other) = self.lanes[1].starts(second, bytes, starts.start) else {
                // In a stream, its candidate may be yet to come.
                return (!is_last).then_some(starts);
            };
            if (other.start - starts.start) / 2 > starts.end - at {
                self.next_wait /= 2;
            } else if mesh == Mesh::Thrifty {
                (self.wait, self.next_wait) = (self.next_wait, self.next_wait << 1 | 1);
            }
            if other.start < starts.end {
                return Some(other.start..other.end.min(starts.end));
            }
            short_leaps += usize::from(other.start - at < SHORT_LEAP);
            at = other.start;
            starts = self.lanes[0].starts(first, bytes, at)?;
            if (mesh == Mesh::Thrifty && self.wait > 0) || short_leaps == 2 {
                return Some(starts);
            }
        }
    }
}
