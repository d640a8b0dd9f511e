//! The search for a match that may start anywhere.
//!
//! It gives the leftmost-first match because it takes the starts in order and passes over none that
//! could match: the prefilter rules out only starts that cannot, a try that fails rules out its own and
//! those that must fail with it, and a scanner hands back only where no match is under way. The first
//! start that matches is then the leftmost, and each engine gives the preferred match there.
//!
//! If any match will do, the same goes for the matches that the prefilter's reach covers.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_format::cost::Cost;
use ofa_format::filter::Unit;

use super::request::{Learnt, Request, Search};
use super::skipping::{Glance, Skip};
use crate::base::account::Account;
use crate::base::anchored::{Anchored, Goal, Slot, Walk, walk_from};
use crate::base::class::run_over;
use crate::base::scan::{Input, Outcome, Rest, Sought, SpanScanner};
use crate::base::utf8;
use crate::base::work::{self, Strategy};

pub struct Floating {
    pub skip: Skip,
    /// Tried at a candidate. Where it matches, that saves the scan and the way back to the start.
    pub direct: Option<Direct>,
    pub scanner: &'static dyn SpanScanner,
}

#[derive(Clone, Copy)]
pub struct Direct {
    /// A tagged DFA.
    pub engine: &'static dyn Anchored,
    /// What a match can start at.
    pub unit: Unit,
    /// That of a try which fails at once.
    pub cost: Cost,
    /// Bytes of a class, if the pattern begins with any number of it, after nothing but assertions.
    pub leading_run: Option<&'static [u8; 32]>,
}

impl Direct {
    #[inline]
    fn start_from(&self, bytes: &[u8], at: usize) -> usize {
        if self.unit == Unit::Char { utf8::boundary_from(bytes, at) } else { at }
    }

    /// The first start that is left once a try has read so much and failed.
    ///
    /// If it has got past its first symbol, the assertions held. So a match from anywhere in the leading
    /// run would have been one from its start too. If it has not, no start is passed but its own.
    #[inline]
    fn after_failure(&self, bytes: &[u8], read: Range<usize>) -> usize {
        match self.leading_run {
            Some(class) if !read.is_empty() => {
                work::run(Strategy::LeadingRun);
                run_over(&bytes[..read.end], read.start, class) + 1
            }
            _ => read.start + 1,
        }
    }
}

impl Search for Floating {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        match request.memory {
            Some(Some(_)) => self.search(bytes, at, request, Glance::NOT_TAKEN),
            _ => self.begin(bytes, at, request),
        }
    }
}

impl Floating {
    /// The first search of an input. On a line, setting the loop up takes as long as a match does, so
    /// code is tried at the first start at once. That one try is no more than linear.
    #[inline(never)]
    fn begin(
        &self,
        bytes: &[u8],
        mut at: usize,
        request: &mut Request<'_>,
    ) -> Option<Range<usize>> {
        let glance = self.skip.glance(bytes, at)?;
        if let Some(direct @ Direct { cost: Cost::TRY, .. }) = &self.direct
            && let Some(start) = self.skip.first_start(bytes, at, glance)
        {
            let start = direct.start_from(bytes, start);
            let walk = walk_from(direct.engine, bytes, start, request.tags, request.goal);
            if let Some(end) = walk.end.get() {
                work::run(Strategy::Direct);
                return Some(start..end);
            }
            at = direct.after_failure(bytes, start..walk.at);
        }
        self.search(bytes, at, request, glance)
    }

    #[inline(never)]
    fn search(
        &self,
        bytes: &[u8],
        at: usize,
        request: &mut Request<'_>,
        glance: Glance,
    ) -> Option<Range<usize>> {
        let (Request { tags, goal, memory }, mut own) = (request, None);
        let Learnt { skipping, read, scanned, marks } =
            match memory.as_deref_mut().unwrap_or(&mut own) {
                Some(learnt) => learnt,
                memory => {
                    let learnt = memory.insert(Learnt::NOTHING);
                    learnt.skipping.note(glance);
                    learnt
                }
            };
        let goal = *goal;
        let entry = if let Some(Direct { cost: Cost::TRY, .. }) = self.direct {
            Cost::ZERO
        } else {
            Cost::SCAN
        };
        let scan = |account: &mut Account, mut starts: Range<usize>| {
            if let Some(direct) = self.direct.as_ref().filter(|_| account.allows(starts.start)) {
                let attempts = Attempts { direct, pace: self.skip.pace, account, read };
                starts.start = attempts.run(bytes, starts.clone(), tags, goal).map_break(Some)?;
                if starts.is_empty() || starts.start > bytes.len() {
                    return Continue(starts.start);
                }
            }
            let rest = Rest::from(starts.end.max(account.until));
            if account.allows(starts.start) {
                account.enter(Cost::ZERO, entry, starts.start, self.skip.pace);
            }
            match self.scanner.find(
                bytes,
                starts.start,
                rest,
                Sought { tags, goal, marks, read: scanned },
            ) {
                Outcome::Found(span) => Break(Some(span)),
                Outcome::Idle(at) => Continue(at),
                Outcome::Nothing => Break(None),
            }
        };
        // After a glance, either a try has failed or there is no code to try.
        let lost = if glance == Glance::NOT_TAKEN { entry } else { Cost::SCAN };
        skipping.run(self.skip, &Input::whole(bytes), (at, lost), scan).ok()?
    }
}

/// Direct attempts of the tagged DFA, with what they are entered in.
struct Attempts<'a> {
    direct: &'a Direct,
    pace: Cost,
    account: &'a mut Account,
    read: &'a mut usize,
}

impl Attempts<'_> {
    /// Tries one start after another, until they have cost as much as starting the scanner does. It
    /// breaks with a match, or goes on with the first start that is left.
    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn run(
        self,
        bytes: &[u8],
        Range { mut start, end: last }: Range<usize>,
        tags: &mut [Slot],
        goal: Goal,
    ) -> ControlFlow<Range<usize>, usize> {
        let (&Direct { engine, cost, .. }, mut spent) = (self.direct, Cost::ZERO);
        loop {
            start = self.direct.start_from(bytes, start);
            if start >= last || start > bytes.len() || spent >= Cost::SCAN {
                self.account.enter(Cost::ZERO, spent, start, self.pace);
                return Continue(start);
            }
            let Walk { end, at } = walk_from(engine, bytes, start, tags, goal);
            // A look-ahead can have read far past the match, and the next one may do so again.
            let again = at.min(*self.read).saturating_sub(end.get().unwrap_or(start));
            *self.read = at.max(*self.read);
            spent = spent.plus(Cost::BYTE.times(again));
            if let Some(end) = end.get() {
                work::run(Strategy::Direct);
                if spent > Cost::SCAN || !self.account.is_clear() {
                    self.account.enter(Cost::SCAN.times(2), spent, end, self.pace);
                }
                return Break(start..end);
            }
            (spent, start) = (spent.plus(cost), self.direct.after_failure(bytes, start..at));
        }
    }
}
