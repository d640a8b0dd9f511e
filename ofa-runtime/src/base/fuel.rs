//! A budget that keeps the backtracking of direct code within linear time.
//!
//! Direct code backtracks, which can take exponential time. All that it reads is either progress, or a
//! stretch that it later goes back over. So only going back costs *fuel*: a fixed price, and a price for
//! each byte. What has a fixed bound is free, such as the failure of a short branch.
//!
//! Each byte of input earns fuel once, when it is first reached, and so does each match. The work is then
//! at most a fixed credit, the earnings, and one more pass forwards.
//!
//! Fuel that has run out stays out, so every open choice gives up too. The caller turns to a linear engine.

use ofa_common::cost::{Cost, FUEL_PER_BYTE, Price};

use super::work::{self, Strategy};

/// A search starts with the earnings of this many bytes, beyond those of its input.
const CREDIT_BYTES: usize = 32;
/// Up to this many bytes earn in advance, since a pattern's choices may all come first.
const ADVANCE_BYTES: usize = 256;
/// Of the bytes that a prefilter's kernel skips, only this many before a candidate earn. A linear search
/// would skip the others too.
const SKIPPED_BYTES: usize = 256;
/// Once its fuel is out, an iterator leaves this many new bytes to the linear search. A fresh credit then
/// adds little to their cost.
const PAUSE_BYTES: usize = 16 << 10;

/// The level of fuel that has run out. No earnings make up for this debt.
const OUT: i64 = i64::MIN / 2;

/// The budget for backtracking of one search, or of all the searches of an iterator.
#[derive(Clone)]
pub struct Fuel {
    /// The fuel that is left, without the earnings that are yet to be collected. Below 0, the fuel is out.
    left: i64,
    /// The bytes before this position have earned their share.
    earned_until: usize,
}

/// The fuel that `bytes` earn at `rate` each. No input is long enough for it to overflow.
#[inline]
#[expect(clippy::cast_possible_wrap)]
fn earnings(bytes: usize, rate: u32) -> i64 {
    work::rationed(bytes as u64 * u64::from(rate)) as i64
}

impl Fuel {
    /// Fuel for code that is known to take linear time.
    pub(crate) const ENDLESS: Self = Self { left: i64::MAX / 2, earned_until: 0 };

    /// Fuel for a search of `len` bytes from `at` on. The first bytes earn in advance, at `initial_rate`
    /// each. That is higher for a search whose linear engine is slow to start.
    #[inline]
    pub(crate) fn new(at: usize, len: usize, initial_rate: u32) -> Self {
        let bytes = len.min(ADVANCE_BYTES);
        Self { left: earnings(CREDIT_BYTES + bytes, initial_rate), earned_until: at + bytes }
    }

    /// Fuel for the searches of an iterator, which has yet to see its input.
    #[inline]
    pub(crate) fn for_iterator(initial_rate: u32) -> Self {
        Self::new(0, ADVANCE_BYTES, initial_rate)
    }

    #[inline]
    #[must_use]
    pub fn is_out(&self) -> bool {
        self.left < 0
    }

    /// Pays for going back from `at` to `resumed`, and says whether there was enough.
    #[inline]
    pub fn pays(&mut self, price: Price, at: usize, resumed: usize) -> bool {
        self.pays_for(price, at - resumed, at)
    }

    /// Pays for going back by `distance`, in code that has read as far as `reached`. Says whether there was
    /// enough.
    #[inline]
    #[expect(clippy::cast_possible_wrap, reason = "no input is that long")]
    pub(crate) fn pays_for(&mut self, price: Price, distance: usize, reached: usize) -> bool {
        work::touch(1);
        self.left -= i64::from(price.retry) + i64::from(price.byte) * distance as i64;
        self.left >= 0 || self.refill(reached)
    }

    /// Notes that a prefilter's kernel has skipped to this candidate, and pays `cost` for the call.
    #[inline]
    pub(crate) fn skip_to(&mut self, candidate: usize, cost: u32) {
        self.earned_until = self.earned_until.max(candidate.saturating_sub(SKIPPED_BYTES));
        self.left -= i64::from(cost);
        if self.left < 0 {
            self.refill(candidate);
        }
    }

    /// Earns the fuel for a match, for which the linear search would have had to start anew.
    #[inline]
    pub(crate) fn note_match(&mut self) {
        self.left += earnings(Cost::MATCH.over(Cost::BYTE), FUEL_PER_BYTE);
    }

    /// Whether there is fuel for a search from `at` on. Fuel that is out is renewed after [`PAUSE_BYTES`].
    #[inline]
    pub(crate) fn is_usable(&mut self, bytes: &[u8], at: usize) -> bool {
        if self.is_out() && at.saturating_sub(self.earned_until) >= PAUSE_BYTES {
            *self = Self::new(at, bytes.len() - at, FUEL_PER_BYTE);
        }
        !self.is_out()
    }

    /// Collects the earnings of the bytes before `reached`, and says whether they cover the debt.
    /// Collecting only once there is a debt spares most searches the sum.
    #[cold]
    #[inline(never)]
    fn refill(&mut self, reached: usize) -> bool {
        self.left += earnings(reached.saturating_sub(self.earned_until), FUEL_PER_BYTE);
        self.earned_until = self.earned_until.max(reached);
        self.left >= 0 || self.run_out()
    }

    /// Marks the fuel as out. It always gives `false`, so that a failed check can end in it.
    #[cold]
    #[inline(never)]
    pub(crate) fn run_out(&mut self) -> bool {
        work::run(Strategy::OutOfFuel);
        self.left = OUT;
        false
    }
}
