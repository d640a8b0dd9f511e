//! The searches. A pattern is anchored at the start, anchored at the end, or floating.
//!
//! The compiler picks a [`Search`](request::Search) for each method, and the engines that it runs.
//! A search decides only what depends on the input: whether a shortcut still pays.
//!
//! # Why one search is linear
//!
//! - A prefilter and a scanner each move forwards only, from where the search stands. The prefilter
//!   looks back once for each candidate, and never past the last one.
//! - Several cursors read a byte as a guess, in its replay, and in truth. At a seam, a window of the next
//!   guess and of its replay may do so too.
//! - A reverse scan runs once, over input that the search has passed. The groups take a few more
//!   passes over the match. The pattern gives their number, and a lazy DFA adds at most one for each byte
//!   of a `usize`.
//! - A lazy DFA takes at most one step of its NFA for each symbol, and begins again at most three times.
//!   `engine/nfa/around.rs` bounds its look-arounds, `links.rs` its way back, and `words/searches.rs`
//!   the word NFA.
//! - One try of the tagged DFA is linear in the input that it reaches, but tries can overlap. What
//!   they read again is charged to the account, which bounds it.
//!
//! `tests/conformance/tests/linear.rs` checks this by the count of [`work`](crate::base::work).

pub mod about;
pub mod anchored;
pub mod bulk;
pub mod dense;
pub mod ends;
pub mod floating;
pub mod overlapping;
pub mod program;
pub mod request;
pub mod scanners;
pub mod set;
pub mod skipping;
pub mod spans;
#[cfg(feature = "derive")]
pub mod tokens;
