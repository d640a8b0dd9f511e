//! A stand-in for ofa's runtime that counts the bytes which generated code reads.

use std::cell::Cell;

thread_local! {
    static READS: Cell<usize> = const { Cell::new(0) };
}

/// The reads on this thread since the last call.
pub fn take() -> usize {
    READS.take()
}

/// What generated code imports: the real runtime, but for `byte_at`.
pub mod __private {
    pub use ofa::__private::*;

    /// Reads a byte and counts it.
    pub fn byte_at(haystack: &[u8], at: usize) -> Option<u8> {
        haystack.get(at).copied().inspect(|_| super::READS.set(super::READS.get() + 1))
    }
}
