//! Thompson's automaton, and the forms in which it is handed to the runtime.

mod bit_parallel;
mod graph;
mod lazy_dfa;
mod tables;
mod thompson;

pub use self::bit_parallel::BitParallelNfa;
pub use self::lazy_dfa::{AroundTables, LazyDfa, Purpose, Scratch};
pub use self::tables::{NfaTables, Units};
pub use self::thompson::{Direction, Nfa, State};
