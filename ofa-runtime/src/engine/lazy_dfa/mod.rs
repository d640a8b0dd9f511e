//! The engine for what is not determinized at build time: a lazy DFA over an NFA.
//!
//! | Module | Job |
//! |---|---|
//! | `step` | One step of the NFA's threads. All else is built on it |
//! | `pass` | The lazy DFA: it takes such steps as the input asks for them, and keeps them in the `cache` |
//! | `cached` | Its inner loops, over transitions that the cache has |
//! | `letters` | Its transitions outside ASCII, for a pattern that has no alphabet |
//! | `links` | The start and the groups of a match, by going back over a pass |
//! | `names` | The members of a set that a match belongs to |
//! | `around` | Look-arounds, each of which is a pass over its own body |
//! | `around_groups` | The groups in look-arounds, and the ends of long matches that overlap |
//! | `pikevm`, `bit_parallel` | What runs when the cache does not serve |
//! | `failures` | Tries that remember their failures, which keeps iterators linear |
//! | `open` | Tries on input that may go on, for streams |
//! | `searches` | What the searches call |

mod around;
mod around_groups;
mod bit_parallel;
mod cache;
mod cached;
mod failures;
mod halt;
mod letters;
mod links;
mod names;
#[cfg(feature = "alloc")]
mod open;
mod pass;
mod pikevm;
mod searches;
mod session;
mod state;
mod step;
mod tables;

pub use self::bit_parallel::{BitParallelNfa, BitParallelSearches, BitParallelTables};
pub use self::failures::Failures;
#[cfg(feature = "alloc")]
pub(crate) use self::open::{Tried, Trier, Tries};
pub use self::session::LazyDfa;
pub use self::tables::{Around, Nfa};
