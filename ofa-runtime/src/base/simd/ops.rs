//! The traits of instruction sets, and of the kernels that are written once for all of them.

/// Defines methods that an instruction set lacks, and that nothing calls on it.
macro_rules! absent {
    ($($name:ident($($type:ty),*) -> $result:ty;)*) => {$(
        fn $name(self, $(_: $type),*) -> $result {
            unreachable!()
        }
    )*};
}
#[allow(unused_imports, reason = "only the back end without vectors needs it too")]
pub(super) use absent;

/// Proof that the CPU has an instruction set, and its operations on vectors of bytes.
#[allow(dead_code, reason = "a target without vectors implements none")]
pub(crate) trait Simd: Copy {
    type Vector: Copy;
    /// A truth value for each lane.
    type Mask: Copy;
    const LANES: usize;

    /// The first `LANES` bytes.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// The table in each group of 16 lanes.
    fn table(self, table: &[u8; 16]) -> Self::Vector;
    fn splat(self, byte: u8) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The top four bits of each byte, as a number.
    fn high_halves(self, bytes: Self::Vector) -> Self::Vector;
    /// The table's entry for the low four bits of each index, or 0 if its top bit is set.
    fn shuffle(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Mask;
    fn both(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    fn either(self, a: Self::Mask, b: Self::Mask) -> Self::Mask;
    /// A bit for each lane, the first lowest.
    fn bits(self, mask: Self::Mask) -> u64;

    // Only an instruction set of 64 lanes has these. `wide_shuffle` gives a table's entry for the low seven
    // bits of each index.
    absent! {
        add(Self::Vector, Self::Vector) -> Self::Vector;
        wide_shuffle([Self::Vector; 2], Self::Vector) -> Self::Vector;
        words(Self::Vector) -> [u64; 8];
    }
}

/// What direct code does with the 16 lanes that a target guarantees. A test gives all ones in each lane
/// that passes.
pub trait Compares: Copy {
    type Vector: Copy;

    fn load_chunk(self, chunk: &[u8; 16]) -> Self::Vector;
    fn is(self, bytes: Self::Vector, byte: u8) -> Self::Vector;
    /// Tests for the range `first..=last`, which must not hold all 256 bytes.
    fn is_between(self, bytes: Self::Vector, first: u8, last: u8) -> Self::Vector;
    /// Sets these bits in each byte.
    fn with_bits(self, bytes: Self::Vector, bits: u8) -> Self::Vector;
    fn union(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn intersection(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn complement(self, a: Self::Vector) -> Self::Vector;
    /// The top bit of each lane, the first lowest.
    fn signs(self, a: Self::Vector) -> u32;
    /// The lanes as two words, the first lane lowest.
    fn halves(self, a: Self::Vector) -> [u64; 2];
}

/// An instruction set of 16 lanes, which suits short input.
#[allow(dead_code, reason = "a target without vectors has no use for it")]
pub(crate) trait Narrow: Simd {}

/// Work that can be done with vectors of any width, or with none.
///
/// A kernel gets its instruction set only by being inlined into the function that enables it. Its
/// arguments are `Self` and the input, so that they stay in registers.
pub(crate) trait Kernel<State> {
    type Output;

    #[allow(dead_code, reason = "a target without vectors has no use for it")]
    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], at: usize, state: State) -> Self::Output;
    fn scalar(&self, bytes: &[u8], at: usize, state: State) -> Self::Output;
}

/// A [`Kernel`] that only runs with 16 lanes, or with none.
pub(crate) trait NarrowKernel<State> {
    type Output;

    #[allow(dead_code, reason = "a target without vectors has no use for it")]
    fn vector<S: Narrow>(&self, simd: S, bytes: &[u8], at: usize, state: State) -> Self::Output;
    fn scalar(&self, bytes: &[u8], at: usize, state: State) -> Self::Output;
}

/// Defines methods whose bodies are instructions of the set that `self` is proof of.
#[allow(unused_macros, reason = "a target without vectors has no use for it")]
macro_rules! instructions {
    ($($name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
        #[allow(unused_unsafe, clippy::cast_ptr_alignment)]
        fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: see the parent module.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "a target without vectors has no use for it")]
pub(super) use instructions;
