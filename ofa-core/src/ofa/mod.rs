//! The paper's construction: a trie for each state of a DFA, and the OFA that links them.

mod cost;
mod link;
pub mod trie;

#[cfg(feature = "inspect")]
pub use self::link::Node;
pub use self::link::{Depth, Edge, Ofa, Request, build};
