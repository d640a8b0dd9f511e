//! Follows one way through a pattern at a time, in the order of preference, and takes a repeated
//! class as one run.
//!
//! That is quick where few choices are open, and hopeless where many are. So each step is paid for
//! from an allowance that grows only with the furthest position reached, and the backtracker gives
//! up once that is used. Its work is then linear in the stretch that it has seen.

mod follow;
mod runs;
mod tables;

pub(crate) use self::follow::Verdict;
pub use self::tables::Backtracker;
