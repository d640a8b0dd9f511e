//! The back end for x86: SSSE3, AVX2 and AVX-512, chosen by what the CPU says.
#![allow(unsafe_code, clippy::inline_always, clippy::wildcard_imports)]

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

mod cell;

use self::cell::Cell;
use super::level::VectorLevel;
use super::ops::{Compares, Kernel, Narrow, NarrowKernel, Simd, instructions};

/// Never above what the CPU has.
static CURRENT: Cell = Cell::empty();

/// The first item if the target has vectors, and otherwise the second.
#[macro_export]
macro_rules! by_vectors {
    ($with:item $without:item) => {
        $with
    };
}

/// The levels of this CPU, ascending.
pub fn levels() -> impl Iterator<Item = VectorLevel> {
    VectorLevel::ALL.into_iter().take(best() as usize + 1)
}

/// Keeps all later searches at or below a level, so that tests and benchmarks can reach each.
pub fn limit_vector_level(limit: VectorLevel) {
    CURRENT.set(limit.min(best()));
}

/// Asks the CPU itself, so that this works without `std`. Asking is slow under a hypervisor.
#[cold]
#[allow(unused_unsafe, reason = "`cpuid` is safe from Rust 1.94 on")]
fn best() -> VectorLevel {
    static BEST: Cell = Cell::empty();
    if let Some(level) = BEST.get() {
        return level;
    }
    let has = |register: u32, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 != 0);
    // SAFETY: every CPU with SSE2 has `cpuid`, and one that sets OSXSAVE has `xgetbv`.
    let (basic, extended, saved) = unsafe {
        let basic = __cpuid(1).ecx;
        let extended = (__cpuid(0).eax >= 7).then(|| __cpuid_count(7, 0));
        (basic, extended, if has(basic, &[26, 27]) { _xgetbv(0) } else { 0 })
    };
    let (ebx, ecx) = extended.map_or((0, 0), |leaf| (leaf.ebx, leaf.ecx));
    // FMA, SSE4.1, SSE4.2, POPCNT, AVX and F16C; BMI1, AVX2 and BMI2; the system saves the registers.
    let avx2 = has(basic, &[9, 12, 19, 20, 23, 28, 29]) && has(ebx, &[3, 5, 8]) && saved & 6 == 6;
    // F, BW and VBMI. VBMI2 marks Ice Lake and later, which do not slow their clocks for these.
    let avx512 = avx2 && has(ebx, &[16, 30]) && has(ecx, &[1, 6]) && saved & 0xE0 == 0xE0;
    let level =
        VectorLevel::ALL[usize::from(has(basic, &[9])) + usize::from(avx2) + usize::from(avx512)];
    BEST.set(level);
    level
}

#[inline]
pub(crate) fn level() -> VectorLevel {
    #[cold]
    fn first_use() -> VectorLevel {
        limit_vector_level(VectorLevel::Avx512);
        best()
    }
    CURRENT.get().unwrap_or_else(first_use)
}

#[inline]
pub(crate) fn has_vectors() -> bool {
    #[cold]
    #[inline(never)]
    fn otherwise() -> bool {
        level() != VectorLevel::Scalar
    }
    CURRENT.has_vectors() || otherwise()
}

pub(crate) const HAS_BASELINE: bool = true;

/// The vectors that every CPU of the target has: SSE2.
#[derive(Clone, Copy)]
pub struct Baseline(());

impl Baseline {
    pub const NEW: Self = Self(());
}

impl Compares for Baseline {
    type Vector = __m128i;

    instructions! {
        load_chunk(chunk: &[u8; 16]) -> __m128i = _mm_loadu_si128(chunk.as_ptr().cast());
        is(bytes: __m128i, byte: u8) -> __m128i = _mm_cmpeq_epi8(bytes, _mm_set1_epi8(byte.cast_signed()));
        // SSE2 only compares signed bytes, so the range is moved to begin at the least of those.
        is_between(bytes: __m128i, first: u8, last: u8) -> __m128i = _mm_cmplt_epi8(
            _mm_add_epi8(bytes, _mm_set1_epi8(0x80u8.wrapping_sub(first).cast_signed())),
            _mm_set1_epi8((last - first).wrapping_add(0x81).cast_signed()),
        );
        with_bits(bytes: __m128i, bits: u8) -> __m128i = _mm_or_si128(bytes, _mm_set1_epi8(bits.cast_signed()));
        union(a: __m128i, b: __m128i) -> __m128i = _mm_or_si128(a, b);
        intersection(a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        complement(a: __m128i) -> __m128i = _mm_xor_si128(a, _mm_set1_epi8(-1));
        halves(a: __m128i) -> [u64; 2] = core::mem::transmute::<__m128i, [u64; 2]>(a);
        signs(a: __m128i) -> u32 = _mm_movemask_epi8(a).cast_unsigned();
    }
}

/// Starts to load the cache line that lies some way past the start of `bytes`. The CPU's own
/// prefetcher stops at the end of each page.
#[inline(always)]
pub(crate) fn prefetch(bytes: &[u8]) {
    /// Far enough to hide a trip to memory, and near enough to stay in the first cache.
    const DISTANCE: usize = 2048;
    // SAFETY: a prefetch is part of SSE, and only a hint. It never faults, whatever the address.
    unsafe { _mm_prefetch::<_MM_HINT_T0>(bytes.as_ptr().wrapping_add(DISTANCE).cast()) }
}

macro_rules! entries {
    ($($name:ident: $kernel:ident, $simd:ident, $features:literal;)*) => {$(
        #[target_feature(enable = $features)]
        fn $name<T, K: $kernel<T>>(kernel: &K, bytes: &[u8], at: usize, state: T) -> K::Output {
            kernel.vector($simd(()), bytes, at, state)
        }
    )*};
}

entries! {
    narrow_ssse3: NarrowKernel, Ssse3, "ssse3";
    with_ssse3: Kernel, Ssse3, "ssse3";
    with_avx2: Kernel, Avx2, "avx2,bmi1,bmi2,popcnt";
    with_avx512: Kernel, Avx512, "avx512f,avx512bw,avx512vbmi,bmi1,bmi2,popcnt";
}

#[inline]
pub(crate) fn widest<T, K: Kernel<T>>(kernel: &K, bytes: &[u8], at: usize, state: T) -> K::Output {
    // SAFETY: the CPU has the features of the current level.
    unsafe {
        match level() {
            VectorLevel::Avx2 => with_avx2(kernel, bytes, at, state),
            VectorLevel::Avx512 => with_avx512(kernel, bytes, at, state),
            VectorLevel::Bits128 => with_ssse3(kernel, bytes, at, state),
            VectorLevel::Scalar => kernel.scalar(bytes, at, state),
        }
    }
}

#[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
pub(crate) fn narrow<T, K: NarrowKernel<T>>(
    kernel: &K,
    bytes: &[u8],
    at: usize,
    state: T,
) -> K::Output {
    #[cold]
    #[inline(never)]
    fn otherwise<T, K: NarrowKernel<T>>(
        kernel: &K,
        bytes: &[u8],
        at: usize,
        state: T,
    ) -> K::Output {
        if has_vectors() {
            narrow(kernel, bytes, at, state)
        } else {
            kernel.scalar(bytes, at, state)
        }
    }
    if CURRENT.has_vectors() {
        // SAFETY: every level above the scalar one has SSSE3.
        unsafe { narrow_ssse3(kernel, bytes, at, state) }
    } else {
        otherwise(kernel, bytes, at, state)
    }
}

#[derive(Clone, Copy)]
struct Ssse3(());
#[derive(Clone, Copy)]
struct Avx2(());
#[derive(Clone, Copy)]
struct Avx512(());

impl Simd for Ssse3 {
    type Vector = __m128i;
    type Mask = __m128i;
    const LANES: usize = 16;

    instructions! {
        load(bytes: &[u8]) -> __m128i = _mm_loadu_si128(bytes[..16].as_ptr().cast());
        table(table: &[u8; 16]) -> __m128i = _mm_loadu_si128(table.as_ptr().cast());
        splat(byte: u8) -> __m128i = _mm_set1_epi8(byte.cast_signed());
        and(a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        or(a: __m128i, b: __m128i) -> __m128i = _mm_or_si128(a, b);
        xor(a: __m128i, b: __m128i) -> __m128i = _mm_xor_si128(a, b);
        min(a: __m128i, b: __m128i) -> __m128i = _mm_min_epu8(a, b);
        high_halves(a: __m128i) -> __m128i = _mm_and_si128(_mm_srli_epi16::<4>(a), _mm_set1_epi8(15));
        shuffle(table: __m128i, indices: __m128i) -> __m128i = _mm_shuffle_epi8(table, indices);
        equal(a: __m128i, b: __m128i) -> __m128i = _mm_cmpeq_epi8(a, b);
        both(a: __m128i, b: __m128i) -> __m128i = _mm_and_si128(a, b);
        either(a: __m128i, b: __m128i) -> __m128i = _mm_or_si128(a, b);
        bits(mask: __m128i) -> u64 = _mm_movemask_epi8(mask).cast_unsigned().into();
    }
}

impl Narrow for Ssse3 {}

impl Simd for Avx2 {
    type Vector = __m256i;
    type Mask = __m256i;
    const LANES: usize = 32;

    instructions! {
        load(bytes: &[u8]) -> __m256i = _mm256_loadu_si256(bytes[..32].as_ptr().cast());
        table(table: &[u8; 16]) -> __m256i = _mm256_broadcastsi128_si256(Ssse3(()).table(table));
        splat(byte: u8) -> __m256i = _mm256_set1_epi8(byte.cast_signed());
        and(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        or(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        xor(a: __m256i, b: __m256i) -> __m256i = _mm256_xor_si256(a, b);
        min(a: __m256i, b: __m256i) -> __m256i = _mm256_min_epu8(a, b);
        high_halves(a: __m256i) -> __m256i = _mm256_and_si256(_mm256_srli_epi16::<4>(a), _mm256_set1_epi8(15));
        shuffle(table: __m256i, indices: __m256i) -> __m256i = _mm256_shuffle_epi8(table, indices);
        equal(a: __m256i, b: __m256i) -> __m256i = _mm256_cmpeq_epi8(a, b);
        both(a: __m256i, b: __m256i) -> __m256i = _mm256_and_si256(a, b);
        either(a: __m256i, b: __m256i) -> __m256i = _mm256_or_si256(a, b);
        bits(mask: __m256i) -> u64 = _mm256_movemask_epi8(mask).cast_unsigned().into();
    }
}

impl Simd for Avx512 {
    type Vector = __m512i;
    type Mask = u64;
    const LANES: usize = 64;

    instructions! {
        load(bytes: &[u8]) -> __m512i = _mm512_loadu_si512(bytes[..64].as_ptr().cast());
        table(table: &[u8; 16]) -> __m512i = _mm512_broadcast_i32x4(Ssse3(()).table(table));
        splat(byte: u8) -> __m512i = _mm512_set1_epi8(byte.cast_signed());
        and(a: __m512i, b: __m512i) -> __m512i = _mm512_and_si512(a, b);
        or(a: __m512i, b: __m512i) -> __m512i = _mm512_or_si512(a, b);
        xor(a: __m512i, b: __m512i) -> __m512i = _mm512_xor_si512(a, b);
        min(a: __m512i, b: __m512i) -> __m512i = _mm512_min_epu8(a, b);
        high_halves(a: __m512i) -> __m512i = _mm512_and_si512(_mm512_srli_epi16::<4>(a), _mm512_set1_epi8(15));
        shuffle(table: __m512i, indices: __m512i) -> __m512i = _mm512_shuffle_epi8(table, indices);
        equal(a: __m512i, b: __m512i) -> u64 = _mm512_cmpeq_epi8_mask(a, b);
        both(a: u64, b: u64) -> u64 = a & b;
        either(a: u64, b: u64) -> u64 = a | b;
        bits(mask: u64) -> u64 = mask;
        add(a: __m512i, b: __m512i) -> __m512i = _mm512_add_epi8(a, b);
        wide_shuffle(table: [__m512i; 2], indices: __m512i) -> __m512i = _mm512_permutex2var_epi8(table[0], indices, table[1]);
        words(bytes: __m512i) -> [u64; 8] = core::mem::transmute::<__m512i, [u64; 8]>(bytes);
    }
}
