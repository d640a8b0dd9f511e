//! The searches, engines and kernels of [`ofa`](https://docs.rs/ofa). Use that crate: nothing here is
//! covered by semantic versioning.
//!
//! They are a crate of their own so that cargo can build them while it builds the compiler.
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
