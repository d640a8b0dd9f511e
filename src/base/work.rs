//! Counts the bytes that engines and kernels touch, and notes the strategies that run, so that tests
//! can check both without a clock.
//!
//! Only a build with the feature `__count` keeps the count.

#[cfg(feature = "__count")]
std::thread_local! {
    static TOUCHED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
    static RAN: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
}

#[inline]
pub(crate) fn touch(bytes: usize) {
    #[cfg(feature = "__count")]
    TOUCHED.set(TOUCHED.get() + bytes as u64);
    let _ = bytes;
}

/// This thread's count since the last call.
#[cfg(feature = "__count")]
#[must_use]
pub fn take_work() -> u64 {
    TOUCHED.take()
}

/// A way to an answer that only some patterns or inputs take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// A looser pattern's DFA decided `is_match`.
    Loose,
    /// A looser pattern's reverse DFA bounded the start.
    NearEnd,
    /// One scan told whether the rest of a line is worth trying.
    BriefScan,
    /// A filter's short branch was found where its long ones do not fit.
    ShortBranch,
    /// A filter found a candidate.
    Candidate,
    /// The backtracker took a class as one run.
    BacktrackerRun,
    /// Vectors passed the bytes after which no match can begin.
    Barren,
}

#[inline]
pub(crate) fn run(strategy: Strategy) {
    #[cfg(feature = "__count")]
    RAN.set(RAN.get() | 1 << strategy as u8);
    let _ = strategy;
}

#[cfg(feature = "__count")]
impl Strategy {
    /// Whether it has run on this thread since the last call.
    #[must_use]
    pub fn take(self) -> bool {
        RAN.replace(RAN.get() & !(1 << self as u8)) >> self as u8 & 1 != 0
    }
}
