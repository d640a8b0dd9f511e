//! The members as one pattern.
//!
//! A member that runs alone cannot know that another has matched at an earlier start, so it may read a
//! long way for nothing. Here that match ends its threads.

use core::ops::Range;

use crate::base::anchored::{Goal, Slot};
use crate::base::work::{self, Strategy};
use crate::search::floating::Floating;
use crate::search::request::{Memory, Request, Search};

/// No pattern is long enough for an index of more bits.
const MOST_BITS: usize = 24;

pub struct Alternation {
    /// Group `1 + i` takes part if bit `i` of the member's index is set.
    pub search: &'static Floating,
    /// Without them, it is a share's lazy DFA. That does not name the member, and lacks the anchored
    /// ones, for which the first search has served.
    pub bits: Option<usize>,
    pub role: Role,
}

/// How it ranks beside the index.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// The set is small and has a prefilter, or no member has a key.
    First,
    /// It serves where the members' runs are many, or read the same input again.
    Second,
    /// It needs a heap, so it serves only for the latter, and only if there is one.
    OnHeap,
}

impl Alternation {
    #[inline]
    pub(super) fn can_run(&self) -> bool {
        cfg!(feature = "alloc") || self.role != Role::OnHeap
    }

    pub(super) fn find(
        &self,
        bytes: &[u8],
        at: usize,
        memory: &mut Memory,
    ) -> Option<(Option<usize>, Range<usize>)> {
        let tags = &mut [Slot::UNSET; 2 * MOST_BITS][..2 * self.bits.unwrap_or(0)];
        let request = &mut Request { tags, goal: Goal::Preferred, memory };
        let span = self.search.find(bytes, at, request)?;
        work::run(Strategy::Alternation);
        let bits = tags.as_chunks().0.iter().rev().map(|&[_, end]| usize::from(end != Slot::UNSET));
        Some((self.bits.map(|_| bits.fold(0, |member, bit| member << 1 | bit)), span))
    }
}
