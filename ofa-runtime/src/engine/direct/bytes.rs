//! Sets of bytes as types: `[0-9a-fA-F]` is `Or<Between<b'0', b'9'>, Letters<b'a', b'f'>>`.
//!
//! The type spells out the comparisons that test a vector. The tables of the same set are worked out from
//! it at compile time.
#![allow(clippy::inline_always, reason = "a debug build would make several calls for each byte")]

use super::members::Members;
use crate::base::simd::{self, Baseline, Chunk, Compares};

/// The bit that a lowercase ASCII letter has and its capital lacks.
const CASE_BIT: u8 = 0x20;

/// The vector instructions that every CPU of the target has.
pub(super) const CPU: Baseline = Baseline::NEW;

/// Whether direct code has vectors. Without optimization each of their operations is a call, and a loop over
/// bytes is quicker. The tests run them all the same.
#[inline(always)]
#[must_use]
pub const fn uses_vectors() -> bool {
    simd::HAS_BASELINE
        && cfg!(any(feature = "__count", optimized, not(any(unoptimized, debug_assertions))))
}

/// A set of bytes.
pub trait ByteClass: Copy {
    fn has(self, byte: u8) -> bool;

    /// Tests each lane of a vector. A lane that holds a member becomes all ones.
    fn lanes(self, chunk: Chunk) -> Chunk;

    /// The set as a table, for the kernels that all classes share.
    fn table(self) -> &'static [u8; 32];

    /// Whether runs of this set are passed with vectors.
    #[inline(always)]
    fn has_vectors(self) -> bool {
        uses_vectors()
    }
}

/// A type that has only one value, so that generated code can name the value by the type.
pub trait Fixed {
    const IT: Self;
}

/// A set of bytes that is known at compile time.
pub trait Listed: ByteClass {
    const MEMBERS: Members;
    const BITS: &'static [u64; 4] = &Self::MEMBERS.bits;
    const TABLE: &'static [u8; 32] = &Self::MEMBERS.table();
}

/// The set of one byte.
#[derive(Clone, Copy)]
pub struct Is<const BYTE: u8>;

/// The range `FIRST..=LAST`, which must not hold all 256 bytes.
#[derive(Clone, Copy)]
pub struct Between<const FIRST: u8, const LAST: u8>;

/// A range of lowercase ASCII letters, with their capitals.
#[derive(Clone, Copy)]
pub struct Letters<const FIRST: u8, const LAST: u8>;

/// The union of two sets.
#[derive(Clone, Copy)]
pub struct Or<A, B>(A, B);

/// The complement of a set.
#[derive(Clone, Copy)]
pub struct Not<A>(A);

/// The set `A`, with its runs passed a byte at a time.
#[derive(Clone, Copy)]
pub struct Scalar<A>(A);

impl<const BYTE: u8> ByteClass for Is<BYTE> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte == BYTE
    }

    #[inline]
    fn lanes(self, chunk: Chunk) -> Chunk {
        CPU.is(chunk, BYTE)
    }

    #[inline]
    fn table(self) -> &'static [u8; 32] {
        Self::TABLE
    }
}

impl<const FIRST: u8, const LAST: u8> ByteClass for Between<FIRST, LAST> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        byte.wrapping_sub(FIRST) <= LAST - FIRST
    }

    #[inline]
    fn lanes(self, chunk: Chunk) -> Chunk {
        CPU.is_between(chunk, FIRST, LAST)
    }

    #[inline]
    fn table(self) -> &'static [u8; 32] {
        Self::TABLE
    }
}

impl<const FIRST: u8, const LAST: u8> ByteClass for Letters<FIRST, LAST> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        Between::<FIRST, LAST>.has(byte | CASE_BIT)
    }

    #[inline]
    fn lanes(self, chunk: Chunk) -> Chunk {
        let lowercase = CPU.with_bits(chunk, CASE_BIT);
        if FIRST == LAST {
            CPU.is(lowercase, FIRST)
        } else {
            CPU.is_between(lowercase, FIRST, LAST)
        }
    }

    #[inline]
    fn table(self) -> &'static [u8; 32] {
        Self::TABLE
    }
}

impl<A: Listed, B: Listed> ByteClass for Or<A, B> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        Self::BITS[byte as usize / 64] >> (byte % 64) & 1 != 0
    }

    #[inline]
    fn lanes(self, chunk: Chunk) -> Chunk {
        CPU.union(self.0.lanes(chunk), self.1.lanes(chunk))
    }

    #[inline]
    fn table(self) -> &'static [u8; 32] {
        Self::TABLE
    }
}

impl<A: Listed> ByteClass for Not<A> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        !self.0.has(byte)
    }

    #[inline]
    fn lanes(self, chunk: Chunk) -> Chunk {
        CPU.complement(self.0.lanes(chunk))
    }

    #[inline]
    fn table(self) -> &'static [u8; 32] {
        Self::TABLE
    }
}

impl<A: Listed> ByteClass for Scalar<A> {
    #[inline(always)]
    fn has(self, byte: u8) -> bool {
        self.0.has(byte)
    }

    #[inline]
    fn lanes(self, chunk: Chunk) -> Chunk {
        self.0.lanes(chunk)
    }

    #[inline]
    fn table(self) -> &'static [u8; 32] {
        Self::TABLE
    }

    #[inline(always)]
    fn has_vectors(self) -> bool {
        false
    }
}

impl<const BYTE: u8> Listed for Is<BYTE> {
    const MEMBERS: Members = Members::range(BYTE, BYTE);
}

impl<const FIRST: u8, const LAST: u8> Listed for Between<FIRST, LAST> {
    const MEMBERS: Members = Members::range(FIRST, LAST);
}

impl<const FIRST: u8, const LAST: u8> Listed for Letters<FIRST, LAST> {
    const MEMBERS: Members =
        Members::range(FIRST, LAST).union(Members::range(FIRST - CASE_BIT, LAST - CASE_BIT));
}

impl<A: Listed, B: Listed> Listed for Or<A, B> {
    const MEMBERS: Members = A::MEMBERS.union(B::MEMBERS);
}

impl<A: Listed> Listed for Not<A> {
    const MEMBERS: Members = A::MEMBERS.complement();
}

impl<A: Listed> Listed for Scalar<A> {
    const MEMBERS: Members = A::MEMBERS;
}

impl<const BYTE: u8> Fixed for Is<BYTE> {
    const IT: Self = Self;
}

impl<const FIRST: u8, const LAST: u8> Fixed for Between<FIRST, LAST> {
    const IT: Self = Self;
}

impl<const FIRST: u8, const LAST: u8> Fixed for Letters<FIRST, LAST> {
    const IT: Self = Self;
}

impl<A: Fixed, B: Fixed> Fixed for Or<A, B> {
    const IT: Self = Self(A::IT, B::IT);
}

impl<A: Fixed> Fixed for Not<A> {
    const IT: Self = Self(A::IT);
}

impl<A: Fixed> Fixed for Scalar<A> {
    const IT: Self = Self(A::IT);
}
