//! Learns from the input which probes to run on every block.
//!
//! What is rare depends on the input: `AGT` is rare in English and everywhere in DNA. Each position
//! that passes the eager probes and fails a later one is regretted, and enough regret promotes the
//! probe that it failed.

use ofa_format::filter::Method;

/// A position that fails late is a mispredicted branch, and costs about this many probes of a block.
const REGRET: usize = 12;
const MAX_REGRET: usize = 5 * REGRET;
/// How often a pair of probes is changed before a third joins them.
const SWAPS: u8 = 2;

#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    /// The index of each probe in four bits, the first to run lowest.
    order: u64,
    /// How many probes run on every block.
    pub eager: u8,
    /// The slowest of their methods.
    pub method: Method,
    swaps: u8,
    regret: u8,
}

impl Tuning {
    #[inline]
    pub const fn new(eager: u8, method: Method) -> Self {
        Self { order: 0xFEDC_BA98_7654_3210, eager, method, swaps: 0, regret: 0 }
    }

    /// The index of the probe that runs in this place.
    #[inline]
    pub fn probe(&self, place: usize) -> usize {
        (self.order >> (4 * place) & 15) as usize
    }

    /// Notes blocks without a survivor, and then false survivors. Says whether that is too many.
    #[inline]
    pub fn regrets(&mut self, clean_blocks: usize, misses: usize) -> bool {
        let regret = usize::from(self.regret).saturating_sub(clean_blocks) + REGRET * misses;
        self.regret = if regret > MAX_REGRET { 0 } else { regret.to_le_bytes()[0] };
        regret > MAX_REGRET
    }

    /// Makes the probe in this place eager.
    pub fn promote(&mut self, place: usize) {
        let before = (1 << (4 * place)) - 1;
        let after = self.order & !(before << 4 | 15);
        self.order = after | (self.order & before) << 4 | self.order >> (4 * place) & 15;
        if self.eager == 2 && self.swaps < SWAPS {
            self.swaps += 1;
        } else {
            self.eager += 1;
        }
    }
}
