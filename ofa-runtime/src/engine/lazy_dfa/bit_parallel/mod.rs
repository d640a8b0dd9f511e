//! An NFA with a bit for each state, which steps 64 of them in one operation. It takes over where the
//! lazy DFA's cache is full, busy or absent. A counted gap can have a new DFA state at every byte, and so fills
//! any cache.
//!
//! A pass forwards finds where matches end. For a span or groups, a pass backwards then stores, for
//! each position, the states from which a match can be completed. A walk forwards that always takes
//! the preferred transition into those never fails (Kearns 1991; Frisch and Cardelli 2004).
//!
//! | Module | Job |
//! |---|---|
//! | `tables` | What the compiler writes |
//! | `sets` | One step of a set of states |
//! | `forward` | The pass forwards |
//! | `spans` | The pass backwards, and the walk that it guides |
//! | `searches` | The entry points |

mod forward;
mod searches;
mod sets;
mod spans;
mod tables;

pub use self::searches::{Begin, BitParallelNfa, BitParallelSearches};
pub use self::tables::BitParallelTables;
