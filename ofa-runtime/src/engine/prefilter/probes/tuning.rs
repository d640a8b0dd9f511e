//! Learns from the input which probes to run on every block.
//!
//! The compiler can only guess which bytes are rare: `AGT` is rare in English and everywhere in DNA. So the
//! kernel weighs two costs as it runs. One more eager probe would cost a little for every vector. Doing without
//! it costs more for each *false survivor*, a position that passes the eager probes and fails the exact test.
//!
//! The *waste* is how much more the false survivors have cost than the further probe would have. It never
//! goes below zero. Once it passes a threshold, the probe that rejects the current false survivor becomes
//! eager, and the waste starts again from zero.

use ofa_common::cost::Cost;
use ofa_common::filter::Method;

/// False survivors come in clusters. So waste is tolerated up to what a further probe costs for this many
/// blocks.
const TOLERATED_BLOCKS: usize = 60;
/// [`Method::cost`] is for a block of this many vectors. Wider vectors make a probe cheaper, but not a false
/// survivor.
const PRICED_VECTORS: u64 = 4;
/// How often one of two eager probes is replaced, before a third joins them.
const MOST_SWAPS: u8 = 2;

/// The bits that the index of a probe takes in [`Tuning::order`], and their mask.
const INDEX_BITS: usize = 4;
const INDEX_MASK: u64 = (1 << INDEX_BITS) - 1;
/// The compiler's order, in which the probe in each place has that index.
const INITIAL_ORDER: u64 = 0xFEDC_BA98_7654_3210;

/// The order in which the probes run, and how many of them are eager. A probe's *place* is its position in
/// that order.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    /// The index of the probe in each place, with the first place in the lowest bits.
    order: u64,
    /// How many probes, from the first place on, run on every block.
    pub eager: u8,
    /// The method by which all eager probes run. It is at least as slow as any of them needs.
    pub method: Method,
    /// How often one of two eager probes has been replaced.
    swaps: u8,
    /// The waste since the probes were last retuned, as the number in a [`Cost`].
    waste: u16,
}

impl Tuning {
    pub const fn new(eager: u8, method: Method) -> Self {
        Self { order: INITIAL_ORDER, eager, method, swaps: 0, waste: 0 }
    }

    /// The index of the probe that runs in this place.
    pub fn probe(&self, place: usize) -> usize {
        (self.order >> (INDEX_BITS * place) & INDEX_MASK) as usize
    }

    pub fn has_no_waste(&self) -> bool {
        self.waste == 0
    }

    /// Updates the waste, and says whether it has passed the threshold. If so, it is reset.
    ///
    /// Each eager probe has tested `vectors` vectors, and false survivors have cost `charges` times what a
    /// candidate does. A further eager probe would need `next_method`.
    pub fn calls_for_retuning(
        &mut self,
        vectors: usize,
        charges: usize,
        next_method: Method,
    ) -> bool {
        let further_probe = self.cost_of_further_probe(next_method);
        let saved = Cost(further_probe.times(vectors).0 / PRICED_VECTORS);
        let spent = Cost::CANDIDATE.times(charges);
        // The subtraction saturates, so earlier savings never pay for these charges.
        let waste = Cost(self.waste.into()).minus(saved).plus(spent);
        let is_too_much = waste > further_probe.times(TOLERATED_BLOCKS);
        self.waste = if is_too_much { 0 } else { waste.0.try_into().unwrap_or(0) };
        is_too_much
    }

    /// What one more eager probe would add to the cost of a block. All eager probes share one method, so a
    /// probe that needs a slower one slows the others too.
    fn cost_of_further_probe(&self, next_method: Method) -> Cost {
        let eager = usize::from(self.eager);
        let with_it = next_method.max(self.method).cost().times(eager + 1);
        let without_it = self.method.cost().times(eager);
        with_it.minus(without_it)
    }

    /// Makes the probe in this place eager, by moving it to the front.
    pub fn promote(&mut self, place: usize) {
        let earlier_places = (1 << (INDEX_BITS * place)) - 1;
        let earlier = self.order & earlier_places;
        let later = self.order & !(earlier_places << INDEX_BITS | INDEX_MASK);
        let promoted = self.order >> (INDEX_BITS * place) & INDEX_MASK;
        self.order = later | earlier << INDEX_BITS | promoted;

        // Another pair may do, and is cheaper than three. Keeping the count drops the second of the old pair.
        if self.eager == 2 && self.swaps < MOST_SWAPS {
            self.swaps += 1;
        } else {
            self.eager += 1;
        }
    }
}
