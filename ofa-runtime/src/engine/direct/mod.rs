//! The helpers that direct code calls. Direct code is the pattern as plain Rust, which backtracks only
//! where the next byte cannot decide. `ofa-core/src/direct/` makes it.
//!
//! A class is a type, so rustc compiles each of these functions once for a class, however many patterns
//! have it. Each has a fast path that is inlined, and leaves the rest to a function that is not.

mod broken_run;
mod bytes;
mod class;
mod gap;
mod locals;
mod members;
mod probes;
mod runs;
mod steps;
mod wide;

pub use self::broken_run::BrokenRun;
pub use self::bytes::{Between, ByteClass, Fixed, Is, Letters, Not, Or, Scalar, uses_vectors};
pub use self::class::{Class, UNBOUNDED, Unicode, run_end};
pub use self::gap::{Failed, GreedyGap, LazyGap, Required};
pub use self::locals::{Locals, restore, save};
pub use self::probes::{And, At, Either, LineProbes};
pub use self::runs::run_start;
pub use self::steps::{behind, caseless, caseless_or_wide, holds, literal, rest, within};
pub use self::wide::Wide;
