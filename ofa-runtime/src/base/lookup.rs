//! A probe's tests, made on vectors.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use ofa_common::filter::Probe;

use super::simd::Simd;

/// A [`Method`](ofa_common::filter::Method) for vectors.
///
/// An unoptimized build inlines none of this, since every copy would keep its own stack slots.
pub(crate) trait Test<S: Simd> {
    /// Which lanes have passed.
    type Verdict: Copy;

    /// The probe's tables, as they are held in registers.
    fn tables(simd: S, probe: Probe<'_>) -> [S::Vector; 2];
    fn verdict(simd: S, tables: [S::Vector; 2], bytes: S::Vector) -> Self::Verdict;
    fn both(simd: S, a: Self::Verdict, b: Self::Verdict) -> Self::Verdict;
    fn either(simd: S, a: Self::Verdict, b: Self::Verdict) -> Self::Verdict;
    fn bits(simd: S, verdict: Self::Verdict) -> u64;
}

/// A comparison. With `FOLDS`, it is with the table's entry for the masked byte.
pub(crate) struct Quick<const FOLDS: bool>;
/// The exact test. With `BUCKETS`, the same bit has to pass every probe.
pub(crate) struct Exact<const BUCKETS: bool>;

impl<S: Simd, const FOLDS: bool> Test<S> for Quick<FOLDS> {
    type Verdict = S::Mask;

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn tables(simd: S, probe: Probe<'_>) -> [S::Vector; 2] {
        [
            if FOLDS { simd.table(probe.quick()) } else { simd.splat(probe.byte()) },
            simd.splat(probe.mask()),
        ]
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn verdict(simd: S, [table, mask]: [S::Vector; 2], bytes: S::Vector) -> S::Mask {
        if FOLDS {
            simd.equal(simd.shuffle(table, simd.and(bytes, simd.splat(15))), simd.and(bytes, mask))
        } else {
            simd.equal(bytes, table)
        }
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn both(simd: S, a: S::Mask, b: S::Mask) -> S::Mask {
        simd.both(a, b)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn either(simd: S, a: S::Mask, b: S::Mask) -> S::Mask {
        simd.either(a, b)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn bits(simd: S, verdict: S::Mask) -> u64 {
        simd.bits(verdict)
    }
}

impl<S: Simd, const BUCKETS: bool> Test<S> for Exact<BUCKETS> {
    type Verdict = S::Vector;

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn tables(simd: S, probe: Probe<'_>) -> [S::Vector; 2] {
        [simd.table(probe.low()), simd.table(probe.high())]
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn verdict(simd: S, [low, high]: [S::Vector; 2], bytes: S::Vector) -> S::Vector {
        let low = simd.shuffle(low, simd.and(bytes, simd.splat(15)));
        simd.and(low, simd.shuffle(high, simd.high_halves(bytes)))
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn both(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        if BUCKETS { simd.and(a, b) } else { simd.min(a, b) }
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn either(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.or(a, b)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn bits(simd: S, verdict: S::Vector) -> u64 {
        simd.bits(simd.equal(verdict, simd.splat(0))) ^ u64::MAX >> (64 - S::LANES)
    }
}

/// Evaluates `$body` with `$test` as the type for a method. The caller imports the names.
macro_rules! with_test {
    ($method:expr, $test:ident => $body:expr) => {{
        match $method {
            Method::Byte => {
                type $test = Quick<false>;
                $body
            }
            Method::Folded => {
                type $test = Quick<true>;
                $body
            }
            Method::Set => {
                type $test = Exact<false>;
                $body
            }
            Method::Bucket => {
                type $test = Exact<true>;
                $body
            }
        }
    }};
}
pub(crate) use with_test;
