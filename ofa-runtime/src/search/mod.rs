//! The searches: the strategies that combine the engines of `engine/` to answer one method.
//!
//! The compiler makes every choice that depends on the pattern, and emits the result as a static
//! [`Program`](program::Program). That holds a [`Route`](route::Route) for each method: *direct code*, which
//! is the pattern compiled to a backtracking matcher, and behind it a search that takes linear time. What is
//! left to decide at run time is whether a shortcut still pays on this input. Direct code is metered by
//! *fuel* (`base/fuel.rs`), and a prefilter by an *account* (`base/account.rs`).
//!
//! # Map
//!
//! | Module | Job |
//! |---|---|
//! | **Entry** | |
//! | `program`, `about` | What the compiler emits for a pattern: its routes, group names and lengths |
//! | `route` | Runs direct code first, and then the linear search |
//! | `request` | The `Search` trait, and the state that searches of one haystack share |
//! | `direct`, `shards` | The interface of direct code, and wrappers that speed up its compilation |
//! | **One match** | |
//! | `anchored` | Patterns that are anchored at the start or at the end |
//! | `unanchored` | All other patterns |
//! | `skipping` | The loop that alternates between a prefilter and a scanner |
//! | `scanners` | Turn the end that an OFA finds into a span and its groups |
//! | `ends`, `bulk` | Every position at which a match ends |
//! | **Iterators** | |
//! | `spans`, `successive` | `find_iter` and `captures_iter` |
//! | `dense` | Finds the matches of a whole chunk at once, where they are close together |
//! | `overlapping` | The match at each start |
//! | `overrun` | Keeps a whole iteration linear |
//! | **Derives** | |
//! | `tokens` | A lexer's loop |
//! | `span_groups` | The groups of a match whose span is known |
//! | `expected` | What an error message says was expected |
//! | **Folders, each with its own map** | |
//! | `set` | Several patterns at once |
//! | `stream` | Input that arrives in chunks |
//!
//! # One call of `captures`
//!
//! 1. The API makes room for the *tags*, which are the start and the end of each group from group 1 on. It
//!    calls `Route::once` on the program's `captures` route, which gives up at once if no match fits in the
//!    input.
//! 2. On short input, the route runs the direct code. That finds candidates, tries the pattern at each, and
//!    writes the tags as it goes. Most calls end here.
//! 3. On long input, or from the start at which the fuel ran out, the route calls its `Search`. For an
//!    unanchored pattern that is `Unanchored`. While there is fuel, it runs the same direct code, but feeds
//!    it candidates from the vectorized prefilter.
//! 4. Without fuel, `Skipping::run` takes over. The prefilter skips to a candidate, and a *scanner* reads on
//!    from there until it has a match, or until no match is under way and the prefilter can skip again.
//! 5. A scanner in `scanners` finds the end of the match with an OFA, and its start with a reverse DFA or
//!    from a fixed length. An anchored engine, mostly the direct code, then reads the match again to write
//!    the tags. Where those automata were too large to compile, the scanner is the lazy DFA, which does all
//!    three.
//!
//! A pattern that is anchored at the start or the end has a search from `anchored` in place of steps 3 to 5.
//! `find` takes the same steps with no room for tags. An iterator calls `Route::next` for each match, with a
//! `Memory` that carries the fuel and the prefilter's state from one search to the next.
//!
//! # Why one search is linear
//!
//! - A prefilter and a scanner each move forwards only, from where the search stands. The prefilter looks
//!   back once for each candidate, and never past the previous candidate.
//! - A scan with several cursors reads a byte at most three times: speculatively, when the speculation is
//!   replayed, and with the true state. At a seam, a window of the next cursor's speculation and of its
//!   replay may read the byte too.
//! - A reverse scan runs once, over input that the search has passed. The groups take a few more passes over
//!   the match. The pattern fixes their number, and a lazy DFA adds at most one for each byte of a `usize`.
//! - A lazy DFA takes at most one step of its NFA for each symbol, and begins again at most three times. The
//!   modules of `engine/lazy_dfa/` give the bounds for its look-arounds, for its pass back over a match, and
//!   for the bit-parallel NFA.
//! - Direct code is bounded by its fuel, as `base/fuel.rs` shows. The searches of an iterator share their fuel.
//!
//! `overrun.rs` bounds all the searches of an iterator together. `tests/conformance/tests/linear.rs` checks
//! these bounds by the count of [`work`](crate::base::work).

pub mod about;
pub mod anchored;
pub mod bulk;
pub mod dense;
pub mod direct;
pub mod ends;
#[cfg(feature = "derive")]
pub mod expected;
pub mod overlapping;
pub mod overrun;
pub mod program;
pub mod request;
pub mod route;
pub mod scanners;
pub mod set;
pub mod shards;
pub mod skipping;
#[cfg(feature = "derive")]
pub mod span_groups;
pub mod spans;
#[cfg(feature = "alloc")]
pub mod stream;
mod successive;
#[cfg(feature = "derive")]
pub mod tokens;
pub mod unanchored;
