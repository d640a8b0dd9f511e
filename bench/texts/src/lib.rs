//! Real text to search. It is a crate of its own so that a build script can draw words from it.

#![allow(
    clippy::missing_errors_doc,
    clippy::must_use_candidate,
    reason = "only the benchmark calls this library"
)]

mod corpus;
mod crates;
mod data;

pub use corpus::Corpus;
pub use data::{data_folder, read};
