//! The widths of vectors.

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
