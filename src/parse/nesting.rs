//! Keeps a recursive type from overflowing the stack, since the input decides how deep its values nest.

pub(crate) use self::guard::{Depth, Level};

/// With `std`, the guard measures the stack. A count of levels would be less exact, since a level takes as
/// much stack as its type needs. The state is thread-local, since a parse can be entered again through
/// `FromStr` or a function of the user's.
#[cfg(feature = "std")]
mod guard {
    use core::cell::Cell;

    /// The stack that nested values may take. A thread has at least 1 MiB on every desktop system.
    const STACK_BYTES: usize = 768 << 10;

    /// Nesting up to this depth is never refused. That spares tools such as Miri, whose variables lie on no
    /// stack.
    const SHALLOW: usize = 16;

    std::thread_local! {
        /// How many values are being built, one inside another.
        static LEVELS: Cell<usize> = const { Cell::new(0) };
        /// The stack address at which the outermost value was begun.
        static BASE: Cell<usize> = const { Cell::new(0) };
    }

    /// The depth of a piece of input. It is empty, since the thread keeps the count.
    #[derive(Clone, Copy, Default)]
    pub struct Depth(());

    /// A guard that lives while one value is being built.
    pub struct Level(());

    impl Level {
        /// Begins a value, or returns `None` if the values around it have taken too much stack.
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

/// Without `std`, the guard counts levels, since nothing is known of the stack or the thread.
#[cfg(not(feature = "std"))]
mod guard {
    const MOST_LEVELS: u8 = 64;

    /// How many values are being built around a piece of input.
    #[derive(Clone, Copy, Default)]
    pub struct Depth(u8);

    /// A guard that lives while one value is being built.
    pub struct Level(());

    impl Level {
        /// Begins a value, or returns `None` if too many values lie around it.
        #[inline]
        pub fn enter(depth: &mut Depth) -> Option<Self> {
            depth.0 += 1;
            (depth.0 <= MOST_LEVELS).then_some(Self(()))
        }
    }
}
