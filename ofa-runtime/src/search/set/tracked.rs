//! Remembers how far a few members have got in one input.
//!
//! A set may have thousands of members, and a search has no heap to keep a state for each. So it has a fixed
//! room for the few that need one. `sweep` and `leftmost` each say what they do when that is full.

use super::member::Progress;
use crate::base::anchored::Slot;

/// How many members can be tracked at once.
const CAPACITY: usize = 16;
/// A run that reads more bytes than this has read *far*. Only such runs could make a search quadratic.
pub(super) const LONG_READ: usize = 1024;

/// The state of one member in one input.
#[derive(Clone, Copy)]
pub(super) struct TrackedMember {
    pub member: usize,
    pub progress: Progress,
    /// One past the last start that the member's candidates have left so far.
    pub limit: usize,
    /// The end of the match at `progress.at`, if that has been found.
    pub end: Slot,
}

/// The members that are tracked, in no order.
#[derive(Clone)]
pub(super) struct Tracker {
    /// The slots. They are `None` until a member is tracked, which spares most searches initializing them.
    room: Option<[TrackedMember; CAPACITY]>,
    len: usize,
}

impl TrackedMember {
    const BLANK: Self = Self::new(0, Progress::from(0), 0);

    pub const fn new(member: usize, progress: Progress, limit: usize) -> Self {
        Self { member, progress, limit, end: Slot::UNSET }
    }

    /// Whether the member has a match, or starts that are yet to be run.
    pub fn is_pending(&self) -> bool {
        self.progress.at < self.limit
    }
}

impl Tracker {
    /// An empty tracker. This is a function because a constant would be copied whole, unused room and all.
    pub fn none() -> Self {
        Self { room: None, len: 0 }
    }

    pub fn all(&mut self) -> &mut [TrackedMember] {
        self.room.as_mut().map_or(&mut [], |room| &mut room[..self.len])
    }

    /// The state of this member, if it is tracked.
    pub fn of(&mut self, member: usize) -> Option<&mut TrackedMember> {
        self.all().iter_mut().find(|tracked| tracked.member == member)
    }

    pub fn is_full(&self) -> bool {
        self.len == CAPACITY
    }

    /// Tracks one more member. There has to be room.
    pub fn push(&mut self, tracked: TrackedMember) {
        self.room.get_or_insert([TrackedMember::BLANK; CAPACITY])[self.len] = tracked;
        self.len += 1;
    }

    /// Forgets the member in this `place`, which the last one then takes.
    pub fn remove(&mut self, place: usize) {
        let all = self.all();
        all[place] = all[all.len() - 1];
        self.len -= 1;
    }
}
