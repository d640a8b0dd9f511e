//! Searches for several patterns at once. They are split into shares, each with one scan.

use super::ends::{Ends, Scanner};
use super::{BATCH, Hit, Input};
use crate::buffer::BitSet;
use crate::words::Words;

/// The compiler makes at most eight machines and one NFA.
const MAX_SHARES: usize = 9;

/// Indices of patterns, with 256 inline.
pub(crate) type Members = BitSet<4>;

#[derive(Debug)]
pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub shares: &'static [Share],
}

#[derive(Debug)]
pub struct Share {
    pub ends: Ends,
    /// Words `n - 1` and `n` are the bounds, in this same table, of the members of report `n`.
    pub reports: Words,
}

impl Share {
    /// The least member from `from` on that the scanner's hit stands for.
    #[inline]
    fn member(&self, scanner: &Scanner, hit: Hit, from: usize) -> Option<usize> {
        if let Some(live) = scanner.live() {
            return live.next_member(self.ends.nfa(), from);
        }
        let report = usize::try_from(hit.bits).ok()?;
        let members = self.reports.get(report - 1)..self.reports.get(report);
        members.map(|index| self.reports.get(index)).find(|&member| member >= from)
    }
}

impl SetProgram {
    /// # Panics
    ///
    /// At compile time, if the set needs a heap and there is none.
    #[must_use]
    pub const fn checked(self) -> Self {
        let nfa_fits = match self.shares.last() {
            Some(share) => share.ends.fits_in_memory(),
            None => true,
        };
        assert!(
            nfa_fits && Members::can_hold(self.patterns.len()),
            "this set has over 256 patterns, or an NFA of over 4,000 states: enable ofa's `alloc` feature"
        );
        self
    }

    pub(crate) fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        at <= bytes.len() && self.shares.iter().any(|share| share.ends.first(bytes, at).is_some())
    }

    pub(crate) fn matches(&self, bytes: &[u8], at: usize) -> Members {
        let mut members = Members::new(self.patterns.len());
        let mut hits = [Hit::default(); BATCH];
        for share in self.shares.iter().filter(|_| at <= bytes.len()) {
            // The NFA knows the members of its last hit only.
            let hits = if share.ends.machine.is_some() { &mut hits[..] } else { &mut hits[..1] };
            let mut scanner = Scanner::new(at);
            while let count @ 1.. = scanner.fill(&share.ends, Input::whole(bytes), hits) {
                for &hit in &hits[..count] {
                    let mut from = 0;
                    while let Some(member) = share.member(&scanner, hit, from) {
                        members.insert(member);
                        from = member + 1;
                    }
                }
            }
        }
        members
    }
}

/// One share's scan, and the next end that it has to give.
#[derive(Clone, Debug)]
struct Lane {
    scanner: Scanner,
    next: Option<(Hit, usize)>,
    /// Whether the scanner has found all there is in the current input.
    is_drained: bool,
}

/// Merges the shares' ends, by position and then by member.
#[derive(Clone, Debug)]
pub(crate) struct Merger {
    program: &'static SetProgram,
    lanes: [Lane; MAX_SHARES],
}

impl Merger {
    pub fn new(program: &'static SetProgram) -> Self {
        let lane = |_| Lane { scanner: Scanner::new(0), next: None, is_drained: false };
        Self { program, lanes: core::array::from_fn(lane) }
    }

    pub fn next(&mut self, input: Input<'_>) -> Option<(usize, usize)> {
        let lanes = self.program.shares.iter().zip(&mut self.lanes).filter_map(|(share, lane)| {
            if lane.next.is_none() && !lane.is_drained {
                let mut hits = [Hit::default()];
                lane.is_drained = lane.scanner.fill(&share.ends, input, &mut hits) == 0;
                if !lane.is_drained {
                    lane.next =
                        share.member(&lane.scanner, hits[0], 0).map(|member| (hits[0], member));
                }
            }
            Some((lane.next?, share, lane))
        });
        let ((hit, member), share, lane) =
            lanes.min_by_key(|&((hit, member), ..)| (hit.at, member))?;
        lane.next = share.member(&lane.scanner, hit, member + 1).map(|member| (hit, member));
        Some((hit.at, member))
    }

    /// As [`Scanner::shift`], once `next` has given `None`.
    pub fn shift(&mut self, dropped: usize) {
        for lane in &mut self.lanes[..self.program.shares.len()] {
            lane.scanner.shift(dropped);
            lane.is_drained = false;
        }
    }
}
