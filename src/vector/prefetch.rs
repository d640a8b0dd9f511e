//! Asks for input before a kernel needs it. The CPU's own prefetcher stops at the end of each page.

/// Far enough to hide a trip to memory, and near enough to stay in the first cache.
const DISTANCE: usize = 2048;

/// Starts to load the cache line that lies some way past the start of `bytes`.
#[inline(always)]
#[cfg_attr(target_arch = "x86_64", expect(unsafe_code))]
pub(super) fn prefetch_ahead(bytes: &[u8]) {
    let ahead = bytes.as_ptr().wrapping_add(DISTANCE);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: the instruction is part of SSE, and a prefetch is only a hint. It reads nothing that
    // the program can see and never faults, whatever the address.
    unsafe {
        use core::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(ahead.cast());
    }
    let _ = ahead;
}
