//! Equivalence classes: the symbols that the automata read.
//!
//! A symbol stands for bytes where the byte automaton is small. With large Unicode classes it
//! stands for whole characters, so that `\w` is one step and not hundreds of states.

mod chars;
mod choose;
pub mod common;
mod partition;
mod symbols;
pub mod text_model;
mod usage;

pub use self::chars::{Chars, Classes};
pub use self::choose::{Obstacle, choose};
pub use self::partition::Symbol;
pub use self::symbols::{Alphabet, distinct};
