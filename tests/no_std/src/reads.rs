//! A stand-in for ofa's runtime that counts the bytes which generated code reads.

use core::sync::atomic::{AtomicUsize, Ordering};

static READS: AtomicUsize = AtomicUsize::new(0);

/// The reads since the last call.
pub fn take() -> usize {
    READS.swap(0, Ordering::Relaxed)
}

/// What generated code imports: the real runtime, but for its reads.
pub mod __private {
    pub use ofa::__private::*;

    pub fn byte_at(haystack: &[u8], at: usize) -> Option<u8> {
        super::READS.fetch_add(1, super::Ordering::Relaxed);
        haystack.get(at).copied()
    }

    /// The same for several cursors.
    pub fn scan_cursors(cursors: &Cursors, scan: &mut Scan<'_>) -> Stop {
        cursors.scan_with(scan, byte_at)
    }
}
