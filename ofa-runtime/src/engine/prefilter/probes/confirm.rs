//! Gives the survivors of the eager probes the exact test, and retunes the probes if too many are false.

use ofa_common::filter::{BLOCK_POSITIONS, MAX_PROBES, Method, Probe};

use super::kernel::{Found, Request};
use super::tables::Probes;
use super::tuning::Tuning;
use crate::base::simd;

/// The positions in half a block, whose bits fill one `u64`.
const HALF: usize = BLOCK_POSITIONS / 2;
/// Up to about this many survivors are quicker to test one at a time than with vectors.
const SPARSE_SURVIVORS: u32 = 6;

impl Probes {
    /// Whether the eager probes of this tuning already make the exact test.
    pub(super) fn eager_probes_suffice(&self, tuning: &Tuning) -> bool {
        usize::from(tuning.eager) == self.all.len()
            && tuning.method >= self.sure
            && !self.literal.is_longer
    }

    /// The survivors of the block at `start` that pass the exact test.
    ///
    /// It also charges the false ones to `tuning`, and retunes that if they have cost too much. `vectors` is
    /// how many vectors each eager probe has tested on the way to this block's end.
    #[inline(never)]
    pub(super) fn confirm(
        &self,
        bytes: &[u8],
        start: usize,
        vectors: usize,
        survivors: u128,
        tuning: &mut Tuning,
    ) -> u128 {
        #[expect(clippy::cast_possible_truncation)]
        let (low, high) = (survivors as u64, (survivors >> HALF) as u64);
        let passed = if survivors.is_power_of_two() {
            let only_survivor = start + survivors.trailing_zeros() as usize;
            if self.passes(bytes, only_survivor) { survivors } else { 0 }
        } else if is_sparse(low | high) || self.literal.is_longer {
            u128::from(self.confirm_each(bytes, start, low))
                | u128::from(self.confirm_each(bytes, start + HALF, high)) << HALF
        } else {
            // There are many, so the kernel runs on this block again, with every probe.
            let found = &mut Found { tuning: self.exact_tuning(), ..Found::NONE };
            simd::widest(self, bytes, start, Request { end: start + BLOCK_POSITIONS, found });
            survivors & found.gathered.block(start)
        };

        let false_survivors = survivors & !passed;
        if false_survivors == 0 && tuning.has_no_waste() {
            return passed;
        }
        // A block is charged once if it has stopped the kernel for nothing, and once if it has several false
        // survivors. Beside a true survivor, a single false one costs little.
        let stopped_in_vain = passed == 0;
        let has_several_false = false_survivors & false_survivors.wrapping_sub(1) != 0;
        let charges = usize::from(stopped_in_vain) + usize::from(has_several_false);

        let next_probe = self.all.get(tuning.probe(usize::from(tuning.eager) % MAX_PROBES));
        let next_method = next_probe.map_or(self.exact, |probe| Probe(probe).method());
        if tuning.calls_for_retuning(vectors, charges, next_method) {
            // `false_survivors` is not 0 here. Without any, there is no charge, so the waste cannot have
            // grown. It was within the threshold before, and that only changes when the probes are retuned.
            let first_false = start + false_survivors.trailing_zeros() as usize;
            self.retune(&bytes[first_false..], tuning);
        }
        passed
    }

    /// Changes the eager probes so that they would have rejected `window`, which is a false survivor.
    #[cold]
    fn retune(&self, window: &[u8], tuning: &mut Tuning) {
        match self.failed_place(window, tuning) {
            Some(place) if place >= tuning.eager.into() => {
                tuning.promote(place);
                let methods =
                    (0..tuning.eager.into()).map(|place| self.probe_at(tuning, place).method());
                tuning.method = methods.fold(Method::Byte, Method::max);
            }
            // The probe is eager already, so a method that is not exact has let the window pass.
            Some(_) => tuning.method = self.exact,
            // Only the literal rejects the window, by a byte that no probe tests.
            None => {}
        }
    }

    /// The place of the first probe whose exact test the window fails.
    fn failed_place(&self, window: &[u8], tuning: &Tuning) -> Option<usize> {
        let revived = self.revived_bits();
        let mut buckets = u8::MAX;
        (0..self.all.len()).find(|&place| {
            let probe = self.probe_at(tuning, place);
            buckets = (buckets | revived) & probe.bits(window[probe.offset()]);
            buckets == 0
        })
    }

    /// The tuning in which every probe is eager, and makes its exact test.
    fn exact_tuning(&self) -> Tuning {
        Tuning::new(self.all.len().to_le_bytes()[0], self.exact)
    }
}

/// Whether at most [`SPARSE_SURVIVORS`] bits are set. It clears that many, as the target may lack `popcnt`.
fn is_sparse(bits: u64) -> bool {
    (0..SPARSE_SURVIVORS).fold(bits, |bits, _| bits & bits.wrapping_sub(1)) == 0
}
