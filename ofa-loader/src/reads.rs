//! Notes which bytes an OFA reads, for a trace.

use std::cell::RefCell;

thread_local! {
    /// A bit for each byte of the input, while a trace is being made.
    static READS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

/// Reads a byte as the runtime's `byte_at` does, and notes that if a trace is being made.
pub fn byte_at(bytes: &[u8], index: usize) -> Option<u8> {
    let byte = ofa::__private::byte_at(bytes, index)?;
    READS.with_borrow_mut(|reads| reads.get_mut(index / 64).map(|word| *word |= 1 << (index % 64)));
    Some(byte)
}

/// Runs `scan` over an input of `len` bytes, and returns a bit for each byte that it has read.
pub fn record(len: usize, scan: impl FnOnce()) -> Vec<u64> {
    READS.set(vec![0; len / 64 + 1]);
    scan();
    READS.take()
}
