//! What the functions of one pattern's direct code share, beside the groups and the fuel.

use super::gap::Failed;
use crate::base::anchored::Slot;
use crate::base::fuel::Fuel;

/// The stack that the functions of one pattern's direct code may take.
const STACK_BYTES: usize = if cfg!(feature = "std") { 12 << 10 } else { 1 << 10 };

/// The variables of one try that all its functions can reach.
pub struct Locals<const GAPS: usize, const COUNTERS: usize> {
    /// For each gap, the positions from which it is known to fail.
    pub failed: [Failed; GAPS],
    /// How many passes each counted loop has begun.
    pub passes: [usize; COUNTERS],
    /// Where the body of the look-behind that is being tried has to end.
    pub goal: usize,
}

impl<const GAPS: usize, const COUNTERS: usize> Locals<GAPS, COUNTERS> {
    #[inline]
    #[must_use]
    #[expect(clippy::new_without_default, reason = "only generated code makes one")]
    pub fn new() -> Self {
        Self { failed: [Failed::NOWHERE; GAPS], passes: [0; COUNTERS], goal: 0 }
    }

    /// Whether there is stack for one more function. If not, it makes the fuel run out.
    ///
    /// These variables lie in the frame of the first function, so their address tells how deep the calls are.
    #[inline]
    pub fn has_stack(&self, fuel: &mut Fuel) -> bool {
        let here = 0u8;
        let depth = core::ptr::from_ref(self).addr().abs_diff((&raw const here).addr());
        depth <= STACK_BYTES || fuel.run_out()
    }
}

/// Copies `COUNT` tags from `first` on, to be put back if a choice fails.
#[inline]
#[must_use]
pub fn save<const COUNT: usize>(tags: &[Slot], first: usize) -> [Slot; COUNT] {
    tags[first..].first_chunk().copied().unwrap_or([Slot::UNSET; COUNT])
}

/// Puts back the tags that [`save`] has copied.
#[inline]
pub fn restore<const COUNT: usize>(tags: &mut [Slot], first: usize, saved: &[Slot; COUNT]) {
    tags[first..first + COUNT].copy_from_slice(saved);
}
