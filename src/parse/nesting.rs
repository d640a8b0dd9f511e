//! Keeps a type that holds itself from overflowing the stack, where the input decides how deep it goes.
//!
//! A count of levels would not do, since a level takes as much stack as its type needs. The levels are
//! kept for the thread, since a parse can come back through `FromStr` or a function of the user's.

#[cfg(feature = "std")]
use core::cell::Cell;

/// The stack that nested values may take. A thread has at least 1 MiB on every desktop system.
#[cfg(feature = "std")]
const STACK_BYTES: usize = 768 << 10;

/// So many levels are never refused. That spares tools such as Miri, whose variables lie on no stack.
#[cfg(feature = "std")]
const SHALLOW: usize = 16;

#[cfg(feature = "std")]
std::thread_local! {
    /// How many values are being built, one inside another.
    static LEVELS: Cell<usize> = const { Cell::new(0) };
    /// Where the stack stood for the outermost.
    static BASE: Cell<usize> = const { Cell::new(0) };
}

/// Lives while one value is being built.
pub(crate) struct Level(());

impl Level {
    /// There is none if the values around it have taken too much stack.
    #[cfg(feature = "std")]
    #[inline]
    pub fn enter() -> Option<Self> {
        let local = 0u8;
        let here = (&raw const local).addr();
        let levels = LEVELS.get();
        if levels == 0 {
            BASE.set(here);
        } else if levels > SHALLOW && BASE.get().abs_diff(here) > STACK_BYTES {
            return None;
        }
        LEVELS.set(levels + 1);
        Some(Self(()))
    }

    /// Without `std`, nothing is known of the stack.
    #[cfg(not(feature = "std"))]
    #[inline]
    #[expect(clippy::unnecessary_wraps)]
    pub fn enter() -> Option<Self> {
        Some(Self(()))
    }
}

#[cfg(feature = "std")]
impl Drop for Level {
    #[inline]
    fn drop(&mut self) {
        LEVELS.set(LEVELS.get() - 1);
    }
}
