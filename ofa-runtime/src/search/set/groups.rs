//! Finds the groups of a member's match, by running the member again where that match is known to be.
//!
//! Most runs of a member fail, so searches that can do so run without groups, and only a match pays for them.

use core::ops::Range;

use super::index::Index;
use super::member::Progress;
use crate::base::anchored::{Goal, Slot};
use crate::base::marks::Marks;
use crate::base::scan::Sought;
use crate::search::overrun::OverrunGuard;

impl Index {
    /// Writes the groups of a member's match that has this start.
    pub(super) fn groups(
        &self,
        bytes: &[u8],
        member: usize,
        start: usize,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) {
        if !tags.is_empty() {
            let sought = Sought { tags, goal: Goal::Preferred, marks, read: &mut 0 };
            self.members[member].run(bytes, start..start + 1, &mut Progress::from(start), sought);
        }
    }

    /// Writes the groups of a member's match that an iterator has found. Where the iterator's `guard` has
    /// turned to the slow way, that finds the groups too, since a run could overrun the match.
    pub(super) fn groups_in_iterator(
        &self,
        bytes: &[u8],
        member: usize,
        span: Range<usize>,
        guard: Option<&OverrunGuard>,
        tags: &mut [Slot],
        marks: &mut Marks,
    ) {
        let is_slow = guard.is_some_and(|guard| guard.is_slow(span.start));
        match self.members[member].overrun_nfa().filter(|_| is_slow) {
            Some(nfa) => nfa.groups(bytes, span, tags, marks),
            None => self.groups(bytes, member, span.start, tags, marks),
        }
    }
}
