//! Searches for several patterns at once. They are split into shares, each with one scan.

use ofa_format::cost::SHORT_INPUT;
use ofa_format::filter::Unit;
use ofa_format::plan::{SET_NFAS, SET_SHARES};

use super::ends::{EndScan, Ends};
use super::request::{Request, Search};
use crate::base::anchored::Goal;
use crate::base::buffer::BitSet;
use crate::base::scan::{BATCH, Cursor, Hit, Input, Rest, Stop, Threads};
use crate::base::utf8;
use crate::base::words::Words;
use crate::engine::pairs::PairFilter;

/// The least input that a share passes in its turn. None gets more than an eighth ahead of the others.
const TURN: usize = 512;

/// Indices of patterns, with 256 inline.
pub type Members = BitSet<4>;

/// A scan for each share. The shares on an NFA come one after another.
#[derive(Clone)]
struct Scans {
    scans: [EndScan; SET_SHARES],
    threads: [Option<Threads>; SET_NFAS],
}

impl Scans {
    fn new(shares: usize, at: usize) -> Self {
        // `array::from_fn` would hold several copies on the stack of a debug build.
        let mut all = Self { scans: [EndScan::DONE; _], threads: [const { None }; _] };
        all.scans[..shares].fill(EndScan::new(at));
        all
    }

    #[inline]
    fn next_hit(&mut self, index: usize, ends: &Ends, input: &Input<'_>) -> Option<Hit> {
        let (threads, mut hits) = (&mut self.threads[index % SET_NFAS], [Hit::default()]);
        (self.scans[index].fill(ends, input, threads, &mut hits) > 0).then_some(hits[0])
    }

    fn shift(&mut self, dropped: usize) {
        self.scans.iter_mut().for_each(|scan| scan.shift(dropped));
    }
}

pub struct SetProgram {
    pub patterns: &'static [&'static str],
    pub shares: &'static [Share],
    /// Only for up to 64 patterns.
    pub pairs: Option<PairFilter>,
    /// What its scanners have to see whole.
    pub unit: Unit,
}

pub struct Share {
    /// Reports every end.
    pub every: Reporter,
    /// Reports the first end of each member at least. It may let a member go once that has matched.
    pub first: Reporter,
    pub members: usize,
    /// A bit for each member, if there is a filter of pairs.
    pub mask: u64,
}

#[derive(Clone, Copy)]
pub struct Reporter {
    pub ends: &'static Ends,
    /// Words `n - 1` and `n` are the bounds, in this same table, of the members of report `n`.
    /// An NFA has none, and leaves the members with its threads.
    pub reports: Option<Words>,
}

/// The members that an OFA's hit stands for.
#[inline]
fn reported(reports: Words, hit: Hit) -> impl Iterator<Item = usize> {
    let report = usize::try_from(hit.bits).unwrap_or(usize::MAX);
    (reports.get(report - 1)..reports.get(report)).map(move |index| reports.get(index))
}

impl Reporter {
    /// The least member from `from` on that the scanner's last hit stands for.
    #[inline]
    fn member(&self, threads: Option<&Threads>, hit: Hit, from: usize) -> Option<usize> {
        match self.reports {
            Some(reports) => reported(reports, hit).find(|&member| member >= from),
            None => threads?.next_member(from),
        }
    }

    /// Which of the `wanted` members match, for an OFA. The scan ends as soon as they all have.
    fn find_wanted(&self, reports: Words, bytes: &[u8], at: usize, wanted: u64) -> u64 {
        let (mut cursor, mut hits, mut found) = (Cursor::Fresh(at), [Hit::default()], 0);
        while found != wanted
            && let (1.., stop) = self.ends.scanner.scan(
                &Input::whole(bytes),
                &mut cursor,
                &mut None,
                Rest::NEVER,
                &mut hits,
            )
        {
            found = reported(reports, hits[0]).fold(found, |mask, member| mask | 1 << member);
            if !matches!(stop, Stop::Paused) {
                break;
            }
        }
        found
    }

    /// Adds the members that match. The scan ends once `missing` of them have.
    fn find_all(&self, bytes: &[u8], at: usize, members: &mut Members, mut missing: usize) {
        let (mut scan, mut threads, mut hits) = (EndScan::new(at), None, [Hit::default(); BATCH]);
        // An NFA knows the members of its last hit only.
        let hits = &mut hits[..if self.reports.is_some() { BATCH } else { 1 }];
        while missing > 0
            && let count @ 1.. = scan.fill(self.ends, &Input::whole(bytes), &mut threads, hits)
        {
            for &hit in &hits[..count] {
                let mut from = 0;
                while let Some(member) = self.member(threads.as_ref(), hit, from) {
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

    pub fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        let Some(rest) = bytes.get(at..) else { return false };
        if self.shares.len() > 1 && rest.len() > TURN {
            return self.is_match_in_turns(bytes, at);
        }
        let admitted = self.admitted(rest);
        let mut shares =
            self.shares.iter().filter(|share| admitted.is_none_or(|all| all & share.mask != 0));
        let request = &mut Request { tags: &mut [], goal: Goal::Any, memory: None };
        shares.any(|share| share.first.ends.find(bytes, at, request).is_some())
    }

    /// The shares take turns on ever more of the input, as a later one may match long before an
    /// earlier one is done.
    #[inline(never)]
    fn is_match_in_turns(&self, bytes: &[u8], at: usize) -> bool {
        let mut scans = Scans::new(self.shares.len(), at);
        let mut len = TURN;
        loop {
            let seen = &bytes[..bytes.len().min(at + len)];
            let is_last = seen.len() == bytes.len();
            let limit = if is_last { seen.len() } else { utf8::complete_len(seen) };
            let input = &Input { bytes: seen, limit, is_last };
            let mut shares = self.shares.iter().enumerate();
            if shares.any(|(index, share)| scans.next_hit(index, share.first.ends, input).is_some())
            {
                return true;
            } else if is_last || scans.scans.iter().all(EndScan::is_done) {
                return false;
            }
            scans.shift(0);
            len += TURN.max(len / 8);
        }
    }

    #[inline]
    pub fn matches(&self, bytes: &[u8], at: usize) -> Members {
        let mut members = Members::new(self.patterns.len());
        if let Some(rest) = bytes.get(at..) {
            let admitted = self.admitted(rest);
            for Share { first, members: count, mask, .. } in self.shares {
                match (admitted.map(|all| all & mask), first.reports) {
                    (Some(0), _) => {}
                    (Some(wanted), Some(reports)) => {
                        members.insert_low(first.find_wanted(reports, bytes, at, wanted));
                    }
                    _ => first.find_all(bytes, at, &mut members, *count),
                }
            }
        }
        members
    }

    /// The members that could match, if the filter of pairs can tell. Long input has most pairs.
    #[inline]
    fn admitted(&self, bytes: &[u8]) -> Option<u64> {
        Some(self.pairs.as_ref().filter(|_| bytes.len() <= SHORT_INPUT)?.admits(bytes))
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
pub struct Merger {
    shares: &'static [Share],
    scans: Scans,
    next: [Next; SET_SHARES],
}

impl Merger {
    pub fn new(SetProgram { shares, .. }: &'static SetProgram) -> Self {
        Self { shares, scans: Scans::new(shares.len(), 0), next: [Next::Unknown; SET_SHARES] }
    }

    pub fn next(&mut self, input: &Input<'_>) -> Option<(usize, usize)> {
        let ends = (0..self.shares.len()).filter_map(|index| {
            if let Next::Unknown = self.next[index] {
                let hit = self.scans.next_hit(index, self.shares[index].every.ends, input);
                self.next[index] = hit.map_or(Next::Drained, |hit| self.member(index, hit, 0));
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
        let threads = self.scans.threads[index % SET_NFAS].as_ref();
        let member = self.shares[index].every.member(threads, hit, from);
        member.map_or(Next::Unknown, |member| Next::End(hit, member))
    }

    /// As [`EndScan::shift`], once `next` has given `None`.
    pub fn shift(&mut self, dropped: usize) {
        self.scans.shift(dropped);
        self.next = [Next::Unknown; SET_SHARES];
    }
}
