//! Keeps a type that holds itself from overflowing the stack, where the input decides how deep it goes.
//!
//! A count of levels would not do, since a level takes as much stack as its type needs.

/// The stack that nested values may take. A thread has at least 1 MiB on every desktop system.
const STACK_BYTES: usize = 768 << 10;

/// So many levels are never refused. That spares ordinary types the test, and tools such as Miri,
/// whose variables lie on no stack.
const SHALLOW: usize = 16;

/// How deep a value lies inside others.
#[derive(Clone, Copy)]
pub(crate) struct Nesting {
    levels: usize,
    /// Where the stack stood for the outermost value.
    base: usize,
}

impl Nesting {
    #[inline]
    pub fn outermost() -> Self {
        Self { levels: 0, base: stack_address() }
    }

    #[inline]
    pub fn deeper(self) -> Self {
        Self { levels: self.levels + 1, ..self }
    }

    #[inline]
    pub fn is_too_deep(self) -> bool {
        self.levels > SHALLOW && self.base.abs_diff(stack_address()) > STACK_BYTES
    }
}

#[inline]
fn stack_address() -> usize {
    let local = 0u8;
    (&raw const local).addr()
}
