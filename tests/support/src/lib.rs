//! Checks ofa against the oracle, and against its promises of cost.
//!
//! Nothing here is generic: a macro call is coerced to `&Regex`, so a test pays for the call's own
//! code and for no copy of a checker.

#![allow(clippy::missing_panics_doc, reason = "a panic is how test code reports")]
#![allow(clippy::must_use_candidate, reason = "nothing here is a published API")]

mod checker;
pub mod levels;
#[cfg(feature = "loader")]
pub mod load;
pub mod reads;
pub mod samples;
mod search;
pub mod stack;
mod subject;
pub mod work;

pub use checker::{Checker, Exam};
pub use ofa_test_oracle::*;
pub use search::Search;
pub use subject::{Case, Subject};
