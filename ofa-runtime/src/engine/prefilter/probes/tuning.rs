//! Learns from the input which probes to run on every block.
//!
//! What is rare depends on the input: `AGT` is rare in English and everywhere in DNA. Each position
//! that passes the eager probes and fails a later one is regretted, and enough regret promotes the
//! probe that it failed.

use ofa_common::cost::Cost;
use ofa_common::filter::Method;

/// False survivors come in clusters. So a regret of what another probe costs for so many blocks is let pass.
const CLUSTER: usize = 60;
/// A method's cost is that for a block of so many vectors. Wider ones make a probe cheaper, but not a false survivor.
const PRICED_VECTORS: u64 = 4;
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
    /// A [`Cost`].
    regret: u16,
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

    #[inline]
    pub fn is_content(&self) -> bool {
        self.regret == 0
    }

    /// Notes that each probe has run on so many vectors, and the false survivors in the last block. Says whether
    /// another eager probe, which needs this method, would have cost less.
    #[inline]
    pub fn regrets(&mut self, vectors: usize, misses: usize, next: Method) -> bool {
        // A slower method slows the probes that already run, too.
        let eager = usize::from(self.eager);
        let price =
            next.max(self.method).cost().times(eager + 1).minus(self.method.cost().times(eager));
        let saved = Cost(price.times(vectors).0 / PRICED_VECTORS);
        let regret = Cost(self.regret.into()).minus(saved).plus(Cost::CANDIDATE.times(misses));
        let is_too_much = regret > price.times(CLUSTER);
        self.regret = if is_too_much { 0 } else { regret.0.try_into().unwrap_or(0) };
        is_too_much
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
