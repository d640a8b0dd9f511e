//! An input that can be made any length: one near miss over and over, and then an ending.

/// The number of units is a multiple of this, so that a count in a pattern such as `(?:aa)*`
/// comes out the same at every length.
const CYCLE: usize = 12;

/// The two parts of such an input.
#[derive(Clone, Debug)]
pub struct NearMisses {
    /// What is repeated. It is not empty.
    pub unit: Vec<u8>,
    /// What follows.
    pub ending: Vec<u8>,
}

impl NearMisses {
    /// A number of units that makes at least `length` bytes.
    pub fn times_to_fill(&self, length: usize) -> usize {
        length.div_ceil(self.unit.len()).next_multiple_of(CYCLE)
    }

    /// The input with that many units.
    pub fn repeated(&self, times: usize) -> Vec<u8> {
        [self.unit.repeat(times), self.ending.clone()].concat()
    }
}
