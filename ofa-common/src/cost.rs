//! The cost model, by which the compiler plans and a search keeps its account.
//!
//! The benchmark's suite `model` measures each constant that names no other.

/// A time, in sixteenths of what a DFA in a table takes for one byte. That is about 1.3 ns on the
/// machine of `docs/performance.md`. No input is long enough for one to overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost(pub u64);

impl Cost {
    pub const ZERO: Self = Self(0);

    /// One byte, for a DFA.
    pub const BYTE: Self = Self(16);
    /// One byte, for an OFA whose idle state skips. The mean speed-up of `simd = false` in `paper` gives it.
    pub const SKIPPED_BYTE: Self = Self(8);
    /// One byte, for an OFA with several cursors that does not skip, and one read for one that does.
    pub const CURSOR_BYTE: Self = Self(5);
    pub const CURSOR_READ: Self = Self(15);
    /// One byte, for bit streams or a filter.
    pub const VECTOR_BYTE: Self = Self(1);
    /// One byte, for the shift-or pass, with the look-ups of its candidates.
    pub const SHIFT_OR_BYTE: Self = Self(6);
    /// One byte, for a lazy DFA. It allows for the misses.
    pub const LAZY_BYTE: Self = Self(32);
    /// One state of an NFA, in a step that is not cached.
    pub const NFA_STATE: Self = Self(80);

    /// Leaving a filter's kernel with a candidate, and going back.
    pub const CANDIDATE: Self = Self(96);
    /// Going back in direct code, which mostly follows a wrong guess of a branch. It is taken to cost what three bytes do.
    pub const RETRY: Self = Self::BYTE.times(3);
    /// The same in code that has to guess among many branches.
    pub const WIDE_RETRY: Self = Self::RETRY.times(3);
    /// One byte, for direct code: in a run that vectors pass, in another run, and in a loop over groups or characters.
    pub const VECTOR_RUN_BYTE: Self = Self(2);
    pub const SCALAR_RUN_BYTE: Self = Self(4);
    pub const LOOP_BYTE: Self = Self(8);
    /// One search of an iterator, for a short match that begins at once.
    pub const MATCH: Self = Self(160);
    /// Starting a scanner, and stopping it again.
    pub const SCAN: Self = Self(192);

    /// As the compiler's estimates count it.
    #[must_use]
    #[expect(clippy::cast_precision_loss, reason = "the constants are small")]
    pub const fn in_bytes(self) -> f64 {
        self.0 as f64 / Self::BYTE.0 as f64
    }

    #[inline]
    #[must_use]
    pub const fn times(self, count: usize) -> Self {
        Self(self.0 * count as u64)
    }

    /// How often `each` goes into it.
    #[inline]
    #[must_use]
    pub fn over(self, each: Self) -> usize {
        (self.0 / each.0).try_into().unwrap_or(usize::MAX)
    }

    #[inline]
    #[must_use]
    pub const fn plus(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }

    #[inline]
    #[must_use]
    pub const fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// Input of up to so many bytes, such as a line, repays no set-up: neither that of the widest
/// vectors or of bit streams, nor learning from it.
pub const SHORT_INPUT: usize = 384;

/// The fuel that direct code earns for a byte of input. It stands for what the linear search would take for that byte.
pub const FUEL_PER_BYTE: u32 = 64;
/// The same on a line, for a search that ends at any match, and for one whose groups would take a lazy DFA two passes.
pub const FUEL_FOR_ANY_MATCH: u32 = FUEL_PER_BYTE / 2;
pub const FUEL_FOR_GROUPS: u32 = FUEL_PER_BYTE * 2;

/// The fuel that direct code spends on going back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Price {
    pub retry: u32,
    /// For each byte that it will read again.
    pub byte: u32,
}

impl Price {
    /// For code that is known to take linear time.
    pub const FREE: Self = Self { retry: 0, byte: 0 };
}
