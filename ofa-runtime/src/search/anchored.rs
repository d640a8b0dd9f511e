//! The searches that know one end of the match before they read anything.

use core::ops::Range;

use ofa_format::cost::SHORT_INPUT;
use ofa_format::nfa::Toward;

use super::request::{Request, Search};
use crate::base::anchored::{Anchored, Goal, Reverse, walk_from};
use crate::base::class::Class;
use crate::base::work::{self, Strategy};
use crate::engine::prefilter::{Filter, Prefilter};

/// Only a match at the start of the input counts, so the engine's preferred one is the answer.
pub struct AtStart(pub &'static dyn Anchored);

impl Search for AtStart {
    #[inline]
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        if at > 0 {
            return None;
        }
        let walk = walk_from(self.0, bytes, 0, request.tags, request.goal);
        if !request.goal.is_a_match() {
            return Some(0..walk.at);
        }
        Some(0..walk.end.get()?)
    }
}

/// Only a match that ends with the input counts. Of those, the leftmost has the earliest start, and
/// whichever way through the pattern is preferred from there has that same end.
pub struct AtEnd(pub &'static dyn Reverse);

impl Search for AtEnd {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        work::run(Strategy::FromEnd);
        let start = self.0.walk_back(bytes, at, bytes.len(), request.goal)?;
        (request.goal != Goal::Whole || start == 0).then_some(start..bytes.len())
    }
}

/// An anchored search that is slow to start, behind quicker tests of what every match has.
pub struct Screened {
    /// Which way the search reads, and a class that has the first byte that a match reads.
    pub edge: (Toward, &'static [u8; 32]),
    /// Its filters read all of the input, so they are only asked if that is short.
    pub prefilter: Option<&'static Prefilter>,
    pub search: &'static dyn Search,
}

impl Search for Screened {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let (toward, class) = self.edge;
        let edge = if toward == Toward::Ahead { bytes.first() } else { bytes.last() };
        let passes = |filter: &Filter| filter.first_candidate(bytes, at).is_some();
        let prefilter = self.prefilter.filter(|_| bytes.len() - at <= SHORT_INPUT);
        if request.goal.is_a_match()
            && !(edge.is_none_or(|&byte| Class(class).contains(byte))
                && prefilter.is_none_or(|it| passes(&it.first) && it.second.iter().all(passes)))
        {
            work::run(Strategy::TurnedAway);
            return None;
        }
        self.search.find(bytes, at, request)
    }
}

/// A search for the span, and then an engine that reads the match again for its groups. The match
/// is the preferred one at its start, so that engine finds the same.
pub struct ThenGroups(pub &'static dyn Search, pub &'static dyn Anchored);

impl Search for ThenGroups {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let memory = request.memory.as_deref_mut();
        let span =
            self.0.find(bytes, at, &mut Request { tags: &mut [], goal: request.goal, memory })?;
        if !request.tags.is_empty() {
            walk_from(self.1, bytes, span.start, request.tags, Goal::Preferred);
        }
        Some(span)
    }
}
