//! Asks the automata whether a pattern, or the variants of an enum, could mean two things.
//!
//! | Module | Question |
//! |---|---|
//! | `possessive` | Does it matter whether `a++` is possessive? |
//! | `together` | On what input do two DFAs come to some pair of results? |
//! | `cover` | Does one pattern match only where some others do? |
//! | `hidden` | Does a variant lose the texts that it was written for? |

#[cfg(feature = "derive")]
mod cover;
#[cfg(feature = "derive")]
pub mod hidden;
mod loops;
pub mod names;
mod parse;
mod possessive;
#[cfg(test)]
mod tests;
mod together;

#[cfg(feature = "derive")]
pub use self::cover::{Rivals, Verdict, matches_all_of, matches_wherever};
pub use self::parse::parse;
#[cfg(feature = "derive")]
pub use self::parse::{parse_as_written, parse_for_fields};
#[cfg(feature = "derive")]
pub use self::possessive::{Comparison, compare};
#[cfg(feature = "derive")]
pub use self::together::{Walk, find_input};
