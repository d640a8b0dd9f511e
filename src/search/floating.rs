//! The search for a match that may start anywhere.
//!
//! It gives the leftmost-first match because it takes the starts in order and passes over none that
//! could match: the prefilter rules out only starts that cannot, a try that fails rules out its own,
//! and a scanner hands back only where no match is under way. The first start that matches is then
//! the leftmost, and each engine gives the preferred match there.

use core::ops::ControlFlow::{self, Break, Continue};
use core::ops::Range;

use ofa_format::cost::Cost;
use ofa_format::filter::Unit;

use super::request::{Learnt, Request, Search};
use super::skipping::{Glance, Skip, Skipping};
use crate::base::account::Account;
use crate::base::anchored::{Anchored, Goal, Slot, Walk, walk_from};
use crate::base::marks::Marks;
use crate::base::scan::{Input, Outcome, Rest, SpanScanner, Wanted};
use crate::base::utf8;
use crate::base::work::{self, Strategy};

pub struct Floating {
    pub skip: Skip,
    /// Tried at a candidate. Where it matches, that saves the scan and the way back to the start.
    pub direct: Option<Direct>,
    pub scanner: &'static dyn SpanScanner,
}

/// A compiled tagged DFA, and what a match can start at.
#[derive(Clone, Copy)]
pub struct Direct(pub &'static dyn Anchored, pub Unit);

impl Search for Floating {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        match request.memory {
            Some(Some(_)) => self.search(bytes, at, request),
            _ => self.begin(bytes, at, request),
        }
    }
}

impl Floating {
    /// The first search of an input. On a line, setting up the loop takes longer than a try does, so the
    /// first start that the loop would try is tried at once.
    #[inline(never)]
    fn begin(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let glance = self.skip.glance(bytes, at);
        match (glance, self.direct) {
            (Glance::NoMatch, _) => None,
            (Glance::Start(start), Some(Direct(dfa, unit)))
                if unit == Unit::Byte || utf8::boundary_from(bytes, start) == start =>
            {
                let Walk { end, .. } = walk_from(dfa, bytes, start, request.tags, request.goal);
                let found =
                    end.get().map(|end| start..end).inspect(|_| work::run(Strategy::Direct));
                found.or_else(|| self.set_up(glance, bytes, start + 1, request))
            }
            _ => self.set_up(glance, bytes, at, request),
        }
    }

    #[inline(never)]
    fn set_up(
        &self,
        glance: Glance,
        bytes: &[u8],
        at: usize,
        request: &mut Request<'_>,
    ) -> Option<Range<usize>> {
        let (skipping, mut own) = (Skipping::after(glance)?, None);
        let memory = request.memory.as_deref_mut().unwrap_or(&mut own);
        *memory = Some(Learnt { skipping, read: 0, marks: Marks::default() });
        self.search(
            bytes,
            at,
            &mut Request { tags: request.tags, goal: request.goal, memory: Some(memory) },
        )
    }

    #[inline(never)]
    fn search(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let goal = request.goal;
        let Request { tags, memory: Some(Some(Learnt { skipping, read, marks })), .. } = request
        else {
            unreachable!("`set_up` has filled the memory")
        };
        let entry = if self.direct.is_some() { Cost::ZERO } else { Cost::SCAN };
        let scan = |account: &mut Account, mut starts: Range<usize>| {
            if let Some(direct) = self.direct.filter(|_| account.allows(starts.start)) {
                let attempts = Attempts { direct, pace: self.skip.pace, account, read };
                starts.start = attempts.run(bytes, starts.clone(), tags, goal).map_break(Some)?;
                if starts.is_empty() || starts.start > bytes.len() {
                    return Continue(starts.start);
                }
            }
            let rest = Rest::from(starts.end.max(account.until));
            account.enter(Cost::ZERO, entry, starts.start, self.skip.pace);
            match self.scanner.find(bytes, starts.start, rest, Wanted { tags, goal, marks }) {
                Outcome::Found(span) => Break(Some(span)),
                Outcome::Idle(at) => Continue(at),
                Outcome::Nothing => Break(None),
            }
        };
        skipping.run(self.skip, Input::whole(bytes), (at, entry), scan).ok()?
    }
}

/// Direct attempts of the tagged DFA, with what they are entered in.
struct Attempts<'a> {
    direct: Direct,
    pace: Cost,
    account: &'a mut Account,
    read: &'a mut usize,
}

impl Attempts<'_> {
    /// Tries one start after another, until they have cost as much as starting the scanner does. It
    /// breaks with a match, or goes on with the first start that is left.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn run(
        self,
        bytes: &[u8],
        Range { mut start, end: last }: Range<usize>,
        tags: &mut [Slot],
        goal: Goal,
    ) -> ControlFlow<Range<usize>, usize> {
        let (Direct(dfa, unit), mut spent) = (self.direct, Cost::ZERO);
        loop {
            start = if unit == Unit::Char { utf8::boundary_from(bytes, start) } else { start };
            if start >= last || start > bytes.len() || spent >= Cost::SCAN {
                self.account.enter(Cost::ZERO, spent, start, self.pace);
                return Continue(start);
            }
            let Walk { end, at } = walk_from(dfa, bytes, start, tags, goal);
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
            (spent, start) = (spent.plus(Cost::TRY), start + 1);
        }
    }
}
