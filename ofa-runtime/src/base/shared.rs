//! Zeroed static memory that all threads share, for the lazy DFA's caches.

use core::panic::RefUnwindSafe;

pub(crate) use self::atomic::fence;
pub use self::atomic::{Word, Zeroed};

/// Leads to the memory of a cache. A `const` cannot point at that memory, but it can point at a `Shared`.
pub trait Shared: Sync + RefUnwindSafe {
    /// The memory for lazy DFAs that have `kinds` kinds of state in all.
    fn region(&self, kinds: usize) -> Region<'_>;
}

/// The memory of a cache, as one of its users sees it.
#[derive(Clone, Copy)]
pub struct Region<'a> {
    pub(crate) words: &'a [Word],
    /// How many kinds of state all users of the cache can have together. Each kind has a start state.
    pub(crate) starts: usize,
    /// The first of the kinds that belong to this user.
    pub(crate) first_kind: u32,
}

impl<'a> Region<'a> {
    /// No cache at all.
    pub const NONE: Self = Self { words: &[], starts: 0, first_kind: 0 };

    /// A cache that has only one user, with `kinds` kinds of state.
    pub fn own(words: &'a [Word], kinds: usize) -> Self {
        Self { words, starts: kinds, first_kind: 0 }
    }
}

impl<const N: usize> Zeroed<N> {
    /// These words as the cache of one user.
    pub fn region(&self, kinds: usize) -> Region<'_> {
        Region::own(self.words(), kinds)
    }
}

#[cfg(target_has_atomic = "32")]
mod atomic {
    #![allow(unsafe_code)]

    use core::cell::UnsafeCell;
    pub use core::sync::atomic::{AtomicU32 as Word, fence};

    /// `N` atomic words. They are declared as integers because rustc checks a static array of atomics one
    /// element at a time, which is slow, and an array of integers at once.
    #[repr(C, align(64))]
    pub struct Zeroed<const N: usize>(UnsafeCell<[u32; N]>);

    // SAFETY: the words are only ever reached as atomics.
    unsafe impl<const N: usize> Sync for Zeroed<N> {}

    impl<const N: usize> Zeroed<N> {
        #[must_use]
        #[expect(clippy::new_without_default, reason = "it is only for statics")]
        pub const fn new() -> Self {
            Self(UnsafeCell::new([0; N]))
        }

        pub fn words(&self) -> &[Word] {
            // SAFETY: `AtomicU32` has the size and the values of `u32`, the struct is aligned for
            // it, and the cell allows writes through a shared reference.
            unsafe { core::slice::from_raw_parts(self.0.get().cast(), N) }
        }
    }
}

/// Stand-ins for a target that cannot compare and swap, and so has no shared memory. No `Word` can exist.
#[cfg(not(target_has_atomic = "32"))]
mod atomic {
    use core::sync::atomic::Ordering;

    pub enum Word {}

    impl Word {
        pub fn load(&self, _: Ordering) -> u32 {
            match *self {}
        }

        pub fn store(&self, _: u32, _: Ordering) {
            match *self {}
        }

        pub fn swap(&self, _: u32, _: Ordering) -> u32 {
            match *self {}
        }

        pub fn fetch_add(&self, _: u32, _: Ordering) -> u32 {
            match *self {}
        }

        pub fn compare_exchange(
            &self,
            _: u32,
            _: u32,
            _: Ordering,
            _: Ordering,
        ) -> Result<u32, u32> {
            match *self {}
        }
    }

    pub fn fence(_: Ordering) {}

    pub struct Zeroed<const N: usize>;

    impl<const N: usize> Zeroed<N> {
        #[must_use]
        pub const fn new() -> Self {
            Self
        }

        pub fn words(&self) -> &[Word] {
            &[]
        }
    }
}
