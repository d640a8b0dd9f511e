//! The back end for targets without vectors.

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

pub fn limit_vector_level(_: VectorLevel) {}

#[inline]
pub(crate) fn level() -> VectorLevel {
    VectorLevel::Scalar
}

#[inline]
pub(crate) fn has_vectors() -> bool {
    false
}

pub(crate) const HAS_BASELINE: bool = false;

/// Stands in for vectors, so that the code which needs them compiles. Only the shift-or pass runs it, and makes no tests.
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
