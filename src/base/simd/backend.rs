//! The back end for targets without vectors.

/// Patterns are compiled as with `simd = false`, so that the skipping machine does all the work.
pub use ofa_macros::{compile_scalar as compile, compile_set_scalar as compile_set};

use super::level::VectorLevel;
use super::ops::{Kernel, NarrowKernel};

/// The levels of this CPU, ascending.
pub fn levels() -> impl Iterator<Item = VectorLevel> {
    VectorLevel::ALL.into_iter().take(1)
}

pub fn limit_vector_level(_: VectorLevel) {}

#[inline]
pub(crate) fn has_vectors() -> bool {
    false
}

#[inline]
pub(crate) fn prefetch(_: &[u8]) {}

#[inline]
pub(crate) fn widest<T, K: Kernel<T>>(kernel: &K, bytes: &[u8], at: usize, state: T) -> K::Output {
    kernel.scalar(bytes, at, state)
}

#[inline]
pub(crate) fn narrow<T, K: NarrowKernel<T>>(
    kernel: &K,
    bytes: &[u8],
    at: usize,
    state: T,
) -> K::Output {
    kernel.scalar(bytes, at, state)
}
