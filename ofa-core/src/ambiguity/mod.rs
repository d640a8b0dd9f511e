//! Asks the automata whether a pattern, or the variants of an enum, could mean two things.
//!
//! | Module | Question |
//! |---|---|
//! | `possessive` | Does it matter whether `a++` is possessive? |
//! | `loops` | Does it matter whether a loop ends after an empty pass? |
//! | `names` | Can one match have two groups of one name? |
//! | `compare` | Do two expressions have the same matches and groups? |
//! | `product` | On what input do two DFAs come to some pair of results? |
//! | `cover` | Does one pattern match only where some others do? |
//! | `hidden` | Does a variant lose the texts that it was written for? |
//!
//! `parse` parses a pattern and asks the first three.

mod compare;
#[cfg(feature = "derive")]
mod cover;
#[cfg(feature = "derive")]
pub mod hidden;
mod loops;
pub mod names;
mod parse;
mod possessive;
mod product;
#[cfg(test)]
mod tests;

#[cfg(feature = "derive")]
pub use self::compare::{Comparison, compare};
#[cfg(feature = "derive")]
pub use self::cover::{Rivals, Verdict, matches_all_of, matches_wherever};
pub use self::parse::parse;
#[cfg(feature = "derive")]
pub use self::parse::{parse_as_written, parse_for_fields};
#[cfg(feature = "derive")]
pub use self::product::{Walk, find_input};
