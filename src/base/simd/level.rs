//! The widths of vectors, and which one is in use.

use core::sync::atomic::{AtomicU8, Ordering};

/// A width of vectors that has a byte shuffle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VectorLevel {
    Scalar,
    /// SSSE3, NEON or WebAssembly's SIMD.
    Bits128,
    Avx2,
    Avx512,
}

impl VectorLevel {
    pub(super) const ALL: [Self; 4] = [Self::Scalar, Self::Bits128, Self::Avx2, Self::Avx512];
}

/// A level, once one has been stored.
#[allow(dead_code, reason = "a target without vectors has no choice to keep")]
pub(super) struct Cell(AtomicU8);

#[allow(dead_code, reason = "likewise")]
impl Cell {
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

    /// Whether it holds a level, and that is not the scalar one.
    #[inline]
    pub fn has_vectors(&self) -> bool {
        self.0.load(Ordering::Relaxed).cast_signed() > 0
    }

    pub fn set(&self, level: VectorLevel) {
        self.0.store(level as u8, Ordering::Relaxed);
    }
}
