//! Turns a shortcut off for a while when it costs more than it saves.
//!
//! A shortcut, such as a prefilter, only pays on some input: `AGT` is rare in English and everywhere in
//! DNA. So a search keeps an *account* for it, and enters what each use has saved and what it has cost. The
//! excess of costs over savings is the *debt*. When the debt passes a threshold, the shortcut is
//! *suspended*: the search does without it for a number of bytes, and then tries it again.
//!
//! Two rules keep the wasted work within a multiple of the input:
//!
//! - The debt never goes below zero, so savings on early input cannot pay for waste on later input.
//! - A suspension lasts for at least as many bytes as the plain search passes in the time of the debt.
//!
//! Each suspension is also twice as long as the last, up to a limit, until the debt has been paid off.

use ofa_common::cost::Cost;

use super::work::{self, Strategy};

/// The length in bytes of a first suspension, and the length at which doubling stops.
const SHORTEST_SUSPENSION: usize = 1 << 10;
const LONGEST_SUSPENSION: usize = 1 << 18;

/// The costs and savings of one shortcut on one input.
///
/// Failures come in clusters, so a debt is tolerated up to what a DFA takes for `TOLERATED_BYTES`.
#[derive(Clone, Copy)]
pub struct Account<const TOLERATED_BYTES: usize = 128> {
    debt: Cost,
    /// The length in bytes that doubling has reached. It is 0 if there has been no suspension since the
    /// debt was last paid off.
    backoff: usize,
    /// The shortcut is suspended before this position.
    pub until: usize,
}

impl<const TOLERATED_BYTES: usize> Account<TOLERATED_BYTES> {
    pub const NEW: Self = Self { debt: Cost::ZERO, backoff: 0, until: 0 };

    /// Whether the shortcut may be taken at `at`.
    #[inline]
    pub fn allows(&self, at: usize) -> bool {
        at >= self.until
    }

    /// Enters what one use of the shortcut has saved and cost, and suspends it from `at` on if the debt is
    /// then too high. `cost_per_byte` is what the search takes without the shortcut.
    #[inline]
    pub fn enter(&mut self, saved: Cost, spent: Cost, at: usize, cost_per_byte: Cost) {
        // The subtraction saturates at zero.
        self.debt = self.debt.plus(spent).minus(saved);
        if self.debt == Cost::ZERO {
            self.backoff = 0;
        } else if self.debt > Cost::BYTE.times(TOLERATED_BYTES) {
            self.suspend(at, cost_per_byte);
        }
    }

    #[cold]
    fn suspend(&mut self, at: usize, cost_per_byte: Cost) {
        work::run(Strategy::Suspended);
        self.backoff = (2 * self.backoff).clamp(SHORTEST_SUSPENSION, LONGEST_SUSPENSION);
        let debt_in_bytes = self.debt.over(cost_per_byte);
        let suspended_bytes = self.backoff.max(debt_in_bytes);
        self.until = self.until.max(at.saturating_add(suspended_bytes));
        // Some debt stays, so the shortcut has to save that much before the backoff is reset.
        self.debt = Cost::BYTE.times(TOLERATED_BYTES / 2);
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.until = self.until.saturating_sub(dropped);
    }
}
