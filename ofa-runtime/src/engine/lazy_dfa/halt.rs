//! When a pass stops, and why it did.

use crate::base::scan::Rest;

/// Why a pass stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    /// It has found a match, and was to stop at one.
    Accept,
    /// No match is under way, and it may rest.
    Idle,
    Dead,
    /// It has come to its limit.
    Limit,
    /// The cache does not serve, and the bit-parallel NFA is to take over.
    Lost,
}

/// When a pass is to stop.
#[derive(Clone, Copy)]
pub struct Until {
    /// Forwards, the first position that is not looked at. Backwards, the last that is.
    pub limit: usize,
    pub rest: Rest,
    pub matches: OnMatch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnMatch {
    Stop,
    GoOn,
}
