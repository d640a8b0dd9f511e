//! The back end for x86: SSSE3, AVX2 and AVX-512, chosen by what the CPU says.
#![allow(unsafe_code, clippy::inline_always, clippy::wildcard_imports)]

#[cfg(target_arch = "x86")]
use core::arch::x86::*;
#[cfg(target_arch = "x86_64")]
use core::arch::x86_64::*;

mod cell;

use self::cell::LevelCell;
use super::level::VectorLevel;
use super::ops::{Compares, Kernel, Narrow, NarrowKernel, Simd, instructions};

/// The level that kernels run at, which is never above what the CPU has. It is empty until the first use.
static CURRENT: LevelCell = LevelCell::empty();

// The numbers of bits in ECX, from leaf 1 of `cpuid`.
const SSSE3: u32 = 9;
const FMA: u32 = 12;
const SSE4_1: u32 = 19;
const SSE4_2: u32 = 20;
const POPCNT: u32 = 23;
const XSAVE: u32 = 26;
const OSXSAVE: u32 = 27;
const AVX: u32 = 28;
const F16C: u32 = 29;
// The numbers of bits in EBX, from leaf 7.
const BMI1: u32 = 3;
const AVX2: u32 = 5;
const BMI2: u32 = 8;
const AVX512F: u32 = 16;
const AVX512BW: u32 = 30;
// The numbers of bits in ECX, from leaf 7.
const AVX512VBMI: u32 = 1;
const AVX512VBMI2: u32 = 6;
// The masks in XCR0 that say that the operating system saves the registers of an instruction set.
const AVX_STATE: u64 = 0x06;
const AVX512_STATE: u64 = 0xE0;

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

/// The highest level that the CPU has. This asks the CPU itself, so that it works without `std`. The answer
/// is kept, since asking is slow under a hypervisor.
#[cold]
#[allow(unused_unsafe, reason = "`cpuid` is safe from Rust 1.94 on")]
fn best() -> VectorLevel {
    static BEST: LevelCell = LevelCell::empty();
    if let Some(level) = BEST.get() {
        return level;
    }
    let has = |register: u32, bits: &[u32]| bits.iter().all(|bit| register >> bit & 1 != 0);
    // SAFETY: every CPU with SSE2 has `cpuid`.
    let basic = unsafe { __cpuid(1).ecx };
    // SAFETY: every CPU with SSE2 has `cpuid`, and leaf 0 says whether there is a leaf 7.
    let extended = unsafe { (__cpuid(0).eax >= 7).then(|| __cpuid_count(7, 0)) };
    // SAFETY: a CPU that sets OSXSAVE has `xgetbv`.
    let saved = if has(basic, &[XSAVE, OSXSAVE]) { unsafe { _xgetbv(0) } } else { 0 };
    let (ebx, ecx) = extended.map_or((0, 0), |leaf| (leaf.ebx, leaf.ecx));

    let ssse3 = has(basic, &[SSSE3]);
    let avx2 = has(basic, &[SSSE3, FMA, SSE4_1, SSE4_2, POPCNT, AVX, F16C])
        && has(ebx, &[BMI1, AVX2, BMI2])
        && saved & AVX_STATE == AVX_STATE;
    // VBMI2 marks Ice Lake and later, which do not slow their clocks for AVX-512.
    let avx512 = avx2
        && has(ebx, &[AVX512F, AVX512BW])
        && has(ecx, &[AVX512VBMI, AVX512VBMI2])
        && saved & AVX512_STATE == AVX512_STATE;
    let level = VectorLevel::ALL[usize::from(ssse3) + usize::from(avx2) + usize::from(avx512)];
    BEST.set(level);
    level
}

/// The level that kernels run at.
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

/// Whether [`Baseline`] has real vectors.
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

/// Defines the functions that enable an instruction set, and into which a kernel is inlined.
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

/// Runs a kernel with the widest vectors of the current level.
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

/// Runs a kernel with 16 lanes, or with none at the scalar level.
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

/// Proof that the CPU has SSSE3.
#[derive(Clone, Copy)]
struct Ssse3(());
/// Proof that the CPU has AVX2.
#[derive(Clone, Copy)]
struct Avx2(());
/// Proof that the CPU has AVX-512, with the extensions that `best` asks for.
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
