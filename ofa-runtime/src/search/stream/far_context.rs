//! The *context*: the input that a stream keeps for look-behinds without a bound.
//!
//! The search of each new chunk may read all of the context again, which would be quadratic. So if the
//! context is long, a search waits until enough new input pays for it. It also runs, once, when input has
//! arrived that no look-behind can cross, since the context can be dropped after that search.

use crate::engine::prefilter::Run;

/// A context of up to so many bytes never makes a search wait. Each new byte pays for one more.
const FREE_BYTES: usize = 1 << 10;

/// The bounds of the context in the input that is kept.
#[derive(Clone)]
pub(crate) struct FarContext {
    /// The runs of classes that all the look-behinds together can read, nearest first.
    reach: &'static [Run],
    /// The first byte that a look-behind may still read.
    pub start: usize,
    /// The end of the context, from which searches go on.
    end: usize,
    /// Whether a search has read this context without paying for it. Only a wholly new context gets another.
    has_had_free_search: bool,
}

impl FarContext {
    pub fn new(reach: &'static [Run]) -> Self {
        Self { reach, start: 0, end: 0, has_had_free_search: false }
    }

    /// Whether a search may run, now that the last `new` of the bytes have not been searched.
    pub fn allows_search(&mut self, bytes: &[u8], new: usize) -> bool {
        if self.end - self.start <= FREE_BYTES + new {
            return true;
        }
        // Only the last few new bytes are tested, which keeps this check cheap.
        let floor = bytes.len().saturating_sub(new.min(FREE_BYTES)).max(self.end);
        let stops_look_behinds = Run::go_back(self.reach, bytes, floor - 1, bytes.len()) >= floor;
        stops_look_behinds && !core::mem::replace(&mut self.has_had_free_search, true)
    }

    /// Takes note that no search will begin before `end`.
    pub fn move_to(&mut self, bytes: &[u8], end: usize) {
        if end > self.end {
            let start = Run::go_back(self.reach, bytes, self.start, end);
            let overlaps_old_context = start < self.end;
            self.has_had_free_search &= overlaps_old_context;
            self.start = start;
            self.end = end;
        }
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.start -= dropped;
        self.end -= dropped;
    }
}
