//! What the benchmark's suites and the hunt share: the command line, inputs, peers, timing and tables.

#![allow(
    clippy::missing_errors_doc,
    clippy::missing_panics_doc,
    clippy::must_use_candidate,
    reason = "only the benchmark's binaries call this library"
)]

pub mod case;
pub mod duel;
pub mod forward_dfa;
pub mod matching;
pub mod model;
mod number;
mod options;
pub mod oracle;
pub mod peers;
pub mod project;
pub mod race;
pub mod reads;
pub mod report;
pub mod rival;
mod suite;
pub mod tally;
pub mod text;
pub mod wild;

pub use options::Options;
pub use suite::{Compiled, Suite};

/// The cases that the build script compiled for a suite, as a slice of [`Compiled`].
#[macro_export]
macro_rules! compiled {
    ($suite:literal) => {
        include!(concat!(env!("OUT_DIR"), "/", $suite, ".rs"))
    };
}
