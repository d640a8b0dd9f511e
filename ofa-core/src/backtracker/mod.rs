//! Compiles a pattern to the backtracker's instructions.
//!
//! Counted repeats of a class stay one instruction, so the result is about as large as the pattern.

mod draft;
mod write;

pub use self::write::{Backtracker, compile};
