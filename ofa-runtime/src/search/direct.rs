//! The interface of *direct code*: the backtracking search that the compiler writes for one pattern.
//!
//! Direct code takes candidates from a filter, looks back from each for the positions at which a match could
//! start, and tries the pattern at each of those. That gives the leftmost-first match, because it takes the
//! starts in order, passes over none that could match, and tries the choices at each start in the order of
//! preference.

use core::ops::Range;
use core::panic::RefUnwindSafe;

use ofa_common::cost::FUEL_FOR_GROUPS;

use super::skipping::Skipping;
use crate::base::anchored::{Anchored, Goal, Slot, Walk};
use crate::base::fuel::Fuel;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::Prefilter;

/// A pattern as direct code.
pub trait Direct: Sync + RefUnwindSafe {
    /// The leftmost-first match from `start` on. Its groups go to `tags`, unless that is empty.
    ///
    /// Without a `feed`, the code finds its own candidates. Code with no loop over candidates, as for `^a`,
    /// only tries `start`.
    fn run(
        &self,
        bytes: &[u8],
        start: usize,
        tags: &mut [Slot],
        fuel: &mut Fuel,
        feed: Option<&mut Feed<'_>>,
    ) -> Tried;
}

/// The result of direct code: a match, no match, or out of fuel.
///
/// It is two slots and not an enum, so that it is returned in two registers.
#[derive(Clone, Copy)]
pub struct Tried {
    /// The start of the match, or the first start that there was no fuel for.
    start: Slot,
    /// The end of the match, if there is one.
    end: Slot,
}

impl Tried {
    pub const NOTHING: Self = Self { start: Slot::UNSET, end: Slot::UNSET };

    #[inline]
    #[must_use]
    pub fn found(start: usize, end: usize) -> Self {
        work::run(Strategy::Direct);
        work::touch(1);
        Self { start: Slot(start), end: Slot(end) }
    }

    #[inline]
    #[must_use]
    pub fn out_of_fuel(start: usize) -> Self {
        Self { start: Slot(start), end: Slot::UNSET }
    }

    /// `Ok` is the result of the search. `Err` is the start from which a linear search has to take over.
    #[inline]
    pub(crate) fn result(self) -> Result<Option<Range<usize>>, usize> {
        match (self.end.get(), self.start.get()) {
            (Some(end), _) => Ok(Some(self.start.0..end)),
            (None, None) => Ok(None),
            (None, Some(start)) => Err(start),
        }
    }
}

/// A supply of candidates, which direct code uses in place of its own probes.
pub struct Feed<'a>(FeedSource<'a>);

enum FeedSource<'a> {
    /// Only this start is to be tried.
    OneStart(usize),
    /// The prefilter's vector kernel finds the candidates, a batch at a time.
    Prefilter(PrefilterFeed<'a>),
}

struct PrefilterFeed<'a> {
    prefilter: &'a Prefilter,
    skipping: &'a mut Skipping,
    /// The fuel that a candidate costs if it leads to no match.
    false_candidate_cost: u32,
}

impl<'a> Feed<'a> {
    #[inline]
    pub(crate) fn from_prefilter(
        prefilter: &'a Prefilter,
        skipping: &'a mut Skipping,
        false_candidate_cost: u32,
    ) -> Self {
        Self(FeedSource::Prefilter(PrefilterFeed { prefilter, skipping, false_candidate_cost }))
    }

    /// The first candidate from `start` on. A candidate that has turned out false is paid for from `fuel`.
    #[inline(never)]
    pub fn next(&mut self, bytes: &[u8], start: usize, fuel: &mut Fuel) -> Option<usize> {
        match &mut self.0 {
            FeedSource::OneStart(only) => Some(*only).filter(|&only| only >= start),
            FeedSource::Prefilter(feed) => feed.next(bytes, start, fuel),
        }
    }
}

impl PrefilterFeed<'_> {
    #[inline]
    fn next(&mut self, bytes: &[u8], at: usize, fuel: &mut Fuel) -> Option<usize> {
        // If this search has had a candidate, that one was false, or the code would not ask for another.
        let cost = if self.skipping.candidates_given == 0 { 0 } else { self.false_candidate_cost };
        let candidate = self.skipping.candidate(self.prefilter, bytes, at)?;
        fuel.skip_to(candidate, cost);
        Some(candidate)
    }
}

/// An anchored engine made of direct code, which it runs at a single start.
pub struct AtOneStart {
    pub code: &'static dyn Direct,
    /// The engine that takes over if the fuel runs out. It is `None` if the code is linear without fuel.
    pub linear: Option<&'static dyn Anchored>,
}

/// Direct code gives the preferred match, whatever the goal.
impl Anchored for AtOneStart {
    fn walk(&self, bytes: &[u8], at: usize, tags: &mut [Slot], goal: Goal) -> Walk {
        let feed = &mut Feed(FeedSource::OneStart(at));
        let fuel = &mut match self.linear {
            Some(_) => Fuel::new(at, bytes.len() - at, FUEL_FOR_GROUPS),
            None => Fuel::ENDLESS,
        };
        let tried = self.code.run(bytes, at, tags, fuel, Some(feed));
        match (tried.result(), self.linear) {
            (Ok(Some(span)), _) => Walk { end: Slot(span.end), at: span.end },
            (Err(_), Some(linear)) => linear.walk(bytes, at, tags, goal),
            _ => Walk { end: Slot::UNSET, at },
        }
    }
}
