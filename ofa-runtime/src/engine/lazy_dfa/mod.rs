//! The engine for what is not determinized at build time: a lazy DFA over an NFA.
//!
//! A state of the DFA is a list of the NFA's threads. A transition is worked out by one step of the NFA when
//! the input first asks for it, and is then kept in a cache. So a warm search takes one look-up for each
//! symbol, and a cold one at most one step. Three things set it apart from a usual lazy DFA:
//!
//! - All threads of the program share one cache of a fixed size, and none ever waits for it. A pass that
//!   cannot add to the cache goes on without it. A pass under which it is emptied begins again.
//! - It finds the start and the groups of a match itself, by going back over the transitions that it took.
//! - A transition may depend on look-arounds, each of which is decided by a pass over its own body.
//!
//! # The course of one search
//!
//! `searches` opens a `Session` and makes a `Pass`. `Pass::advance` runs the `inner_loops` until a transition
//! needs more than a look-up. If the cache lacks that transition, `miss` takes a `step` of the NFA and adds
//! it. Once the pass has found the end of a match, `traceback` finds its start and its groups.
//!
//! # Map
//!
//! | Layer | Module | Job |
//! |---|---|---|
//! | The NFA | `tables` | The NFA and its look-arounds, as the compiler writes them |
//! | | `session` | `LazyDfa` itself, and one call of it, with its scratch memory and its retries |
//! | | `step` | One step of the NFA's threads |
//! | The cache | `cache` | The shared memory: a hash table of records, under a seqlock |
//! | | `state`, `transition` | How the DFA's states and transitions are written in it |
//! | | `non_ascii` | Transitions outside ASCII, for a pattern that has no alphabet |
//! | | `members` | The members of a set that a transition accepts |
//! | The DFA | `pass`, `halt` | A pass over some input, and when it stops |
//! | | `inner_loops` | The hot loops of a pass, over transitions that the cache has |
//! | | `miss` | Working out a transition that the cache lacks |
//! | | `traceback` | The start and the groups of a match |
//! | Look-arounds | `around` | Whether one holds at a position |
//! | | `around_groups` | The groups in them, and the ends of long matches that overlap |
//! | Fallbacks | `bit_parallel` | An NFA with a bit for each state, for when the cache is full, busy or absent |
//! | | `pikevm` | Starts and groups, where neither `traceback` nor `bit_parallel` can find them |
//! | Entry points | `searches` | One match: anchored, unanchored or backwards |
//! | | `ends` | Every position at which a match ends |
//! | | `failures` | Tries that remember their failures, which keeps iterators linear |
//! | | `open` | Tries on input that may go on, for streams |
//! | | `prefixes` | How much of the input can begin a match, for parse errors |
//!
//! # Terms
//!
//! | Term | Meaning |
//! |---|---|
//! | Thread | The NFA state that took the last symbol, or `Nfa::start` for a match that has yet to begin |
//! | Tag | The start or the end of a group, which a thread passes on an epsilon transition |
//! | Place | An index into a table or the cache. An index into the input is a *position* |
//! | Row | A state of the DFA, as the place of its first transition in the cache. 0 is no row |
//! | Cell | The word of the cache that holds one transition |
//! | Idle | No match is under way: an unanchored pass has no thread |
//! | Floor | The last position at which a pass was idle, or else its first. No match starts before it |
//! | Try | An anchored search at one start |

mod around;
mod around_groups;
mod bit_parallel;
mod cache;
mod ends;
mod failures;
mod halt;
mod inner_loops;
mod members;
mod miss;
mod non_ascii;
#[cfg(feature = "alloc")]
mod open;
mod pass;
mod pikevm;
#[cfg(feature = "derive")]
mod prefixes;
mod searches;
mod session;
mod state;
mod step;
mod tables;
mod traceback;
mod transition;

pub use self::bit_parallel::{BitParallelNfa, BitParallelSearches, BitParallelTables};
pub use self::failures::Failures;
#[cfg(feature = "alloc")]
pub(crate) use self::open::{ClosedTry, StreamTries, Trier};
pub use self::session::LazyDfa;
pub use self::tables::{Around, Nfa};
