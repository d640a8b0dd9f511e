//! The right answers for ofa's tests, and seeded generators. Nothing here depends on ofa.
//!
//! Every method under test is a [`Query`] and every result an [`Answer`]. So one comparison, one
//! shrinker and one failure format serve text and bytes, regexes and sets.

#![allow(clippy::missing_panics_doc, reason = "a panic is how test code reports")]
#![allow(clippy::must_use_candidate, reason = "nothing here is a published API")]

mod alternation;
pub mod around;
#[cfg(feature = "data")]
pub mod data;
pub mod generate;
mod oracle;
mod query;
mod reference;
mod report;
pub mod script;
mod shrink;
mod spec;
mod syntax;

pub use self::syntax::has_group_in_look_around;
pub use fastrand::Rng;
pub use oracle::Oracle;
pub use query::{Answer, Item, Query, as_text, quote};
pub use report::{Report, Trial};
pub use spec::{Haystack, Patterns, Spec};
