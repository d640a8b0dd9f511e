//! Writes a plan as Rust. The names that the code uses are those of `ofa::__private`.
//!
//! The code is put together as text, which rustc reads in one go. A pattern or a name only ever gets
//! into it through [`text::string`] or as an identifier.

mod alphabet;
mod bits;
mod engines;
mod filter;
mod groups;
mod module;
mod plans;
mod scan;
mod switch;
mod tables;
mod text;
mod threads;
mod walk;

pub use self::alphabet::common_chars;
pub use self::plans::{regex, set};
