//! Thompson's automaton, and the forms in which it is handed to the runtime.

mod graph;
mod lazy;
mod tables;
mod thompson;
mod words;

pub use self::lazy::{AroundTables, LazyDfa, Purpose, Scratch};
pub use self::tables::{NfaTables, Units};
pub use self::thompson::{Direction, Nfa, State};
pub use self::words::WordNfa;
