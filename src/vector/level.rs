//! Chooses the instruction set at run time.

use core::sync::atomic::{AtomicU8, Ordering};

#[cfg(feature = "simd")]
use fearless_simd::{Level, Simd};

/// A width of vectors that has a byte shuffle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum VectorLevel {
    Scalar,
    /// SSE4.2, NEON or WebAssembly's SIMD.
    Bits128,
    Avx2,
    Avx512,
}

const LEVELS: [VectorLevel; 4] =
    [VectorLevel::Scalar, VectorLevel::Bits128, VectorLevel::Avx2, VectorLevel::Avx512];

/// The level in use, or more than any until the first search.
static CURRENT: AtomicU8 = AtomicU8::new(u8::MAX);

/// Keeps all later searches at or below a level, so that tests and benchmarks can reach each.
pub fn limit_vector_level(limit: VectorLevel) {
    CURRENT.store(limit.min(VectorLevel::best()) as u8, Ordering::Relaxed);
}

impl VectorLevel {
    /// The levels of this CPU, ascending.
    pub fn available() -> impl Iterator<Item = Self> {
        LEVELS.into_iter().filter(|&level| level <= Self::best())
    }

    #[inline]
    pub(crate) fn current() -> Self {
        match CURRENT.load(Ordering::Relaxed) {
            0 => Self::Scalar,
            1 => Self::Bits128,
            2 => Self::Avx2,
            3 => Self::Avx512,
            _ => Self::first_use(),
        }
    }

    #[cold]
    fn first_use() -> Self {
        limit_vector_level(Self::Avx512);
        Self::best()
    }

    fn best() -> Self {
        struct Width;
        impl Kernel for Width {
            type Output = VectorLevel;

            #[cfg(feature = "simd")]
            fn vector<S: Simd>(&mut self, _: S) -> VectorLevel {
                LEVELS[1 + (<S::u8s as fearless_simd::SimdBase<S>>::LEN / 16).ilog2() as usize]
            }

            fn scalar(&mut self) -> VectorLevel {
                VectorLevel::Scalar
            }
        }
        Self::Avx512.run(Width)
    }

    /// Runs a kernel with the best instructions of the CPU, up to this level.
    #[cfg(feature = "simd")]
    #[inline(always)]
    pub(super) fn run<K: Kernel>(self, mut kernel: K) -> K::Output {
        let cpu = Level::try_detect().unwrap_or(Level::baseline());
        macro_rules! attempt {
            ($level:ident, $token:ident) => {
                if self >= Self::$level
                    && let Some(simd) = cpu.$token()
                {
                    return simd.vectorize(
                        #[inline(always)]
                        || kernel.vector(simd),
                    );
                }
            };
        }
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        {
            attempt!(Avx512, as_avx512);
            attempt!(Avx2, as_avx2);
            attempt!(Bits128, as_sse4_2);
        }
        #[cfg(target_arch = "aarch64")]
        attempt!(Bits128, as_neon);
        #[cfg(all(target_arch = "wasm32", target_feature = "simd128"))]
        attempt!(Bits128, as_wasm_simd128);
        kernel.scalar()
    }

    #[cfg(not(feature = "simd"))]
    #[inline(always)]
    pub(super) fn run<K: Kernel>(self, mut kernel: K) -> K::Output {
        let _ = self;
        kernel.scalar()
    }
}

/// Work that can be done with vectors of any width, or with none.
///
/// It is lent, not moved: a wide copy of fields that were just written stalls the CPU.
pub(super) trait Kernel {
    type Output;

    #[cfg(feature = "simd")]
    fn vector<S: Simd>(&mut self, simd: S) -> Self::Output;

    fn scalar(&mut self) -> Self::Output;
}
