//! The vector operations that the kernels use, for each instruction set, and the choice among them.
//!
//! The back ends are `unsafe` code. Their safety rests on two things:
//!
//! - An instruction is only reached through a value of a type that implements `Simd`. A back end
//!   only makes one after the CPU has said that it has the instructions, or where the build's
//!   target guarantees them.
//! - Memory is only read by unaligned loads, from a slice that was just cut to the load's length.

// Exactly one back end is compiled. `backend.rs` has no vectors, and is for every other target.
// Miri is one of those: it cannot run `cpuid`, and lacks some of the vector instructions.
#[cfg_attr(
    all(
        feature = "simd",
        not(miri),
        any(target_arch = "x86", target_arch = "x86_64"),
        target_feature = "sse2",
        not(target_env = "sgx")
    ),
    path = "x86.rs"
)]
#[cfg_attr(
    all(
        feature = "simd",
        not(miri),
        any(
            all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"),
            all(target_arch = "wasm32", target_feature = "simd128")
        )
    ),
    path = "fixed.rs"
)]
mod backend;
mod level;
mod ops;
#[cfg(test)]
mod tests;

pub use self::backend::{Baseline, limit_vector_level};
pub(crate) use self::backend::{HAS_BASELINE, has_vectors, level, narrow, prefetch, widest};
pub use self::level::VectorLevel;
pub use self::ops::Compares;
pub(crate) use self::ops::{Kernel, Narrow, NarrowKernel, Simd};

/// A vector that every CPU of the target has, so that direct code can use it inline.
pub type Chunk = <Baseline as Compares>::Vector;
/// The bytes in a [`Chunk`].
pub(crate) const CHUNK_BYTES: usize = 16;

impl VectorLevel {
    /// The levels of this CPU, ascending.
    pub fn available() -> impl Iterator<Item = Self> {
        backend::levels()
    }
}
