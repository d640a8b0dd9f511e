//! Notices when a shortcut costs more than it saves.
//!
//! What is rare depends on the input: `AGT` is rare in English and everywhere in DNA. So a search
//! credits a shortcut with what it saves, and charges it with what it wastes. Once in debt, the search
//! does without it for a stretch, which doubles each time and is never shorter than the debt. Savings
//! are not kept, so the waste stays within a multiple of the input.

use ofa_common::cost::Cost;

use super::work::{self, Strategy};

const SHORTEST_STRETCH: usize = 1 << 10;
const LONGEST_STRETCH: usize = 1 << 18;

/// A debt of `CREDIT` bytes is let pass, since failures come in clusters.
#[derive(Clone, Copy)]
pub struct Account<const CREDIT: usize = 128> {
    debt: Cost,
    stretch: usize,
    /// The shortcut is not taken before this position.
    pub until: usize,
}

impl<const CREDIT: usize> Account<CREDIT> {
    pub const NEW: Self = Self { debt: Cost::ZERO, stretch: 0, until: 0 };

    #[inline]
    pub fn allows(&self, at: usize) -> bool {
        at >= self.until
    }

    /// Enters what the shortcut has saved and cost up to `at`. Without it, a byte costs `pace`.
    #[inline]
    pub fn enter(&mut self, saved: Cost, spent: Cost, at: usize, pace: Cost) {
        self.debt = self.debt.plus(spent).minus(saved);
        if self.debt == Cost::ZERO {
            self.stretch = 0;
        } else if self.debt > Cost::BYTE.times(CREDIT) {
            self.suspend(at, pace);
        }
    }

    #[cold]
    fn suspend(&mut self, at: usize, pace: Cost) {
        work::run(Strategy::Suspended);
        self.stretch = (2 * self.stretch).clamp(SHORTEST_STRETCH, LONGEST_STRETCH);
        self.until = self.until.max(at.saturating_add(self.stretch.max(self.debt.over(pace))));
        self.debt = Cost::BYTE.times(CREDIT / 2);
    }

    /// Prepares for input that lacks the first `dropped` bytes of the last one.
    pub fn shift(&mut self, dropped: usize) {
        self.until = self.until.saturating_sub(dropped);
    }
}
