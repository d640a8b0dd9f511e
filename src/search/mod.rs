//! The searches: a short function for each strategy that a plan can name. They decide only what
//! depends on the input, which is whether a sieve, or trying each start, still pays.
//!
//! # Why one search is linear
//!
//! - A sieve, a machine, bit streams and an NFA each move forwards only, from where the search
//!   stands. The sieve looks back once for each candidate, and never past the last one.
//! - A reverse table runs once, over input that the search has passed.
//! - One try is linear in the input that it reaches, but failed tries can overlap. Each is charged
//!   to the [`Meter`](meter::Meter) for all the work that is not progress. Credit is bounded, and
//!   only earned by progress. Debt is paid off by a sweep over at least as many bytes, without
//!   tries. So tries waste no more than a multiple of the input, and the last one's length.
//!
//! `tests/conformance/tests/linear.rs` checks this by the count of [`work`](crate::base::work).

pub(crate) mod about;
pub(crate) mod ends;
pub(crate) mod find;
mod matcher;
mod meter;
pub(crate) mod parts;
pub(crate) mod program;
mod seek;
pub(crate) mod set;
pub(crate) mod spans;
pub(crate) mod test;
