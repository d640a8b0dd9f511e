//! A stand-in for ofa's runtime that records which bytes generated code reads.
//!
//! Pass this module to `ofa::__private::compile!` as the path of the crate.

use std::cell::RefCell;

thread_local! {
    /// The address of each byte read, since the code may be handed any part of the input.
    static ADDRESSES: RefCell<Vec<usize>> = const { RefCell::new(Vec::new()) };
}

/// The runtime, with its reads replaced.
pub mod __private {
    pub use ofa::__private::*;

    /// Reads a byte, and records that.
    pub fn byte_at(haystack: &[u8], at: usize) -> Option<u8> {
        let byte = haystack.get(at)?;
        super::ADDRESSES.with_borrow_mut(|all| all.push(std::ptr::from_ref(byte).addr()));
        Some(*byte)
    }

    /// The same for several cursors.
    pub fn scan_cursors(cursors: &Cursors, scan: &mut Scan<'_>) -> Stop {
        cursors.scan_with(scan, byte_at)
    }
}

/// The offsets in `input` that `search` reads, in the order in which it reads them.
pub fn record(input: &[u8], search: impl FnOnce()) -> Vec<usize> {
    ADDRESSES.take();
    search();
    ADDRESSES.take().into_iter().map(|address| address - input.as_ptr().addr()).collect()
}
