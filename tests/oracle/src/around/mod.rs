//! Generated patterns with look-around and atomic groups, and their meaning.
//!
//! A pattern is made as a tree, which is both printed and run. So its oracle shares not even a
//! parser with ofa.

mod generate;
mod grow;
pub mod lexer;
mod meaning;
mod tree;

pub use self::generate::{
    Sample, list_samples, pcre2_samples, possessive_samples, samples, shared_name_samples,
    unlimited_samples,
};
pub use self::grow::NAMES;
