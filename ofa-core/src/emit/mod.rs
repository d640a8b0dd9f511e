//! Writes a plan as Rust tokens. The names that the code uses are those of `ofa::__private`.
//!
//! A table is written as one byte string, however long it is, since rustc is slow on many tokens. A pattern or
//! a group's name only ever gets into the code as a string literal or as an identifier.
//!
//! A function named `define` adds items to the [`module`], and returns an expression for what it has defined.
//! Items are numbered in the order in which they are first asked for.

mod alphabet;
mod bits;
mod check;
mod direct;
mod engines;
#[cfg(feature = "derive")]
mod fields;
mod groups;
#[cfg(feature = "derive")]
mod lexer;
mod module;
mod nfa;
mod plans;
mod prefilter;
mod scan;
mod set;
mod switch;
mod tables;
mod values;
mod writer;

pub use self::alphabet::common_chars;
pub use self::check::check;
#[cfg(feature = "inspect")]
pub use self::module::{Code, DirectNames, Module};
pub use self::plans::regex;
pub use self::set::set;
#[cfg(feature = "derive")]
pub use self::{fields::of_type, lexer::lexer};
