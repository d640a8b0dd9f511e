//! An atomic cell for a [`VectorLevel`].
//!
//! It is a module of the back ends that have vectors, since some other targets have no atomics.

use core::sync::atomic::{AtomicU8, Ordering};

use crate::base::simd::level::VectorLevel;

/// A level, once one has been stored.
pub(super) struct LevelCell(AtomicU8);

impl LevelCell {
    pub const fn empty() -> Self {
        Self(AtomicU8::new(u8::MAX))
    }

    #[inline]
    pub fn get(&self) -> Option<VectorLevel> {
        match self.0.load(Ordering::Relaxed) {
            0 => Some(VectorLevel::Scalar),
            1 => Some(VectorLevel::Bits128),
            2 => Some(VectorLevel::Avx2),
            3 => Some(VectorLevel::Avx512),
            _ => None,
        }
    }

    /// Whether the cell holds a level, and that is not the scalar one.
    #[inline]
    #[allow(dead_code, reason = "only x86 has a first use to tell apart")]
    pub fn has_vectors(&self) -> bool {
        // As a signed number, the empty cell is -1, so one comparison tests both.
        self.0.load(Ordering::Relaxed).cast_signed() > 0
    }

    pub fn set(&self, level: VectorLevel) {
        self.0.store(level as u8, Ordering::Relaxed);
    }
}
