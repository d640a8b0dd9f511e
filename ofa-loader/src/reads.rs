//! Notes which bytes an OFA reads, for a trace.

use std::cell::RefCell;

thread_local! {
    /// A bit for each byte of the input, while a trace is being made.
    static READS: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

/// The runtime's function of this name.
pub fn byte_at(bytes: &[u8], index: usize) -> Option<u8> {
    let byte = ofa::__private::byte_at(bytes, index)?;
    READS.with_borrow_mut(|reads| reads.get_mut(index / 64).map(|word| *word |= 1 << (index % 64)));
    Some(byte)
}

/// A bit for each byte that `scan` reads, of an input of this length.
pub fn record(len: usize, scan: impl FnOnce()) -> Vec<u64> {
    READS.set(vec![0; len / 64 + 1]);
    scan();
    READS.take()
}
