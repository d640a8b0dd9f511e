//! The search that the compiler writes for one pattern.
//!
//! It takes candidates from a filter, looks back from each for the starts that it leaves, and tries the
//! pattern at each of those. That gives the leftmost-first match, because it takes the starts in order and
//! passes over none that could match, and tries the choices at each in the order of preference.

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
    /// The leftmost-first match from `start` on, with its groups if `tags` is not empty. Without a
    /// feed it finds its own candidates. Code with no loop over candidates, as for `^a`, only tries `start`.
    fn run(
        &self,
        bytes: &[u8],
        start: usize,
        tags: &mut [Slot],
        fuel: &mut Fuel,
        feed: Option<&mut Feed<'_>>,
    ) -> Tried;
}

/// What direct code has found. It fits two registers.
#[derive(Clone, Copy)]
pub struct Tried {
    /// The start of the match, or the first start that there was no fuel for.
    start: Slot,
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

    /// The result of the search, or else the start from which a linear search has to take over.
    #[inline]
    pub(crate) fn result(self) -> Result<Option<Range<usize>>, usize> {
        match (self.end.get(), self.start.get()) {
            (Some(end), _) => Ok(Some(self.start.0..end)),
            (None, None) => Ok(None),
            (None, Some(start)) => Err(start),
        }
    }
}

/// Where direct code gets its candidates, if not from its own probes.
pub struct Feed<'a>(Source<'a>);

enum Source<'a> {
    /// Only this start is to be tried.
    Known(usize),
    /// A wide kernel finds them, a batch at a time.
    Kernel(Kernel<'a>),
}

struct Kernel<'a> {
    prefilter: &'a Prefilter,
    skipping: &'a mut Skipping,
    /// The fuel that a candidate costs if it leads to no match.
    toll: u32,
}

impl<'a> Feed<'a> {
    #[inline]
    pub(crate) fn from_kernel(
        prefilter: &'a Prefilter,
        skipping: &'a mut Skipping,
        toll: u32,
    ) -> Self {
        Self(Source::Kernel(Kernel { prefilter, skipping, toll }))
    }

    /// The first candidate from `start` on.
    #[inline(never)]
    pub fn next(&mut self, bytes: &[u8], start: usize, fuel: &mut Fuel) -> Option<usize> {
        match &mut self.0 {
            Source::Known(known) => Some(*known).filter(|&known| known >= start),
            Source::Kernel(kernel) => kernel.next(bytes, start, fuel),
        }
    }
}

impl Kernel<'_> {
    #[inline]
    fn next(&mut self, bytes: &[u8], at: usize, fuel: &mut Fuel) -> Option<usize> {
        // Any earlier candidate of this search was false, or there would be no call for another.
        let toll = if self.skipping.handed == 0 { 0 } else { self.toll };
        let candidate = self.skipping.candidate(self.prefilter, bytes, at)?;
        fuel.skip_to(candidate, toll);
        Some(candidate)
    }
}

/// Direct code at one start, and the engine that takes over if its fuel runs out.
pub struct AtOneStart {
    pub code: &'static dyn Direct,
    /// There is none if the code has too few choices to need fuel.
    pub linear: Option<&'static dyn Anchored>,
}

/// It gives the preferred match whatever the goal.
impl Anchored for AtOneStart {
    fn walk(&self, bytes: &[u8], at: usize, tags: &mut [Slot], goal: Goal) -> Walk {
        let feed = &mut Feed(Source::Known(at));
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
