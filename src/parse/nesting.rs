//! Keeps a type that holds itself from overflowing the stack, where the input decides how deep it goes.

pub(crate) use self::guard::{Depth, Level};

/// Measures the stack. A count of levels would be less exact, since a level takes as much stack as its type needs.
/// The levels are kept for the thread, since a parse can come back through `FromStr` or a function of the user's.
#[cfg(feature = "std")]
mod guard {
    use core::cell::Cell;

    /// The stack that nested values may take. A thread has at least 1 MiB on every desktop system.
    const STACK_BYTES: usize = 768 << 10;

    /// So many levels are never refused. That spares tools such as Miri, whose variables lie on no stack.
    const SHALLOW: usize = 16;

    std::thread_local! {
        /// How many values are being built, one inside another.
        static LEVELS: Cell<usize> = const { Cell::new(0) };
        /// Where the stack stood for the outermost.
        static BASE: Cell<usize> = const { Cell::new(0) };
    }

    /// A piece of input need not know its depth here.
    #[derive(Clone, Copy, Default)]
    pub struct Depth(());

    /// Lives while one value is being built.
    pub struct Level(());

    impl Level {
        /// There is none if the values around it have taken too much stack.
        #[inline]
        pub fn enter(_: &mut Depth) -> Option<Self> {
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
    }

    impl Drop for Level {
        #[inline]
        fn drop(&mut self) {
            LEVELS.set(LEVELS.get() - 1);
        }
    }
}

/// Counts levels, since nothing is known of the stack or the thread.
#[cfg(not(feature = "std"))]
mod guard {
    const MOST_LEVELS: u8 = 64;

    /// How many values are being built around a piece of input.
    #[derive(Clone, Copy, Default)]
    pub struct Depth(u8);

    /// Lives while one value is being built.
    pub struct Level(());

    impl Level {
        /// There is none if too many values lie around it.
        #[inline]
        pub fn enter(depth: &mut Depth) -> Option<Self> {
            depth.0 += 1;
            (depth.0 <= MOST_LEVELS).then_some(Self(()))
        }
    }
}
