//! Searches for several patterns at once. They are split into shares, each with one scan.

use ofa_format::plan::SET_SHARES;

use super::ends::{self, Scanner};
use super::parts::{Ends, Reader};
use crate::base::buffer::BitSet;
use crate::base::scan::{BATCH, Hit, Input, PATIENCE, Rest, Stop};
use crate::base::utf8;
use crate::base::words::Words;
use crate::engine::gate::Gate;
use crate::engine::machine::Machine;

/// Indices of patterns, with 256 inline.
pub(crate) type Members = BitSet<4>;

pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub shares: &'static [Share],
    /// Only for up to 64 patterns.
    pub gate: Option<Gate>,
}

pub struct Share {
    /// Reports every end.
    pub every: Reporter,
    /// Reports the first end of each member at least. It may let a member go once that has matched.
    pub first: Reporter,
    pub members: usize,
    /// A bit for each member, if there is a gate.
    pub mask: u64,
}

#[derive(Clone, Copy)]
pub struct Reporter {
    pub ends: Ends,
    /// Words `n - 1` and `n` are the bounds, in this same table, of the members of report `n`.
    pub reports: Words,
}

impl Reporter {
    /// The least member from `from` on that the scanner's hit stands for.
    #[inline]
    fn member(&self, scanner: &Scanner, hit: Hit, from: usize) -> Option<usize> {
        match &self.ends.reader {
            Reader::Nfa(nfa) => scanner.next_member(nfa, from),
            Reader::Machine(_) => self.reported(hit).find(|&member| member >= from),
        }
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
        let (cursor, empty) = machine.start(bytes, at);
        let mut found = empty.map_or(0, mask);
        let (Some(mut cursor), mut hits) = (cursor, [Hit::default()]) else { return found };
        while found != wanted
            && let (1.., stop) =
                machine.scan(Input::whole(bytes), &mut cursor, Rest::NEVER, &mut hits)
        {
            found |= mask(hits[0]);
            if !matches!(stop, Stop::Paused) {
                break;
            }
        }
        found
    }

    /// Adds the members that match. The scan ends once `missing` of them have.
    fn find_all(&self, bytes: &[u8], at: usize, members: &mut Members, mut missing: usize) {
        let mut hits = [Hit::default(); BATCH];
        let mut scanner = Scanner::new(&self.ends, at);
        // An NFA knows the members of its last hit only.
        let room = if matches!(self.ends.reader, Reader::Nfa(_)) { 1 } else { BATCH };
        while missing > 0
            && let count @ 1.. = scanner.fill(&self.ends, Input::whole(bytes), &mut hits[..room])
        {
            for &hit in &hits[..count] {
                let mut from = 0;
                while let Some(member) = self.member(&scanner, hit, from) {
                    missing -= usize::from(!members.contains(member));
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
        assert!(
            Members::can_hold(self.patterns.len()),
            "this set has over 256 patterns: enable ofa's `alloc` feature"
        );
        self
    }

    pub(crate) fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        let Some(rest) = bytes.get(at..) else { return false };
        if self.shares.len() > 1 && rest.len() > PATIENCE {
            return self.is_match_in_turns(bytes, at);
        }
        let admitted = self.admitted(rest);
        let mut shares =
            self.shares.iter().filter(|share| admitted.is_none_or(|all| all & share.mask != 0));
        shares.any(|share| ends::first(&share.first.ends, bytes, at).is_some())
    }

    /// The shares take turns on ever more of the input, as a later one may match long before an
    /// earlier one is done.
    #[inline(never)]
    fn is_match_in_turns(&self, bytes: &[u8], at: usize) -> bool {
        let scanner = |index: usize| Some(Scanner::new(&self.shares.get(index)?.first.ends, at));
        let mut scanners: [_; SET_SHARES] = core::array::from_fn(scanner);
        let mut len = PATIENCE;
        loop {
            let seen = &bytes[..bytes.len().min(at + len)];
            let is_last = seen.len() == bytes.len();
            let limit = if is_last { seen.len() } else { utf8::complete_len(seen) };
            for (share, scanner) in self.shares.iter().zip(scanners.iter_mut().flatten()) {
                if scanner.fill(
                    &share.first.ends,
                    Input { bytes: seen, limit, is_last },
                    &mut [Hit::default()],
                ) > 0
                {
                    return true;
                }
                scanner.shift(0);
            }
            if is_last || scanners.iter().flatten().all(Scanner::is_done) {
                return false;
            }
            len *= 2;
        }
    }

    #[inline]
    pub(crate) fn matches(&self, bytes: &[u8], at: usize) -> Members {
        let mut members = Members::new(self.patterns.len());
        if let Some(rest) = bytes.get(at..) {
            let admitted = self.admitted(rest);
            for Share { first, members: count, mask, .. } in self.shares {
                match (admitted.map(|all| all & mask), first.ends.reader) {
                    (Some(0), _) => {}
                    (Some(wanted), Reader::Machine(machine)) => {
                        members.insert_low(first.find_wanted(machine, bytes, at, wanted));
                    }
                    _ => first.find_all(bytes, at, &mut members, *count),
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
#[derive(Clone)]
struct Lane {
    scanner: Scanner,
    next: Option<(Hit, usize)>,
    /// Whether the scanner has found all there is in the current input.
    is_drained: bool,
}

/// Merges the shares' ends, by position and then by member.
#[derive(Clone)]
pub(crate) struct Merger {
    shares: &'static [Share],
    lanes: [Option<Lane>; SET_SHARES],
}

impl Merger {
    pub fn new(program: &'static SetProgram) -> Self {
        let mut merger = Self { shares: program.shares, lanes: [const { None }; SET_SHARES] };
        for (lane, share) in merger.lanes.iter_mut().zip(program.shares) {
            *lane = Some(Lane {
                scanner: Scanner::new(&share.every.ends, 0),
                next: None,
                is_drained: false,
            });
        }
        merger
    }

    pub fn next(&mut self, input: Input<'_>) -> Option<(usize, usize)> {
        let lanes = self.shares.iter().zip(self.lanes.iter_mut().flatten());
        let lanes = lanes.filter_map(|(Share { every, .. }, lane)| {
            if lane.next.is_none() && !lane.is_drained {
                let mut hits = [Hit::default()];
                lane.is_drained = lane.scanner.fill(&every.ends, input, &mut hits) == 0;
                if !lane.is_drained {
                    lane.next =
                        every.member(&lane.scanner, hits[0], 0).map(|member| (hits[0], member));
                }
            }
            Some((lane.next?, every, lane))
        });
        let ((hit, member), every, lane) =
            lanes.min_by_key(|&((hit, member), ..)| (hit.at, member))?;
        lane.next = every.member(&lane.scanner, hit, member + 1).map(|member| (hit, member));
        Some((hit.at, member))
    }

    /// As [`Scanner::shift`], once `next` has given `None`.
    pub fn shift(&mut self, dropped: usize) {
        for lane in self.lanes.iter_mut().flatten() {
            lane.scanner.shift(dropped);
            lane.is_drained = false;
        }
    }
}
