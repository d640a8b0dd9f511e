//! The cost model, by which the compiler picks engines, and a search decides whether a shortcut still pays.
//!
//! The benchmark's suite `model` checks the costs against a machine.

/// A time, in sixteenths of what a DFA in a table takes for one byte. That is about 1.3 ns on the
/// machine of `docs/performance.md`. No input is long enough for one to overflow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Cost(pub u64);

impl Cost {
    pub const ZERO: Self = Self(0);

    /// One byte, for a DFA.
    pub const BYTE: Self = Self(16);
    /// One byte, for an OFA whose idle state skips. On average that is twice as fast as a DFA.
    pub const SKIPPED_BYTE: Self = Self(8);
    /// One byte, for an OFA with several cursors that does not skip.
    pub const CURSOR_BYTE: Self = Self(5);
    /// One read, for an OFA with several cursors that skips.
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
    /// Backtracking once in direct code, which mostly comes with a mispredicted branch.
    pub const RETRY: Self = Self::BYTE.times(3);
    /// Backtracking once in direct code that chooses among many branches.
    pub const WIDE_RETRY: Self = Self::RETRY.times(3);
    /// One byte, for direct code in a run that vectors pass.
    pub const VECTOR_RUN_BYTE: Self = Self(2);
    /// One byte, for direct code in a run without vectors.
    pub const SCALAR_RUN_BYTE: Self = Self(4);
    /// One byte, for direct code in a loop over groups or characters.
    pub const LOOP_BYTE: Self = Self(8);
    /// One search of an iterator, for a short match that begins at once.
    pub const MATCH: Self = Self(160);
    /// Starting a scanner, and stopping it again.
    pub const SCAN: Self = Self(192);

    /// This cost as a multiple of [`Self::BYTE`], which is the unit of the compiler's estimates.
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

    /// This cost divided by `each`, rounded down.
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

    /// The difference, or zero if `other` is the greater.
    #[inline]
    #[must_use]
    pub const fn minus(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// Input of up to so many bytes, such as a line, repays no set-up: neither that of the widest
/// vectors or of bit streams, nor learning from it.
pub const SHORT_INPUT: usize = 384;

/// The fuel that direct code earns for a byte of input. It stands for what the linear search would take for
/// that byte. Direct code spends fuel on backtracking, and gives way to the linear search when it has none.
pub const FUEL_PER_BYTE: u32 = 64;
/// The fuel for a byte of a line, where the linear search would be a DFA that stops at any match.
pub const FUEL_FOR_ANY_MATCH: u32 = FUEL_PER_BYTE / 2;
/// The fuel for a byte of a line, where the groups would take a lazy DFA two passes.
pub const FUEL_FOR_GROUPS: u32 = FUEL_PER_BYTE * 2;

/// The fuel that direct code spends on backtracking.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Price {
    /// The fuel for each time that it backtracks.
    pub retry: u32,
    /// The fuel for each byte that it will read again.
    pub byte: u32,
}

impl Price {
    /// The price for code that is known to take linear time.
    pub const FREE: Self = Self { retry: 0, byte: 0 };
}
