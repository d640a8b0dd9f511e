//! What a search remembers of some members. The room is fixed, so that it needs no allocator.

use super::member::Progress;
use crate::base::anchored::Slot;

const ROOM: usize = 16;
/// A run that reads more than this has read *far*. Only such runs could make a search quadratic.
pub(super) const FAR: usize = 1024;

#[derive(Clone, Copy)]
pub(super) struct Runner {
    pub member: usize,
    pub progress: Progress,
    /// It has been called for at the starts before this.
    pub limit: usize,
    /// The end of the match at `progress.at`, if that has been found.
    pub end: Slot,
}

#[derive(Clone)]
pub(super) struct Runners {
    /// Most searches need none, and are spared writing it.
    room: Option<[Runner; ROOM]>,
    len: usize,
}

impl Runner {
    const BLANK: Self = Self::new(0, Progress::from(0), 0);

    #[inline]
    pub const fn new(member: usize, progress: Progress, limit: usize) -> Self {
        Self { member, progress, limit, end: Slot::UNSET }
    }

    /// Whether it has a match, or starts that are yet to be run.
    #[inline]
    pub fn is_pending(&self) -> bool {
        self.progress.at < self.limit
    }
}

impl Runners {
    /// A constant would be copied whole.
    #[inline]
    pub fn none() -> Self {
        Self { room: None, len: 0 }
    }

    #[inline]
    pub fn all(&mut self) -> &mut [Runner] {
        self.room.as_mut().map_or(&mut [], |room| &mut room[..self.len])
    }

    #[inline]
    pub fn of(&mut self, member: usize) -> Option<&mut Runner> {
        self.all().iter_mut().find(|runner| runner.member == member)
    }

    #[inline]
    pub fn is_full(&self) -> bool {
        self.len == ROOM
    }

    /// There has to be room.
    #[inline]
    pub fn push(&mut self, runner: Runner) {
        self.room.get_or_insert([Runner::BLANK; ROOM])[self.len] = runner;
        self.len += 1;
    }

    /// The last one takes its place.
    #[inline]
    pub fn remove(&mut self, place: usize) {
        let all = self.all();
        all[place] = all[all.len() - 1];
        self.len -= 1;
    }
}
