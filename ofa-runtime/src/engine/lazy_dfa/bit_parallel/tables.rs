//! What the compiler makes for the bit-parallel NFA.

use ofa_common::nfa::Origin;

use crate::base::alphabet::Alphabet;
use crate::base::packed::Packed;

/// A state is about to take a symbol, to test an assertion, or to accept.
pub struct BitParallelTables {
    pub alphabet: &'static Alphabet,
    pub origin: Origin,
    /// Sets of states, as [`Fixed`](ofa_common::nfa::Fixed) lists them.
    pub sets: &'static [u8],
    /// For each symbol, what it adds to the index of the assertions' two sets when it comes before a
    /// position, and when it comes after. It is empty without assertions.
    pub sides: Packed,
    /// The edges that are no shifts and no loops. Those from the same states lie together.
    pub jumps: &'static [u8],
    /// The index of each state's first jump. It is empty if there are so few that all are made.
    pub first_jumps: Packed,
}
