//! An NFA with a bit for each state, which steps 64 of them in one operation.
//!
//! A pass forwards finds where matches end. For a span or groups, a pass backwards then stores, for
//! each position, the states from which a match can be completed. A walk forwards that always takes
//! the preferred way among those never fails (Kearns 1991; Frisch and Cardelli 2004).

mod forward;
mod replay;
mod runner;
mod sets;
mod tables;

pub use self::runner::WordNfa;
pub use self::tables::WordTables;
