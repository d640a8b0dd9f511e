//! The searches for anchored patterns, which know one end of the match before they read anything.

use core::ops::Range;

use super::request::{Request, Search};
use crate::base::anchored::{Anchored, Goal, Reverse, walk_from};
use crate::base::work::{self, Strategy};

/// The search for a pattern that only matches at the start of the input. It is one run of an anchored engine.
pub struct AtStart(pub &'static dyn Anchored);

impl Search for AtStart {
    #[inline]
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        if at > 0 {
            return None;
        }
        let Self(engine) = *self;
        let walk = walk_from(engine, bytes, 0, request.tags, request.goal);
        if !request.goal.is_a_match() {
            // The caller asks how far the engine got.
            return Some(0..walk.at);
        }
        Some(0..walk.end.get()?)
    }
}

/// The search for a pattern that only matches at the end of the input. It is one run of a reverse engine.
///
/// The earliest start that the engine finds is that of the leftmost match. All matches have the same end, so
/// the order of preference makes no difference to the span.
pub struct AtEnd(pub &'static dyn Reverse);

impl Search for AtEnd {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        work::run(Strategy::FromEnd);
        let Self(reverse) = *self;
        let start = reverse.walk_back(bytes, at, bytes.len(), request.goal)?;
        (request.goal != Goal::Whole || start == 0).then_some(start..bytes.len())
    }
}

/// A search for the span, and then an anchored engine that reads the match again for its groups.
///
/// The match is the preferred one at its start, so the anchored engine finds the same match.
pub struct ThenGroups(pub &'static dyn Search, pub &'static dyn Anchored);

impl Search for ThenGroups {
    fn find(&self, bytes: &[u8], at: usize, request: &mut Request<'_>) -> Option<Range<usize>> {
        let Self(span_search, groups_engine) = self;
        let memory = &mut *request.memory;
        let without_groups = &mut Request { tags: &mut [], goal: request.goal, memory };
        let span = span_search.find(bytes, at, without_groups)?;
        if !request.tags.is_empty() {
            walk_from(*groups_engine, bytes, span.start, request.tags, Goal::Preferred);
        }
        Some(span)
    }
}
