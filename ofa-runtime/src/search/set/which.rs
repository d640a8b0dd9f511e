//! Whether any member matches, and which do.
//!
//! A few members that fit a machine or two are best run together. In any other set, shares have only
//! the members that would otherwise run everywhere, and the index has the rest.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_format::cost::SHORT_INPUT;

use super::index::{BLOCK, Index, List};
use super::member::MemberEngine;
use super::shares::{Scans, Share, reported};
use super::sweep::{Notes, Seeker, Sweep};
use crate::base::anchored::Goal;
use crate::base::buffer::BitSet;
use crate::base::scan::{BATCH, Cursor, Hit, Input, Rest, Stop};
use crate::base::utf8;
use crate::base::words::Words;
use crate::engine::pairs::PairFilter;
use crate::search::ends::EndScan;

/// The least input that a share passes in its turn. None gets more than an eighth ahead of the others.
const TURN: usize = BLOCK;

/// Indices of patterns. 256 are inline, or 1,024 where there is no heap for more.
pub type Members = BitSet<{ if cfg!(feature = "alloc") { 4 } else { 16 } }>;

pub struct Which {
    /// Each reports the first end of each of its members at least.
    pub shares: &'static [Share],
    pub screen: Screen,
}

/// What spares members their runs.
#[derive(Clone, Copy)]
pub enum Screen {
    None,
    /// The shares are OFAs, and have all the members.
    Pairs(&'static PairFilter),
    Index(Indexed),
}

/// The index, the members that have neither keys nor a share, and how many floating ones have no share.
#[derive(Clone, Copy)]
pub struct Indexed(pub &'static Index, pub List, pub usize);

/// Whether a member has matched.
struct Any(bool);

impl Seeker for Any {
    const GOAL: Goal = Goal::Any;

    #[inline]
    fn limit(&self, _: usize) -> ControlFlow<(), usize> {
        if self.0 { Break(()) } else { Continue(usize::MAX) }
    }

    #[inline]
    fn found(&mut self, _: usize, _: Range<usize>) {
        self.0 = true;
    }
}

struct All<'a> {
    /// Those that have matched.
    members: &'a mut Members,
    index: &'a Index,
    /// How many floating ones are left for the index.
    floating: usize,
}

impl Seeker for All<'_> {
    const GOAL: Goal = Goal::Any;

    #[inline]
    fn limit(&self, member: usize) -> ControlFlow<(), usize> {
        Continue(if self.members.contains(member) { 0 } else { usize::MAX })
    }

    #[inline]
    fn found(&mut self, member: usize, _: Range<usize>) {
        self.members.insert(member);
        let is_anchored = matches!(self.index.members[member].engine, MemberEngine::AtStart(_));
        self.floating = self.floating.saturating_sub(usize::from(!is_anchored));
    }
}

impl Which {
    #[inline]
    fn index(&self) -> Option<Indexed> {
        if let Screen::Index(indexed) = self.screen { Some(indexed) } else { None }
    }

    /// The members that could match, if the filter of pairs can tell. Long input has most pairs.
    #[inline]
    fn admitted(&self, bytes: &[u8]) -> Option<u64> {
        let Screen::Pairs(pairs) = self.screen else { return None };
        (bytes.len() <= SHORT_INPUT).then(|| pairs.admits(bytes))
    }

    pub fn is_match(&self, bytes: &[u8], at: usize) -> bool {
        let Some(rest) = bytes.get(at..) else { return false };
        if rest.len() > TURN && self.shares.len() + usize::from(self.index().is_some()) > 1 {
            return self.is_match_in_turns(bytes, at);
        }
        let admitted = self.admitted(rest);
        let mut shares =
            self.shares.iter().filter(|it| admitted.is_none_or(|all| all & it.mask != 0));
        let mut any = Any(shares.any(|it| it.ends.first(bytes, at).is_some()));
        if let Some(Indexed(index, always, floating)) = self.index() {
            let (mut sweep, mut notes) = (Sweep::new(index, bytes, at), Notes::none());
            while !any.0 && !sweep.is_over(floating > 0) {
                sweep.advance((BLOCK, |_| [always]), &mut notes, &mut any);
            }
        }
        any.0
    }

    /// The shares and the index take turns on ever more of the input, as a later one may match long
    /// before an earlier one is done.
    #[inline(never)]
    fn is_match_in_turns(&self, bytes: &[u8], at: usize) -> bool {
        // In a tuple, a debug build would hold three copies of the scans.
        let mut scans = Scans::new(self.shares.len(), at);
        let mut notes = Notes::none();
        let mut any = Any(false);
        let mut sweep = self.index().map(|indexed| (Sweep::new(indexed.0, bytes, at), indexed));
        let mut len = TURN;
        loop {
            let seen = &bytes[..bytes.len().min(at + len)];
            let is_last = seen.len() == bytes.len();
            let limit = if is_last { seen.len() } else { utf8::complete_len(seen) };
            let input = &Input { bytes: seen, limit, is_last };
            let mut shares = self.shares.iter().enumerate();
            any.0 = shares.any(|(index, share)| {
                scans.fill(index, share.ends, input, &mut [Hit::default()]) > 0
            });
            while let Some((going, Indexed(_, always, floating))) = &mut sweep
                && !any.0
                && (is_last || going.position() < seen.len())
            {
                if going.is_over(*floating > 0) {
                    sweep = None;
                } else {
                    going.advance((BLOCK, |_| [*always]), &mut notes, &mut any);
                }
            }
            if any.0 || is_last || (scans.are_done() && sweep.is_none()) {
                return any.0;
            }
            scans.shift(0);
            len += TURN.max(len / 8);
        }
    }

    /// Adds the members that match.
    pub fn matches(&self, bytes: &[u8], at: usize, members: &mut Members) {
        let Some(rest) = bytes.get(at..) else { return };
        let admitted = self.admitted(rest);
        for share in self.shares {
            match admitted.zip(share.reports) {
                Some((all, reports)) => {
                    members.insert_low(share.among(all & share.mask, reports, bytes, at));
                }
                None => share.matches(bytes, at, members),
            }
        }
        if let Some(Indexed(index, always, floating)) = self.index() {
            let (mut sweep, mut notes) = (Sweep::new(index, bytes, at), Notes::none());
            let mut all = All { members, index, floating };
            while !sweep.is_over(all.floating > 0) {
                sweep.advance((BLOCK, |_| [always]), &mut notes, &mut all);
            }
        }
    }
}

impl Share {
    /// Which of the `wanted` members match, for an OFA. The scan ends as soon as they all have.
    #[inline]
    fn among(&self, wanted: u64, reports: Words, bytes: &[u8], at: usize) -> u64 {
        let (mut cursor, mut hits, mut found) = (Cursor::Fresh(at), [Hit::default()], 0);
        let (scanner, input) = (self.ends.scanner, &Input::whole(bytes));
        while found != wanted
            && let (1.., stop) = scanner.scan(input, &mut cursor, &mut None, Rest::NEVER, &mut hits)
        {
            found = reported(reports, hits[0]).fold(found, |mask, member| mask | 1 << member);
            if !matches!(stop, Stop::Paused) {
                break;
            }
        }
        found
    }

    /// The scan ends once all its members have matched.
    #[inline]
    fn matches(&self, bytes: &[u8], at: usize, members: &mut Members) {
        let mut scan = EndScan::new(at);
        let (mut threads, mut hits, mut missing) =
            (None, [Hit::default(); BATCH / 8], self.members);
        // An NFA knows the members of its last hit only.
        let hits = if self.reports.is_some() { &mut hits[..] } else { &mut hits[..1] };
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
