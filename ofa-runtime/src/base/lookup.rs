//! Makes a probe's test on a vector of bytes.
//!
//! A [`Probe`] tests whether a byte is in a set. Each [`Method`](ofa_common::filter::Method) of doing so is
//! a type here, so that a kernel's loop is compiled once for each, and has no branch on the method.
#![allow(clippy::inline_always, reason = "kernels get their instruction set by being inlined")]

use ofa_common::filter::Probe;

use super::simd::Simd;

/// A [`Method`](ofa_common::filter::Method) for vectors.
///
/// An unoptimized build inlines none of this, since every copy would keep its own stack slots.
pub(crate) trait ProbeTest<S: Simd> {
    /// Which lanes have passed.
    type Verdict: Copy;

    /// The probe's tables, as they are held in registers.
    fn tables(simd: S, probe: Probe<'_>) -> [S::Vector; 2];
    /// Tests each lane of `bytes`.
    fn verdict(simd: S, tables: [S::Vector; 2], bytes: S::Vector) -> Self::Verdict;
    /// The lanes that have passed both probes.
    fn both(simd: S, a: Self::Verdict, b: Self::Verdict) -> Self::Verdict;
    /// The lanes that have passed in either verdict.
    fn either(simd: S, a: Self::Verdict, b: Self::Verdict) -> Self::Verdict;
    /// A bit for each lane that has passed, the first lowest.
    fn bits(simd: S, verdict: Self::Verdict) -> u64;
}

/// A test by one comparison, which may let bytes pass that are not in the set. Without `FOLDS`, each byte is
/// compared with the probe's one byte. With it, the masked byte is compared with a table's entry for its low
/// four bits.
pub(crate) struct Quick<const FOLDS: bool>;

/// The exact test: the entries for a byte's low and high four bits share a bit. With `BUCKETS`, the same bit
/// has to pass every probe, which is Teddy. Without it, any bit will do, which is Hyperscan's Shufti.
pub(crate) struct Exact<const BUCKETS: bool>;

impl<S: Simd, const FOLDS: bool> ProbeTest<S> for Quick<FOLDS> {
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

impl<S: Simd, const BUCKETS: bool> ProbeTest<S> for Exact<BUCKETS> {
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
        // A lane has passed if it is not 0, so the minimum has passed if both have.
        if BUCKETS { simd.and(a, b) } else { simd.min(a, b) }
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn either(simd: S, a: S::Vector, b: S::Vector) -> S::Vector {
        simd.or(a, b)
    }

    #[cfg_attr(any(optimized, not(any(unoptimized, debug_assertions))), inline(always))]
    fn bits(simd: S, verdict: S::Vector) -> u64 {
        let failed = simd.bits(simd.equal(verdict, simd.splat(0)));
        let all_lanes = u64::MAX >> (64 - S::LANES);
        failed ^ all_lanes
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
