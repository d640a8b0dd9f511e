//! Finds a stretch by testing fixed offsets of many windows at once.
//!
//! A *window* is the input at one position, as long as the stretch. A *probe* tests whether the byte at one
//! offset of a window is in a set. For a single string, that is the rare-byte search of memchr's `memmem`.
//! For several alternatives, the probes have eight *buckets*, and a window passes if one bucket passes
//! every probe. Probes in buckets are Teddy, from Hyperscan and aho-corasick, except that they may test any
//! offsets, and not only the first few.
//!
//! The work has two stages:
//!
//! - `kernel` runs a few *eager* probes on every block of positions, by the quickest method that serves.
//!   The positions that pass them are *survivors*.
//! - `confirm` gives each survivor the exact test of every probe.
//!
//! `tuning` learns from the false survivors which probes should be eager.

mod confirm;
mod kernel;
mod tables;
mod tuning;
mod verdicts;

pub use self::kernel::Found;
pub use self::tables::{Eager, Literal, Probes};
