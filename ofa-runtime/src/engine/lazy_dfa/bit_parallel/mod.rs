//! An NFA with a bit for each state, which steps 64 of them in one operation. It takes over where the
//! cache does not serve, since a counted gap can have a new state at every byte.
//!
//! A pass forwards finds where matches end. For a span or groups, a pass backwards then stores, for
//! each position, the states from which a match can be completed. A walk forwards that always takes
//! the preferred way among those never fails (Kearns 1991; Frisch and Cardelli 2004).

mod forward;
mod replay;
mod searches;
mod sets;
mod tables;

pub use self::searches::{Begin, BitParallelNfa, BitParallelSearches};
pub use self::tables::BitParallelTables;
