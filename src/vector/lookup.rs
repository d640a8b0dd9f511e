//! Tests of one byte, made on one byte or on a vector of them.

#[cfg(feature = "simd")]
pub(super) use self::vector::{Bucket, Equal, Lanes, Set, Tables, Test};

/// Two tables of 16 entries, which is what one shuffle instruction can look up.
pub(super) type Lookup = [u8; 32];

/// How the tables of a lookup are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The byte, masked by the second table, equals the first.
    Equal,
    /// The entries for its low and its high half share a bit.
    Set,
    /// As `Set`, and it is the same bit for every byte of the window.
    Bucket,
}

impl Method {
    /// The buckets that `byte` keeps alive. Without buckets, that is all or none.
    #[inline(always)]
    pub(super) fn buckets(self, lookup: &Lookup, byte: u8) -> u8 {
        let shared = lookup[usize::from(byte & 15)] & lookup[16 + usize::from(byte >> 4)];
        match self {
            Self::Bucket => shared,
            Self::Set if shared != 0 => u8::MAX,
            Self::Equal if byte & lookup[16] == lookup[0] => u8::MAX,
            _ => 0,
        }
    }
}

#[cfg(feature = "simd")]
mod vector {
    use fearless_simd::prelude::*;
    use fearless_simd::u8x16;

    use super::Lookup;

    /// A vector of bytes.
    pub trait Lanes<S: Simd>:
        SimdInt<S, Element = u8, Block = u8x16<S>, ByteVector = Self>
    {
    }
    impl<S: Simd, V: SimdInt<S, Element = u8, Block = u8x16<S>, ByteVector = V>> Lanes<S> for V {}

    /// A lookup's tables, repeated across a vector.
    #[derive(Clone, Copy)]
    pub struct Tables<V>(V, V);

    impl<V> Tables<V> {
        #[cfg_attr(not(debug_assertions), inline(always))]
        pub fn load<S: Simd>(simd: S, lookup: &Lookup) -> Self
        where
            V: Lanes<S>,
        {
            let low = V::block_splat(u8x16::from_slice(simd, &lookup[..16]));
            Self(low, V::block_splat(u8x16::from_slice(simd, &lookup[16..])))
        }
    }

    /// A [`Method`](super::Method) for vectors. A verdict is a byte for each lane.
    pub trait Test {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn verdict<S: Simd, V: Lanes<S>>(tables: Tables<V>, bytes: V) -> V {
            let low = tables.0.swizzle_dyn_within_blocks(bytes & 15);
            low & tables.1.swizzle_dyn_within_blocks(bytes >> 4)
        }

        fn both<S: Simd, V: Lanes<S>>(a: V, b: V) -> V;

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn passed<S: Simd, V: Lanes<S>>(verdict: V) -> V::Mask {
            verdict.simd_ne(0)
        }
    }

    pub struct Equal;
    pub struct Set;
    pub struct Bucket;

    impl Test for Equal {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn verdict<S: Simd, V: Lanes<S>>(tables: Tables<V>, bytes: V) -> V {
            (bytes & tables.1) ^ tables.0
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn both<S: Simd, V: Lanes<S>>(a: V, b: V) -> V {
            a | b
        }

        #[cfg_attr(not(debug_assertions), inline(always))]
        fn passed<S: Simd, V: Lanes<S>>(verdict: V) -> V::Mask {
            verdict.simd_eq(0)
        }
    }

    impl Test for Set {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn both<S: Simd, V: Lanes<S>>(a: V, b: V) -> V {
            a.min(b)
        }
    }

    impl Test for Bucket {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn both<S: Simd, V: Lanes<S>>(a: V, b: V) -> V {
            a & b
        }
    }
}
