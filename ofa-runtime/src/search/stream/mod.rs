//! Searches in input that arrives in chunks.

mod cut;
mod far_context;
pub mod horizon;
mod matches;

pub use self::matches::{Groups, Matches, Search};
