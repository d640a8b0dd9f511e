//! The searches. A pattern is anchored at the start, anchored at the end, or unanchored.
//!
//! The compiler picks a [`Route`](route::Route) for each method: direct code, and a linear search behind it.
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
//!   `engine/lazy_dfa/around.rs` bounds its look-arounds, `links.rs` its way back, and `bit_parallel/searches.rs`
//!   the bit-parallel NFA.
//! - Direct code is bounded by its fuel, as `base/fuel.rs` shows. The searches of an iterator share theirs.
//!
//! `overrun.rs` does the same for all the searches of an iterator together.
//! `tests/conformance/tests/linear.rs` checks this by the count of [`work`](crate::base::work).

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
