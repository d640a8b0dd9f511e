//! Searches for several patterns at once. They are split into shares, each with one scan.

use ofa_format::plan::{SET_NFAS, SET_SHARES};

use super::ends::{self, Scanner, Scanners};
use super::parts::{Ends, Reader};
use crate::base::buffer::BitSet;
use crate::base::scan::{BATCH, Hit, Input, Rest, Stop};
use crate::base::utf8;
use crate::base::words::Words;
use crate::engine::gate::Gate;
use crate::engine::machine::Machine;

/// The least input that a share passes in its turn. None gets more than an eighth ahead of the others.
const TURN: usize = 512;

/// Indices of patterns, with 256 inline.
pub(crate) type Members = BitSet<4>;

/// A scan for each share.
type SetScanners = Scanners<SET_SHARES, SET_NFAS>;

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
    fn member<const N: usize, const M: usize>(
        &self,
        (scanners, index): (&Scanners<N, M>, usize),
        hit: Hit,
        from: usize,
    ) -> Option<usize> {
        match &self.ends.reader {
            Reader::Nfa(nfa) => scanners.next_member(index, nfa, from),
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
                while let Some(member) = self.member((&scanner, 0), hit, from) {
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
        if self.shares.len() > 1 && rest.len() > TURN {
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
        let mut scanners = SetScanners::of(self.shares.iter().map(|share| &share.first.ends), at);
        let mut len = TURN;
        loop {
            let seen = &bytes[..bytes.len().min(at + len)];
            let is_last = seen.len() == bytes.len();
            let limit = if is_last { seen.len() } else { utf8::complete_len(seen) };
            let input = Input { bytes: seen, limit, is_last };
            let mut shares = self.shares.iter().enumerate();
            if shares.any(|(index, share)| {
                scanners.fill_one(index, &share.first.ends, input, &mut [Hit::default()]) > 0
            }) {
                return true;
            } else if is_last || scanners.is_done() {
                return false;
            }
            scanners.shift(0);
            len += TURN.max(len / 8);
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

/// The next end that a share's scan has to give.
#[derive(Clone, Copy)]
enum Next {
    Unknown,
    End(Hit, usize),
    /// The scan has found all there is in the current input.
    Drained,
}

/// Merges the shares' ends, by position and then by member.
#[derive(Clone)]
pub(crate) struct Merger {
    shares: &'static [Share],
    scanners: SetScanners,
    next: [Next; SET_SHARES],
}

impl Merger {
    pub fn new(SetProgram { shares, .. }: &'static SetProgram) -> Self {
        Self {
            shares,
            scanners: SetScanners::of(shares.iter().map(|share| &share.every.ends), 0),
            next: [Next::Unknown; SET_SHARES],
        }
    }

    pub fn next(&mut self, input: Input<'_>) -> Option<(usize, usize)> {
        let ends = (0..self.shares.len()).filter_map(|index| {
            if let Next::Unknown = self.next[index] {
                let mut hits = [Hit::default()];
                let count =
                    self.scanners.fill_one(index, &self.shares[index].every.ends, input, &mut hits);
                self.next[index] =
                    if count == 0 { Next::Drained } else { self.member(index, hits[0], 0) };
            }
            if let Next::End(hit, member) = self.next[index] {
                Some((index, hit, member))
            } else {
                None
            }
        });
        let (index, hit, member) = ends.min_by_key(|&(_, hit, member)| (hit.at, member))?;
        self.next[index] = self.member(index, hit, member + 1);
        Some((hit.at, member))
    }

    #[inline]
    fn member(&self, index: usize, hit: Hit, from: usize) -> Next {
        let member = self.shares[index].every.member((&self.scanners, index), hit, from);
        member.map_or(Next::Unknown, |member| Next::End(hit, member))
    }

    /// As [`Scanners::shift`], once `next` has given `None`.
    pub fn shift(&mut self, dropped: usize) {
        self.scanners.shift(dropped);
        self.next = [Next::Unknown; SET_SHARES];
    }
}
