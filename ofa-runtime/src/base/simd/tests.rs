//! Each operation at each level of this CPU, against its meaning for one byte.

use super::backend::{levels, limit_vector_level, widest};
use super::ops::{Kernel, Simd};

/// A kernel that checks each operation on the bytes at a position, and gives its number of lanes.
struct Check;

/// Whether `vector` holds what `expected` gives for each lane.
fn is<S: Simd>(simd: S, vector: S::Vector, expected: impl Fn(usize) -> u8) -> bool {
    let expected: [u8; 64] = core::array::from_fn(expected);
    simd.bits(simd.equal(vector, simd.load(&expected))) == u64::MAX >> (64 - S::LANES)
}

impl Kernel<()> for Check {
    type Output = usize;

    fn vector<S: Simd>(&self, simd: S, bytes: &[u8], at: usize, (): ()) -> usize {
        let x = &bytes[at..];
        let y = &bytes[at + 64..];
        let a = simd.load(x);
        let b = simd.load(y);
        let table = y.first_chunk().unwrap();
        let lanes = |test: &dyn Fn(usize) -> bool| {
            (0..S::LANES).fold(0, |bits, lane| bits | u64::from(test(lane)) << lane)
        };
        let has_bit = |bit| simd.equal(simd.and(a, simd.splat(bit)), simd.splat(bit));
        assert_eq!(simd.bits(has_bit(1)), lanes(&|i| x[i] & 1 != 0));
        assert_eq!(simd.bits(simd.both(has_bit(1), has_bit(128))), lanes(&|i| x[i] & 0x81 == 0x81));
        assert_eq!(simd.bits(simd.either(has_bit(1), has_bit(128))), lanes(&|i| x[i] & 0x81 != 0));
        assert!(is(simd, simd.table(table), |i| table[i % 16]));
        assert!(is(simd, simd.and(a, b), |i| x[i] & y[i]));
        assert!(is(simd, simd.or(a, b), |i| x[i] | y[i]));
        assert!(is(simd, simd.xor(a, b), |i| x[i] ^ y[i]));
        assert!(is(simd, simd.min(a, b), |i| x[i].min(y[i])));
        assert!(is(simd, simd.high_halves(a), |i| x[i] >> 4));
        let entry = |i: usize| if x[i] < 0x80 { table[usize::from(x[i] & 15)] } else { 0 };
        assert!(is(simd, simd.shuffle(simd.table(table), a), entry));
        S::LANES
    }

    fn scalar(&self, _: &[u8], _: usize, (): ()) -> usize {
        1
    }
}

#[test]
fn operations_do_to_each_lane_what_they_do_to_a_byte() {
    let mut state = 1_u32;
    let bytes: [u8; 4096] = core::array::from_fn(|_| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        state.to_be_bytes()[0]
    });
    for (level, lanes) in levels().zip([1, 16, 32, 64]) {
        limit_vector_level(level);
        for at in 0..bytes.len() - 128 {
            assert_eq!(widest(&Check, &bytes, at, ()), lanes);
        }
    }
}

#[test]
#[cfg(all(target_arch = "x86_64", feature = "simd", feature = "std", not(miri)))]
fn the_cpu_is_read_as_the_standard_library_reads_it() {
    use std::is_x86_feature_detected as has;

    use super::level::VectorLevel;
    let wanted = [true, has!("ssse3"), has!("avx2"), has!("avx512bw") && has!("avx512vbmi2")];
    assert_eq!(VectorLevel::ALL.map(|level| levels().any(|found| found == level)), wanted);
}
