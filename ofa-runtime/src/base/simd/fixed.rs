//! The back end for NEON and WebAssembly, whose 16 lanes the build's target guarantees.
#![allow(unsafe_code, clippy::inline_always, clippy::wildcard_imports)]

#[cfg(target_arch = "aarch64")]
use core::arch::aarch64::{uint8x16_t as Lanes, *};
#[cfg(target_arch = "wasm32")]
use core::arch::wasm32::{v128 as Lanes, *};

mod cell;

use self::cell::LevelCell;
use super::level::VectorLevel;
use super::ops::{Compares, Kernel, Narrow, NarrowKernel, Simd, instructions};

/// The level that [`limit_vector_level`] has set, if it has been called.
static LIMIT: LevelCell = LevelCell::empty();

/// The first item if the target has vectors, and otherwise the second.
#[macro_export]
macro_rules! by_vectors {
    ($with:item $without:item) => {
        $with
    };
}

/// The levels of this CPU, ascending.
pub fn levels() -> impl Iterator<Item = VectorLevel> {
    VectorLevel::ALL.into_iter().take(2)
}

/// Keeps all later searches at or below a level, so that tests and benchmarks can reach each.
pub fn limit_vector_level(limit: VectorLevel) {
    LIMIT.set(limit);
}

/// The level that kernels run at.
#[inline]
pub(crate) fn level() -> VectorLevel {
    if has_vectors() { VectorLevel::Bits128 } else { VectorLevel::Scalar }
}

#[inline]
pub(crate) fn has_vectors() -> bool {
    LIMIT.get() != Some(VectorLevel::Scalar)
}

/// Whether [`Baseline`] has real vectors.
pub(crate) const HAS_BASELINE: bool = true;

/// The vectors that every CPU of the target has, which are all that it has.
#[derive(Clone, Copy)]
pub struct Baseline(());

impl Baseline {
    pub const NEW: Self = Self(());
}

impl Compares for Baseline {
    type Vector = Lanes;

    instructions! {
        load_chunk(chunk: &[u8; 16]) -> Lanes = Target.load(chunk);
        is(bytes: Lanes, byte: u8) -> Lanes = Target.equal(bytes, Target.splat(byte));
        is_between(bytes: Lanes, first: u8, last: u8) -> Lanes = {
            let is_above = Baseline::NEW.is(Target.min(bytes, Target.splat(first)), first);
            Target.both(is_above, Target.equal(Target.min(bytes, Target.splat(last)), bytes))
        };
        with_bits(bytes: Lanes, bits: u8) -> Lanes = Target.or(bytes, Target.splat(bits));
        union(a: Lanes, b: Lanes) -> Lanes = Target.either(a, b);
        intersection(a: Lanes, b: Lanes) -> Lanes = Target.both(a, b);
        complement(a: Lanes) -> Lanes = Target.xor(a, Target.splat(u8::MAX));
        halves(a: Lanes) -> [u64; 2] = core::mem::transmute::<Lanes, [u64; 2]>(a);
        signs(a: Lanes) -> u32 = {
            let is_high = Baseline::NEW.is(Target.and(a, Target.splat(0x80)), 0x80);
            Target.bits(is_high).try_into().unwrap_or(0)
        };
    }
}

#[inline]
pub(crate) fn prefetch(_: &[u8]) {}

/// Runs a kernel with the target's vectors, unless they are turned off.
#[inline]
pub(crate) fn widest<T, K: Kernel<T>>(kernel: &K, bytes: &[u8], at: usize, state: T) -> K::Output {
    if has_vectors() {
        kernel.vector(Target, bytes, at, state)
    } else {
        kernel.scalar(bytes, at, state)
    }
}

/// Runs a narrow kernel with the target's vectors, unless they are turned off.
#[inline]
pub(crate) fn narrow<T, K: NarrowKernel<T>>(
    kernel: &K,
    bytes: &[u8],
    at: usize,
    state: T,
) -> K::Output {
    if has_vectors() {
        kernel.vector(Target, bytes, at, state)
    } else {
        kernel.scalar(bytes, at, state)
    }
}

/// The instruction set that the build's target guarantees.
#[derive(Clone, Copy)]
struct Target;

impl Narrow for Target {}

#[cfg(target_arch = "aarch64")]
impl Simd for Target {
    type Vector = Lanes;
    type Mask = Lanes;
    const LANES: usize = 16;

    instructions! {
        load(bytes: &[u8]) -> Lanes = vld1q_u8(bytes[..16].as_ptr());
        table(table: &[u8; 16]) -> Lanes = vld1q_u8(table.as_ptr());
        splat(byte: u8) -> Lanes = vdupq_n_u8(byte);
        and(a: Lanes, b: Lanes) -> Lanes = vandq_u8(a, b);
        or(a: Lanes, b: Lanes) -> Lanes = vorrq_u8(a, b);
        xor(a: Lanes, b: Lanes) -> Lanes = veorq_u8(a, b);
        min(a: Lanes, b: Lanes) -> Lanes = vminq_u8(a, b);
        high_halves(a: Lanes) -> Lanes = vshrq_n_u8::<4>(a);
        shuffle(table: Lanes, indices: Lanes) -> Lanes = vqtbl1q_u8(table, vandq_u8(indices, vdupq_n_u8(0x8F)));
        equal(a: Lanes, b: Lanes) -> Lanes = vceqq_u8(a, b);
        both(a: Lanes, b: Lanes) -> Lanes = vandq_u8(a, b);
        either(a: Lanes, b: Lanes) -> Lanes = vorrq_u8(a, b);
        bits(mask: Lanes) -> u64 = {
            let weighted = vandq_u8(mask, vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201)));
            u64::from(vaddv_u8(vget_low_u8(weighted))) | u64::from(vaddv_u8(vget_high_u8(weighted))) << 8
        };
    }
}

#[cfg(target_arch = "wasm32")]
impl Simd for Target {
    type Vector = Lanes;
    type Mask = Lanes;
    const LANES: usize = 16;

    instructions! {
        load(bytes: &[u8]) -> Lanes = v128_load(bytes[..16].as_ptr().cast());
        table(table: &[u8; 16]) -> Lanes = v128_load(table.as_ptr().cast());
        splat(byte: u8) -> Lanes = u8x16_splat(byte);
        and(a: Lanes, b: Lanes) -> Lanes = v128_and(a, b);
        or(a: Lanes, b: Lanes) -> Lanes = v128_or(a, b);
        xor(a: Lanes, b: Lanes) -> Lanes = v128_xor(a, b);
        min(a: Lanes, b: Lanes) -> Lanes = u8x16_min(a, b);
        high_halves(a: Lanes) -> Lanes = u8x16_shr(a, 4);
        shuffle(table: Lanes, indices: Lanes) -> Lanes = u8x16_swizzle(table, v128_and(indices, u8x16_splat(0x8F)));
        equal(a: Lanes, b: Lanes) -> Lanes = u8x16_eq(a, b);
        both(a: Lanes, b: Lanes) -> Lanes = v128_and(a, b);
        either(a: Lanes, b: Lanes) -> Lanes = v128_or(a, b);
        bits(mask: Lanes) -> u64 = u8x16_bitmask(mask).into();
    }
}
