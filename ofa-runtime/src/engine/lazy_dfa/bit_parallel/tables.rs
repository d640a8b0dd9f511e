//! What the compiler makes for the bit-parallel NFA.

use ofa_common::nfa::Origin;

use crate::base::alphabet::Alphabet;
use crate::base::packed::Packed;

/// The tables of a bit-parallel NFA. Each of its states is about to take a symbol, to test an assertion, or
/// to accept.
pub struct BitParallelTables {
    pub alphabet: &'static Alphabet,
    pub origin: Origin,
    /// Sets of states, as [`Fixed`](ofa_common::nfa::Fixed) lists them.
    pub sets: &'static [u8],
    /// Two numbers for each symbol: one for when it comes before a position, and one for when it comes after.
    /// Their sum for a position is the index of the set of assertions that hold there. The table is empty
    /// without assertions.
    pub sides: Packed,
    /// The edges that are no shifts and no loops, as [`Jump`](ofa_common::nfa::Jump)s.
    /// Those from the same states lie together.
    pub jumps: &'static [u8],
    /// The index of each state's first jump. The table is empty if there are so few that each step tries all.
    pub first_jumps: Packed,
}
