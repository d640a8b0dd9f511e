//! What [`ofa`](https://docs.rs/ofa)'s compiler writes and its runtime reads: the layout of each
//! table, and what things cost.
//!
//! The crates pin one another exactly, so nothing here is covered by semantic versioning.
#![no_std]
#![doc(hidden)]
#![allow(clippy::must_use_candidate, reason = "nothing here is a published API")]

pub mod cost;
pub mod filter;
pub mod keys;
pub mod lexer;
pub mod nfa;
pub mod plan;
pub mod table;
pub mod text;
