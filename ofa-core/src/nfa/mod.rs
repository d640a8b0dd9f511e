//! Thompson's automaton, and the forms in which it is handed to the runtime.
//!
//! `thompson` builds the automaton, which the DFAs are made from too. `graph` reduces it to what the runtime
//! walks, and `tables` and `bit_parallel` encode that. `arounds` does so for a pattern with all its
//! look-arounds, and `lazy_dfa` adds the engines and the memory that its searches need.

mod arounds;
mod bit_parallel;
mod graph;
mod lazy_dfa;
mod tables;
mod thompson;

pub use self::arounds::AroundTables;
pub use self::bit_parallel::BitParallelNfa;
pub use self::lazy_dfa::{LazyDfa, Purpose, Scratch};
pub use self::tables::{NfaTables, Units};
pub use self::thompson::{Direction, Nfa, State};
