//! The vector path. Its kernels are written once, for every instruction set and every pattern.

// A kernel gets its instruction set only by being inlined into the function that enables it.
// A debug build does without that, since every inlined copy would keep its own stack slots.
#![expect(clippy::inline_always)]
// Other targets have no vectors, and never call the kernels that need them.
#![cfg_attr(
    not(any(
        target_arch = "x86",
        target_arch = "x86_64",
        target_arch = "aarch64",
        target_feature = "simd128"
    )),
    allow(unused)
)]

pub(crate) mod bits;
mod few;
pub(crate) mod filter;
mod grams;
pub(crate) mod level;
pub(crate) mod lookup;
#[cfg(feature = "simd")]
mod prefetch;
mod probes;
