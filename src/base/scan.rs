//! What the engines that scan take and give.

use core::ops::Range;

use super::buffer::BitSet;

/// How many hits are found at a time.
pub(crate) const BATCH: usize = 32;
/// How far a scan goes on after a hit before it hands that over, so that iterators are lazy.
pub(crate) const PATIENCE: usize = 4096;

/// The bytes that a scan may look at.
#[derive(Clone, Copy)]
pub(crate) struct Input<'a> {
    pub bytes: &'a [u8],
    /// How far the scan goes. Only the start of a character that is not yet whole lies beyond.
    pub limit: usize,
    /// Whether the end of `bytes` is the end of the haystack.
    pub is_last: bool,
}

impl<'a> Input<'a> {
    #[inline]
    pub fn whole(bytes: &'a [u8]) -> Self {
        Self { bytes, limit: bytes.len(), is_last: true }
    }
}

/// The position from which a scan may stop, once it is quiet.
#[derive(Clone, Copy)]
pub(crate) struct Rest(usize);

impl Rest {
    pub const NEVER: Self = Self(usize::MAX);

    #[inline]
    pub const fn from(position: usize) -> Self {
        Self(position)
    }

    #[inline]
    pub fn allows(self, position: usize) -> bool {
        position >= self.0
    }

    /// The position, or one beyond all input.
    #[inline]
    pub fn position(self) -> usize {
        self.0
    }

    /// The same place in input that lacks the first `dropped` bytes.
    pub fn shifted(self, dropped: usize) -> Self {
        if self.0 == Self::NEVER.0 { self } else { Self(self.0.saturating_sub(dropped)) }
    }
}

/// Why a scan stopped.
#[derive(Clone, Copy)]
pub enum Stop {
    /// It needs more input, or has hits to hand over.
    Paused,
    /// A scan that starts afresh at this position finds all later ends. A match may be under way all
    /// the same, if it ends only where a later one does: `task|ask` is quiet after `t`.
    Quiet(usize),
    /// No further match is possible.
    Dead,
}

/// Ends of matches. For a lone pattern there is one at `at + i` for each bit `i` of `bits`. For a
/// set there is one at `at`, and `bits` is the number of the report.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hit {
    pub at: usize,
    pub bits: u64,
}

impl Hit {
    /// Takes out the first end of a lone pattern.
    #[inline]
    pub fn pop(&mut self) -> usize {
        let end = self.at + self.bits.trailing_zeros() as usize;
        self.bits &= self.bits - 1;
        end
    }

    /// Folds over the ends of a lone pattern.
    #[inline]
    pub fn fold<B>(hits: &[Self], mut value: B, mut fold: impl FnMut(B, usize) -> B) -> B {
        for &(mut hit) in hits {
            while hit.bits != 0 {
                value = fold(value, hit.pop());
            }
        }
        value
    }
}

/// Positions from `start` up to `end`, with a bit set for each that passed a filter.
#[derive(Clone, Copy)]
pub(crate) struct Block {
    pub start: usize,
    pub end: usize,
    pub passed: u128,
}

impl Block {
    pub const POSITIONS: usize = u128::BITS as usize;

    #[inline]
    pub const fn empty(at: usize) -> Self {
        Self { start: at, end: at, passed: 0 }
    }

    /// Tests positions one at a time, up to the first that passes.
    #[inline]
    pub fn first_passing(mut positions: Range<usize>, passes: impl Fn(usize) -> bool) -> Self {
        let end = positions.end;
        match positions.find(|&at| passes(at)) {
            Some(start) => Self { start, end: start + 1, passed: 1 },
            None => Self::empty(end),
        }
    }
}

/// The states that an NFA's scan is in between two calls. The members of its last hit follow them.
pub(crate) type Live = BitSet<64>;
