//! The back end for targets without vectors.

use super::level::VectorLevel;
use super::ops::{Compares, Kernel, NarrowKernel};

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
pub(crate) fn has_vectors() -> bool {
    false
}

pub(crate) const HAS_BASELINE: bool = false;

/// Stands in for vectors, so that the code which needs them compiles. It never runs.
#[derive(Clone, Copy)]
pub struct Baseline(());

impl Baseline {
    pub const NEW: Self = Self(());
}

impl Compares for Baseline {
    type Vector = ();

    fn load_chunk(self, _: &[u8; 16]) {}
    fn is(self, (): (), _: u8) {}
    fn is_between(self, (): (), _: u8, _: u8) {}
    fn with_bits(self, (): (), _: u8) {}
    fn union(self, (): (), (): ()) {}
    fn intersection(self, (): (), (): ()) {}
    fn complement(self, (): ()) {}
    fn signs(self, (): ()) -> u32 {
        0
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
