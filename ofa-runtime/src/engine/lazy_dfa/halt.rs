//! When a pass is to stop, and why it did. The lazy DFA and the bit-parallel NFA both go by these.

use crate::base::scan::Rest;

/// Why a pass stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// The pass has found the end of a match, and was to stop at one.
    Accept,
    /// No match is under way, at a position where [`Until::rest`] lets the pass stop.
    Idle,
    /// No further match is possible.
    Dead,
    /// The pass has come to [`Until::limit`].
    Limit,
    /// The cache is full or stays busy, and the bit-parallel NFA is to take over.
    GaveUp,
}

/// When a pass is to stop.
#[derive(Clone, Copy)]
pub struct Until {
    /// Forwards, the first position that is not looked at. Backwards, the last that is.
    pub limit: usize,
    /// The position from which the pass stops once it is idle.
    pub rest: Rest,
    pub on_match: OnMatch,
}

impl Until {
    /// For a pass that does not stop when it is idle.
    pub(super) const fn limit(limit: usize, on_match: OnMatch) -> Self {
        Self { limit, rest: Rest::NEVER, on_match }
    }
}

/// What a pass does at the end of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnMatch {
    Stop,
    GoOn,
}
