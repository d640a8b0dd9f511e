//! What ofa's tests share: an oracle, seeded generators, and checkers that compare the two sides.
//!
//! Every method under test is a [`Query`] and every result an [`Answer`]. So one comparison, one
//! shrinker and one failure format serve text and bytes, regexes and sets, and the bare automata.

#![allow(clippy::missing_panics_doc, reason = "a panic is how test code reports")]
#![allow(clippy::must_use_candidate, reason = "nothing here is a published API")]

pub mod around;
#[cfg(feature = "automata")]
pub mod automata;
#[cfg(feature = "data")]
pub mod data;
mod ends;
pub mod generate;
#[cfg(feature = "library")]
mod library;
mod oracle;
mod query;
mod report;
mod shrink;
mod spec;

pub use fastrand::Rng;
#[cfg(feature = "library")]
pub use library::{Case, Checker, Search, Subject, reads, stack, work};
pub use oracle::Oracle;
pub use query::{Answer, Item, Query};
pub use report::Report;
pub use spec::{Haystack, Patterns, Spec};
