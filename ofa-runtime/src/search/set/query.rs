//! What `is_match`, `matches` and `first` each want of the members, so that one sweep serves all three.

use core::ops::Range;

use super::block::Order;
use super::index::Index;
use crate::base::anchored::{Goal, Slot};
use crate::base::buffer::BitSet;
use crate::search::about::GroupNames;

/// A set of members, by number. 256 fit inline, or 1,024 where there is no heap for more.
pub type Members = BitSet<{ if cfg!(feature = "alloc") { 4 } else { 16 } }>;

/// Tells a sweep which members are still worth running, and collects their matches.
pub(super) trait Query {
    /// Which of a member's matches is wanted.
    const GOAL: Goal = Goal::Any;
    /// The order in which a block's candidates are run.
    const ORDER: Order = Order::AsFound;

    /// The member with this number is not wanted, and neither is any higher one.
    fn bound(&self) -> usize;

    /// Whether this member is still worth running.
    fn wants(&self, member: usize) -> bool {
        member < self.bound()
    }

    /// Whether any unanchored member is still wanted. If none is, the sweep can stop early.
    fn wants_unanchored(&self, index: &Index) -> bool {
        index.first_unanchored < self.bound()
    }

    /// Where a run of this member is to write its groups.
    fn tags(&mut self, _member: usize) -> &mut [Slot] {
        &mut []
    }

    /// Takes the match of a member that was wanted.
    fn found(&mut self, member: usize, span: Range<usize>);
}

/// The query of `is_match`: any member that matches.
pub(super) struct AnyMember {
    /// The number of members, or 0 once one has matched.
    pub bound: usize,
}

impl Query for AnyMember {
    fn bound(&self) -> usize {
        self.bound
    }

    fn found(&mut self, _: usize, _: Range<usize>) {
        self.bound = 0;
    }
}

/// The query of `matches`: every member that matches.
pub(super) struct AllMembers<'a> {
    /// The members that have matched.
    pub members: &'a mut Members,
    pub index: &'a Index,
    /// How many unanchored members have not matched yet.
    pub unanchored_left: usize,
}

impl Query for AllMembers<'_> {
    fn bound(&self) -> usize {
        self.index.members.len()
    }

    fn wants(&self, member: usize) -> bool {
        !self.members.contains(member)
    }

    fn wants_unanchored(&self, _: &Index) -> bool {
        self.unanchored_left > 0
    }

    fn found(&mut self, member: usize, _: Range<usize>) {
        self.members.insert(member);
        let is_unanchored = !self.index.members[member].is_anchored;
        self.unanchored_left = self.unanchored_left.saturating_sub(usize::from(is_unanchored));
    }
}

/// The query of `first`: the lowest member that matches, with its span and groups.
pub(super) struct LowestMember<'a> {
    /// The lowest member that has matched so far, or else the number of members.
    pub member: usize,
    pub span: Range<usize>,
    /// The groups of each member.
    pub groups: &'a [GroupNames],
    pub tags: &'a mut [Slot],
}

impl Query for LowestMember<'_> {
    const GOAL: Goal = Goal::Preferred;
    const ORDER: Order = Order::ByMember;

    fn bound(&self) -> usize {
        self.member
    }

    /// All members share the tags. Only a run that matches leaves its groups there, and that match is the
    /// best so far.
    fn tags(&mut self, member: usize) -> &mut [Slot] {
        self.tags.get_mut(..self.groups[member].tags()).unwrap_or_default()
    }

    fn found(&mut self, member: usize, span: Range<usize>) {
        self.member = member;
        self.span = span;
    }
}
