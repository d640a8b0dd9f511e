//! Keeps direct code linear.
//!
//! Direct code goes back and tries again, which can take exponential time. All that it reads is either
//! progress, or a stretch that it later goes back over. So only going back costs fuel: a fixed price, and one
//! for each byte. What has a fixed bound is free, such as the failure of a short branch.
//! Each byte of input earns fuel once, when it is first reached, and so does each match. The work is then at most a
//! fixed credit, the earnings, and one more pass forwards.
//!
//! Fuel that has run out stays out, so every open choice gives up too. The caller turns to a linear engine.

use ofa_common::cost::{Cost, FUEL_PER_BYTE, Price};

use super::work::{self, Strategy};

/// A search starts with the earnings of so many bytes beyond its input.
const CREDIT_BYTES: usize = 32;
/// Up to so many bytes earn in advance, since a pattern's choices may all come first.
const ADVANCE_BYTES: usize = 256;
/// Of the bytes that a wide kernel skips, only so many before a candidate earn. A linear search would skip them too.
const SKIPPED_BYTES: usize = 256;
/// Once its fuel is out, an iterator leaves so many new bytes to the linear search. A fresh credit then adds little to their cost.
const PAUSE_BYTES: usize = 16 << 10;

/// No earnings make up for this debt.
const OUT: i64 = i64::MIN / 2;

#[derive(Clone)]
pub struct Fuel {
    /// It is below 0 once the fuel is out.
    left: i64,
    /// The bytes before this position have earned their share.
    passed: usize,
}

/// No input is long enough to overflow.
#[inline]
#[expect(clippy::cast_possible_wrap)]
fn earnings(bytes: usize, rate: u32) -> i64 {
    work::rationed(bytes as u64 * u64::from(rate)) as i64
}

impl Fuel {
    /// For code that is known to take linear time.
    pub(crate) const ENDLESS: Self = Self { left: i64::MAX / 2, passed: 0 };

    /// For a search of `len` bytes from `at` on. The first of them each earn `advance`, which is more for a
    /// search whose linear engine is slow to start.
    #[inline]
    pub(crate) fn new(at: usize, len: usize, advance: u32) -> Self {
        let bytes = len.min(ADVANCE_BYTES);
        Self { left: earnings(CREDIT_BYTES + bytes, advance), passed: at + bytes }
    }

    /// For the searches of an iterator, which has yet to see its input.
    #[inline]
    pub(crate) fn for_iterator(advance: u32) -> Self {
        Self::new(0, ADVANCE_BYTES, advance)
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

    /// The same for going back by `distance`, in code that has read as far as `reached`.
    #[inline]
    #[expect(clippy::cast_possible_wrap, reason = "no input is that long")]
    pub(crate) fn pays_for(&mut self, price: Price, distance: usize, reached: usize) -> bool {
        work::touch(1);
        self.left -= i64::from(price.retry) + i64::from(price.byte) * distance as i64;
        self.left >= 0 || self.refill(reached)
    }

    /// Notes that a wide kernel has skipped to this candidate, at a cost of `toll`.
    #[inline]
    pub(crate) fn skip_to(&mut self, candidate: usize, toll: u32) {
        self.passed = self.passed.max(candidate.saturating_sub(SKIPPED_BYTES));
        self.left -= i64::from(toll);
        if self.left < 0 {
            self.refill(candidate);
        }
    }

    /// Notes a match, for which the linear search would have had to start.
    #[inline]
    pub(crate) fn note_match(&mut self) {
        self.left += earnings(Cost::MATCH.over(Cost::BYTE), FUEL_PER_BYTE);
    }

    /// Whether there is fuel for a search from `at` on. It comes back once the pause is over.
    #[inline]
    pub(crate) fn is_usable(&mut self, bytes: &[u8], at: usize) -> bool {
        if self.is_out() && at.saturating_sub(self.passed) >= PAUSE_BYTES {
            *self = Self::new(at, bytes.len() - at, FUEL_PER_BYTE);
        }
        !self.is_out()
    }

    /// Earnings are only collected once they are needed, which spares most searches the sum.
    #[cold]
    #[inline(never)]
    fn refill(&mut self, reached: usize) -> bool {
        self.left += earnings(reached.saturating_sub(self.passed), FUEL_PER_BYTE);
        self.passed = self.passed.max(reached);
        self.left >= 0 || self.run_out()
    }

    /// It always gives `false`.
    #[cold]
    #[inline(never)]
    pub(crate) fn run_out(&mut self) -> bool {
        work::run(Strategy::OutOfFuel);
        self.left = OUT;
        false
    }
}
