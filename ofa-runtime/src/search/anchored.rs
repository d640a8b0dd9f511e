//! The searches that know one end of the match before they read anything.

use core::ops::Range;

use super::request::{Request, Search};
use crate::base::anchored::{Anchored, Goal, Reverse, walk_from};
use crate::base::work::{self, Strategy};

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

/// A search for the span, and then an engine that reads the match again for its groups. The match
/// is the preferred one at its start, so that engine finds the same.
pub struct ThenGroups(pub &'static dyn Search, pub &'static dyn Anchored);

impl Search for ThenGroups {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let memory = &mut *request.memory;
        let span =
            self.0.find(bytes, at, &mut Request { tags: &mut [], goal: request.goal, memory })?;
        if !request.tags.is_empty() {
            walk_from(self.1, bytes, span.start, request.tags, Goal::Preferred);
        }
        Some(span)
    }
}
