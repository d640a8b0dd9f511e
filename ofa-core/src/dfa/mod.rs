//! Deterministic automata, with or without tags.
//!
//! An edge says whether a match ends *before* its symbol, so that an assertion can see that symbol, and the
//! end of input has a column of its own. Without such assertions all edges of a state say the same, and this
//! is the usual DFA with final states.
//!
//! `determinize` and `minimize` build a DFA. Most other modules answer one question about a finished one. A
//! *walk* is a run of a DFA from one start.

mod automaton;
mod closure;
mod conditions;
mod cycles;
mod determinize;
#[cfg(feature = "derive")]
mod far;
mod minimize;
mod overrun;
mod pairs;
mod restarts;
mod tags;
#[cfg(feature = "derive")]
mod trie;
#[cfg(feature = "derive")]
mod winners;

#[cfg(feature = "inspect")]
pub use self::automaton::FIRST_STATE;
pub use self::automaton::{DEAD, Dfa, Edge, Idle, Semantics, Source, Starts};
#[cfg(feature = "derive")]
pub use self::determinize::Explorer;
pub use self::determinize::{Request, determinize};
#[cfg(feature = "derive")]
pub use self::far::Far;
pub use self::minimize::minimize;
pub use self::overrun::{has_dead_loop, overruns};
pub use self::pairs::first_end_leads;
pub use self::restarts::Restarts;
pub use self::tags::Tracked;
#[cfg(feature = "derive")]
pub use self::trie::Trie;
#[cfg(feature = "derive")]
pub use self::winners::{winner_against, winners};
