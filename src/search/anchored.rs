//! The searches that know one end of the match before they read anything.

use core::ops::Range;

use ofa_format::cost::SHORT_INPUT;

use super::request::{Request, Search};
use crate::base::anchored::{Anchored, Goal, Reverse, walk_from};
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
        #[cfg(feature = "derive")]
        if request.goal == Goal::Stall {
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

/// An anchored search that a prefilter may spare: every match holds a candidate of each filter. The
/// filters read all of the input, so they are only asked if that is short.
pub struct Screened(pub &'static Prefilter, pub &'static dyn Search);

impl Search for Screened {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let passes = |filter: &Filter| filter.first_candidate(bytes, at).is_some();
        #[cfg(feature = "derive")]
        if request.goal == Goal::Stall {
            return self.1.find(bytes, at, request);
        }
        if bytes.len() - at <= SHORT_INPUT
            && !(passes(&self.0.first) && self.0.second.iter().all(passes))
        {
            work::run(Strategy::TurnedAway);
            return None;
        }
        self.1.find(bytes, at, request)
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
