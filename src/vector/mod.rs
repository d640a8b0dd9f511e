//! The vector path. Its kernels are written once, for every instruction set and every pattern.

// A kernel gets its instruction set only by being inlined into the function that enables it.
// A debug build does without that, since every inlined copy would keep its own stack slots.
#![expect(clippy::inline_always)]

pub(crate) mod bits;
mod few;
pub(crate) mod filter;
mod grams;
pub(crate) mod level;
pub(crate) mod lookup;
#[cfg(feature = "simd")]
mod prefetch;
mod probes;
