//! An NFA whose threads advance together, one byte at a time and in order of preference.
//!
//! No state is visited twice at a position, so a search is linear. It is the slowest engine, and
//! the one that takes every pattern.

mod around;
mod position;
mod runner;
#[cfg(feature = "derive")]
mod stall;
mod step;
mod tables;

pub(crate) use self::around::Marks;
pub use self::tables::ThreadNfa;
