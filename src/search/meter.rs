//! Notices when a filter costs more than it saves.
//!
//! What is rare depends on the input, so a search keeps accounts. Once it is in debt, it does
//! without the filter for a stretch that doubles each time. A stretch is never shorter than the
//! debt.

/// Costs and savings are counted in the time that a machine takes for one byte.
#[derive(Clone, Copy, Default)]
pub(crate) struct Meter {
    debt: usize,
    stretch: usize,
}

const CREDIT: usize = 256;
const SHORTEST_STRETCH: usize = 1 << 10;
const LONGEST_STRETCH: usize = 1 << 18;

impl Meter {
    #[inline]
    pub fn save(&mut self, saving: usize) {
        self.debt = self.debt.saturating_sub(saving);
        if self.debt == 0 {
            self.stretch = 0;
        }
    }

    /// Gives the number of bytes for which to do without the filter, if the credit is used up.
    #[inline]
    pub fn spend(&mut self, cost: usize) -> Option<usize> {
        self.debt += cost;
        (self.debt > CREDIT).then(|| {
            self.stretch = (2 * self.stretch).clamp(SHORTEST_STRETCH, LONGEST_STRETCH);
            self.stretch.max(core::mem::replace(&mut self.debt, CREDIT / 2))
        })
    }
}
