//! Skips to where a match could start, by stretches of bytes that every match contains.
//!
//! A filter never decides a span. It finds the next *candidate*, a position at which its stretch could be,
//! and looks back from there for the earliest start. The kernel that finds candidates is either [`probes`],
//! which is Teddy for a few alternatives, or [`shift_or`] for many.
//!
//! A filter's work is linear as long as the positions that it is asked about never go back. A block is
//! probed once and kept. The look-back from a candidate is made once and kept too, and the next look-back
//! stops at the position that is asked about, which is past this candidate.

mod gathered;
pub mod probes;
pub mod shift_or;

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::filter::Unit;

use self::probes::{Found, Probes};
use self::shift_or::{Pass, ShiftOr};
use crate::base::class::Class;
use crate::base::utf8;
use crate::base::work::{self, Strategy};

/// The filter that is expected to be the best, and one for another stretch.
pub struct Prefilter {
    pub first: Filter,
    pub second: Option<Filter>,
}

/// Finds one stretch of bytes that every match contains, and knows what can come before it.
pub struct Filter {
    pub finder: &'static dyn Finder,
    /// The length of the stretch.
    pub span: usize,
    /// The length of the stretch's shortest alternative, which may stand nearer to the end of the input.
    pub short: usize,
    /// How many bytes of the stretch lie in a look-behind, before the start of the match. If there are any,
    /// `reach` is empty.
    pub behind: usize,
    /// How many of the stretch's first bytes belong to what `reach` covers.
    pub lead: usize,
    /// What can lie between the start of a match and the stretch, nearest first. For a search that wants
    /// no start, it may cover only the matches that take their first repeats as seldom as they can. Each
    /// end has such a match, and the others are not wanted.
    pub reach: &'static [Run],
}

/// A repeated class before a stretch: the table of its bytes, its greatest length, and the unit of that
/// length.
pub struct Run(pub &'static [u8; 32], pub usize, pub Unit);

impl Run {
    /// Takes each run in turn as far back from `at` as it goes, but not before `floor`.
    #[inline]
    pub(crate) fn go_back(runs: &[Self], bytes: &[u8], floor: usize, mut at: usize) -> usize {
        for &Self(class, mut left, unit) in runs {
            if left == usize::MAX && *class == [u8::MAX; 32] {
                return floor;
            }
            while left > 0 {
                let end = at;
                let stop = at.saturating_sub(left).max(floor);
                at = Class(class).run_back(bytes, stop, end);
                // That has counted bytes. A run of characters may take one more for each continuation byte.
                let may_go_on = end - at == left && unit == Unit::Char;
                left = if may_go_on { utf8::continuations(&bytes[at..end]) } else { 0 };
            }
        }
        at
    }
}

/// A kernel that finds the positions at which a stretch could be.
pub trait Finder: Sync + RefUnwindSafe {
    /// Gathers the first few of `positions` that pass into `found`, which has none yet, and notes there how
    /// far it has tested. The whole stretch has to fit in `bytes` at each of the positions.
    fn find(&self, bytes: &[u8], positions: Range<usize>, found: &mut Found);

    /// The first of `positions` that passes as far as the input goes. It is for the last few positions, at
    /// which the end of the input cuts the stretch off.
    fn first_cut(&self, bytes: &[u8], positions: Range<usize>) -> Option<usize>;
}

impl Finder for Probes {
    fn find(&self, bytes: &[u8], positions: Range<usize>, found: &mut Found) {
        self.find(bytes, positions, found);
    }

    fn first_cut(&self, bytes: &[u8], positions: Range<usize>) -> Option<usize> {
        self.first_cut(bytes, positions)
    }
}

impl Finder for ShiftOr {
    fn find(&self, bytes: &[u8], positions: Range<usize>, found: &mut Found) {
        let mut pass = Pass::new(positions.start);
        while pass.position() < positions.end {
            pass.advance(self, bytes, pass.position()..positions.end);
            if let Some(first) = pass.next(self, bytes) {
                let others = core::iter::from_fn(|| pass.next(self, bytes));
                let passed = others.fold(1, |passed, hit| passed | 1 << (hit.at - first.at));
                found.gathered.add(first.at, passed);
                break;
            }
        }
        found.gathered.end = pass.position();
    }

    fn first_cut(&self, bytes: &[u8], positions: Range<usize>) -> Option<usize> {
        let mut pass = Pass::new(positions.start);
        pass.advance(self, bytes, positions);
        Some(pass.next(self, bytes)?.at)
    }
}

impl Filter {
    /// The first candidate from `at` on among the positions whose stretch does not fit.
    #[inline]
    fn near_end(&self, bytes: &[u8], at: usize) -> Option<usize> {
        if self.short == self.span {
            return None;
        }
        let positions = at.max(self.untested(bytes))..(bytes.len() + 1).saturating_sub(self.short);
        self.finder.first_cut(bytes, positions).inspect(|_| work::run(Strategy::ShortBranch))
    }

    /// The first position whose stretch does not fit in `bytes`.
    #[inline]
    pub(crate) fn untested(&self, bytes: &[u8]) -> usize {
        (bytes.len() + 1).saturating_sub(self.span)
    }

    /// Looks back from `at` over what can come before the stretch. No wanted match starts from `floor` up
    /// to the result, if its part before the stretch goes on at least up to `at`.
    ///
    /// Taking each run as far back as it goes ends at or before any other way of matching the runs, and
    /// from a later position it ends no earlier.
    #[inline(never)]
    pub(crate) fn earliest_start(&self, bytes: &[u8], floor: usize, at: usize) -> usize {
        Run::go_back(self.reach, bytes, floor, at)
    }
}

/// What one filter has found out about one input. The positions that it is asked about never go back.
#[derive(Clone)]
pub(crate) struct Candidates {
    found: Found,
    /// The starts that the last candidate leaves.
    starts: Range<usize>,
}

impl Candidates {
    pub const NEW: Self = Self { found: Found::NONE, starts: 0..0 };

    /// Prepares for other input. It keeps what has been learnt about which probes to run.
    pub fn forget(&mut self) {
        self.found.gathered.clear();
        self.found.gathered.end = 0;
        self.starts = 0..0;
    }

    /// The next positions, from `at` on, at which a match could start.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    pub fn starts(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<Range<usize>> {
        if filter.reach.is_empty() {
            return self.next(filter, bytes, at).map(|candidate| candidate..candidate + 1);
        } else if at >= self.starts.end {
            self.look_back(filter, bytes, at)?;
        }
        Some(self.starts.start.max(at)..self.starts.end)
    }

    /// The starts from `at` on that cannot be ruled out in a stream, since their stretch may reach into
    /// input that has yet to come.
    #[inline(never)]
    pub fn unseen(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Range<usize> {
        let untested = filter.untested(bytes).max(at);
        self.starts = filter.earliest_start(bytes, at, untested)..untested + filter.span;
        self.starts.clone()
    }

    /// The first candidate from `at` on. For a stretch that begins in a look-behind, the candidate is where
    /// the match would start.
    #[inline]
    pub fn next(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<usize> {
        let from = at.saturating_sub(filter.behind);
        let stretch =
            self.found.gathered.first(from).or_else(|| self.gather(filter, bytes, from))?;
        Some(stretch + filter.behind).filter(|&candidate| candidate <= bytes.len())
    }

    /// Runs the kernel on positions that have not been tested, and gives the first from `at` on that
    /// passes.
    #[inline(never)]
    fn gather(&mut self, filter: &Filter, bytes: &[u8], at: usize) -> Option<usize> {
        let from = at.max(self.found.gathered.end);
        let end = filter.untested(bytes);
        if from >= end {
            return filter.near_end(bytes, at);
        }
        self.found.gathered.clear();
        filter.finder.find(bytes, from..end, &mut self.found);
        work::touch(self.found.gathered.end - from);
        let first = self.found.gathered.first(from).inspect(|_| work::run(Strategy::Candidate));
        first.or_else(|| filter.near_end(bytes, at))
    }

    /// Moves on to the next candidate that leaves a start.
    #[inline(never)]
    fn look_back(&mut self, filter: &Filter, bytes: &[u8], mut at: usize) -> Option<()> {
        loop {
            let candidate = self.next(filter, bytes, at)?;
            self.starts = filter.earliest_start(bytes, at, candidate + filter.lead)..candidate + 1;
            if !self.starts.is_empty() {
                return Some(());
            }
            at = candidate + 1;
        }
    }
}
