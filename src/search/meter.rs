//! Notices when a filter costs more than it saves.
//!
//! What is rare depends on the input, so a search keeps accounts. Once it is in debt, it does
//! without the filter for a stretch that doubles each time. A stretch is never shorter than the
//! debt.

use super::parts::{Nfa, Reader};

/// What the engine that needs no filter costs for each byte. All costs are in this unit.
#[derive(Clone, Copy)]
pub(crate) struct Pace(pub usize);

impl Pace {
    pub const BITS: Self = Self(1);
    pub const MACHINE: Self = Self(16);

    #[inline]
    pub fn of(reader: &Reader) -> Self {
        match reader {
            Reader::Machine(_) => Self::MACHINE,
            Reader::Nfa(Nfa::Words(words)) => Self(Self::MACHINE.0 * words.cost()),
            Reader::Nfa(Nfa::Threads(threads)) => Self(Self::MACHINE.0 * threads.cost()),
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Meter {
    debt: usize,
    stretch: usize,
}

/// A few failed tries.
const LEAST_CREDIT: usize = 32 * Pace::MACHINE.0;
/// These are in bytes.
const CREDIT: usize = 256;
const SHORTEST_STRETCH: usize = 1 << 10;
const LONGEST_STRETCH: usize = 1 << 18;

impl Meter {
    pub const NEW: Self = Self { debt: 0, stretch: 0 };

    #[inline]
    pub fn is_clear(&self) -> bool {
        self.debt == 0
    }

    /// Notes that so many bytes did not have to be read.
    #[inline]
    pub fn save(&mut self, bytes: usize, Pace(pace): Pace) {
        self.debt = self.debt.saturating_sub(bytes.saturating_mul(pace));
        if self.debt == 0 {
            self.stretch = 0;
        }
    }

    /// Gives the number of bytes for which to do without the filter, if the credit is used up.
    /// With few bytes `left`, there is little to be won back.
    #[inline]
    pub fn spend(&mut self, cost: usize, Pace(pace): Pace, left: usize) -> Option<usize> {
        self.debt = self.debt.saturating_add(cost);
        let credit = (CREDIT.min(left / 4) * pace.max(Pace::MACHINE.0)).max(LEAST_CREDIT);
        (self.debt > credit).then(|| {
            self.stretch = (2 * self.stretch).clamp(SHORTEST_STRETCH, LONGEST_STRETCH);
            self.stretch.max(core::mem::replace(&mut self.debt, credit / 2) / pace)
        })
    }
}
