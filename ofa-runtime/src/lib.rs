//! The searches, engines and kernels of [`ofa`](https://docs.rs/ofa). Use that crate: nothing here is
//! covered by semantic versioning.
//!
//! This is a crate of its own so that cargo can build it while it builds the compiler. It has three layers,
//! and each imports only from those below it:
//!
//! - `search` has a type for each strategy that a plan can name. It decides which engine runs when.
//! - `engine` has the automata, the prefilter and the helpers of direct code.
//! - `base` has vector kernels, UTF-8, tables, memory, and the traits between searches and engines.
#![no_std]
#![cfg_attr(not(feature = "simd"), allow(dead_code, reason = "no back end runs the kernels"))]
#![allow(
    clippy::missing_errors_doc,
    clippy::missing_panics_doc,
    clippy::must_use_candidate,
    reason = "only ofa calls this library"
)]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

#[doc(hidden)]
pub mod base;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod search;
