//! Counts the bytes that engines and kernels touch, so that tests can check costs without a clock.
//!
//! Only a build with the feature `__count` keeps the count.

#[cfg(feature = "__count")]
std::thread_local! {
    static TOUCHED: core::cell::Cell<u64> = const { core::cell::Cell::new(0) };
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
