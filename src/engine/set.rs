//! Searches for several patterns at once. They are split into shares, each with one scan.

use super::ends::{Ends, Scanner};
use super::gate::Gate;
use super::machine::{Machine, Stop};
use super::{BATCH, Hit, Input, NEVER};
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
    /// Only for up to 64 patterns.
    pub gate: Option<Gate>,
}

#[derive(Debug)]
pub struct Share {
    pub ends: Ends,
    /// Words `n - 1` and `n` are the bounds, in this same table, of the members of report `n`.
    pub reports: Words,
    /// A bit for each member, if there is a gate.
    pub mask: u64,
}

impl Share {
    /// The least member from `from` on that the scanner's hit stands for.
    #[inline]
    fn member(&self, scanner: &Scanner, hit: Hit, from: usize) -> Option<usize> {
        if let Some(live) = scanner.live() {
            return live.next_member(self.ends.nfa(), from);
        }
        self.reported(hit).find(|&member| member >= from)
    }

    /// The members that a machine's hit stands for.
    #[inline]
    fn reported(&self, hit: Hit) -> impl Iterator<Item = usize> {
        let report = usize::try_from(hit.bits).unwrap_or(usize::MAX);
        (self.reports.get(report - 1)..self.reports.get(report))
            .map(|index| self.reports.get(index))
    }

    /// Which of the `wanted` members match. The scan ends as soon as they all have.
    fn find_wanted(&self, machine: &Machine, bytes: &[u8], at: usize, wanted: u64) -> u64 {
        let mask = |hit| self.reported(hit).fold(0, |mask, member| mask | 1 << member);
        let (mut cursor, empty) = machine.start(self.ends.alphabet, bytes, at);
        let mut found = empty.map_or(0, mask);
        while let Some(from) = cursor
            && found != wanted
        {
            let mut hits = [Hit::default()];
            let mut scan = machine.scan(Input::whole(bytes), from, NEVER, &mut hits);
            let stop = (machine.run)(&mut scan);
            if scan.count == 0 {
                break;
            }
            cursor = matches!(stop, Stop::Paused).then_some(scan.cursor);
            found |= mask(hits[0]);
        }
        found
    }

    fn find_all(&self, bytes: &[u8], at: usize, members: &mut Members) {
        let mut hits = [Hit::default(); BATCH];
        // The NFA knows the members of its last hit only.
        let hits = if self.ends.machine.is_some() { &mut hits[..] } else { &mut hits[..1] };
        let mut scanner = Scanner::new(at);
        while let count @ 1.. = scanner.fill(&self.ends, Input::whole(bytes), hits) {
            for &hit in &hits[..count] {
                let mut from = 0;
                while let Some(member) = self.member(&scanner, hit, from) {
                    members.insert(member);
                    from = member + 1;
                }
            }
        }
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
        let Some(rest) = bytes.get(at..) else { return false };
        let admitted = self.admitted(rest);
        let mut shares =
            self.shares.iter().filter(|share| admitted.is_none_or(|all| all & share.mask != 0));
        shares.any(|share| share.ends.first(bytes, at).is_some())
    }

    #[inline]
    pub(crate) fn matches(&self, bytes: &[u8], at: usize) -> Members {
        let mut members = Members::new(self.patterns.len());
        if let Some(rest) = bytes.get(at..) {
            let admitted = self.admitted(rest);
            for share in self.shares {
                match (admitted.map(|all| all & share.mask), &share.ends.machine) {
                    (Some(0), _) => {}
                    (Some(wanted), Some(machine)) => {
                        members.insert_low(share.find_wanted(machine, bytes, at, wanted));
                    }
                    _ => share.find_all(bytes, at, &mut members),
                }
            }
        }
        members
    }

    /// The members that could match, if the gate can tell.
    #[inline]
    fn admitted(&self, bytes: &[u8]) -> Option<u64> {
        Some(self.gate.as_ref().filter(|_| bytes.len() <= Gate::SHORT_INPUT)?.admits(bytes))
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
