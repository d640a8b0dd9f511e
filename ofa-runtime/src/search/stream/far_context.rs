//! The input that a stream keeps for look-behinds without a bound.
//!
//! Each search of a new chunk may read all of it again. So where it is long, a search waits until enough is new, or until
//! input has come that no look-behind can cross, after which the context is dropped.

use crate::engine::prefilter::Run;

/// A context of up to so many bytes never makes a search wait. Each new byte pays for one more.
const SHORT: usize = 1 << 10;

#[derive(Clone)]
pub(crate) struct FarContext {
    /// What all the look-behinds together can read, nearest first.
    reach: &'static [Run],
    /// It lies between these, and the searches go on from its end.
    pub start: usize,
    end: usize,
    /// Whether it has been read again for free, and has not moved since.
    has_had_its_turn: bool,
}

impl FarContext {
    pub fn new(reach: &'static [Run]) -> Self {
        Self { reach, start: 0, end: 0, has_had_its_turn: false }
    }

    /// Whether a search may run, now that so many of the bytes are `new`.
    pub fn allows_search(&mut self, bytes: &[u8], new: usize) -> bool {
        if self.end - self.start <= SHORT + new {
            return true;
        }
        let floor = bytes.len().saturating_sub(new.min(SHORT)).max(self.end);
        Run::go_back(self.reach, bytes, floor - 1, bytes.len()) >= floor
            && !core::mem::replace(&mut self.has_had_its_turn, true)
    }

    /// Takes note that no search will begin before `end`.
    pub fn move_to(&mut self, bytes: &[u8], end: usize) {
        if end > self.end {
            let start = Run::go_back(self.reach, bytes, self.start, end);
            self.has_had_its_turn &= start < self.end;
            (self.start, self.end) = (start, end);
        }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.start -= dropped;
        self.end -= dropped;
    }
}
