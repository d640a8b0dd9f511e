//! The back end for targets without vectors. Every back end has these same items.

use super::level::VectorLevel;
use super::ops::{Compares, Kernel, NarrowKernel, absent};

/// The first item if the target has vectors, and otherwise the second.
#[macro_export]
macro_rules! by_vectors {
    ($with:item $without:item) => {
        $without
    };
}

/// The levels of this CPU, ascending.
pub fn levels() -> impl Iterator<Item = VectorLevel> {
    VectorLevel::ALL.into_iter().take(1)
}

/// Does nothing, since there is only the scalar level.
pub fn limit_vector_level(_: VectorLevel) {}

#[inline]
pub(crate) fn level() -> VectorLevel {
    VectorLevel::Scalar
}

#[inline]
pub(crate) fn has_vectors() -> bool {
    false
}

/// Whether [`Baseline`] has real vectors.
pub(crate) const HAS_BASELINE: bool = false;

/// Stands in for vectors, so that the code which needs them compiles. Only the shift-or pass runs it, and
/// that needs no comparisons.
#[derive(Clone, Copy)]
pub struct Baseline(());

impl Baseline {
    pub const NEW: Self = Self(());
}

impl Compares for Baseline {
    type Vector = [u64; 2];

    #[inline]
    fn load_chunk(self, chunk: &[u8; 16]) -> [u64; 2] {
        [0, 1].map(|half| u64::from_le_bytes(chunk.as_chunks().0[half]))
    }
    #[inline]
    fn union(self, a: [u64; 2], b: [u64; 2]) -> [u64; 2] {
        [a[0] | b[0], a[1] | b[1]]
    }
    #[inline]
    fn halves(self, a: [u64; 2]) -> [u64; 2] {
        a
    }

    absent! {
        is([u64; 2], u8) -> [u64; 2];
        is_between([u64; 2], u8, u8) -> [u64; 2];
        with_bits([u64; 2], u8) -> [u64; 2];
        intersection([u64; 2], [u64; 2]) -> [u64; 2];
        complement([u64; 2]) -> [u64; 2];
        signs([u64; 2]) -> u32;
    }
}

#[inline]
pub(crate) fn prefetch(_: &[u8]) {}

/// Runs a kernel without vectors.
#[inline]
pub(crate) fn widest<T, K: Kernel<T>>(kernel: &K, bytes: &[u8], at: usize, state: T) -> K::Output {
    kernel.scalar(bytes, at, state)
}

/// Runs a narrow kernel without vectors.
#[inline]
pub(crate) fn narrow<T, K: NarrowKernel<T>>(
    kernel: &K,
    bytes: &[u8],
    at: usize,
    state: T,
) -> K::Output {
    kernel.scalar(bytes, at, state)
}
