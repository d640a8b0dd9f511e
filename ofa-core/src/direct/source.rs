//! What direct code is made from.

use ofa_common::cost::Cost;

use crate::base::options::Haystack;
use crate::syntax::{Expr, Sets};
use crate::vector::Filter;

/// A pattern, with all else that its direct code depends on.
pub struct Source<'a> {
    /// The tree that the automata are built from.
    pub expr: &'a Expr,
    /// The tree with its atomic groups and its loops as they were written.
    pub written: &'a Expr,
    pub tags: usize,
    pub sets: &'a Sets,
    pub haystack: Haystack,
    pub has_vectors: bool,
    /// What helps the code to find its own starts. Without it, the code is anchored: it only tries the start
    /// that it is given.
    pub anywhere: Option<Anywhere<'a>>,
    /// What a byte costs the linear search that takes over.
    pub linear_pace: Cost,
    /// Most operations in the code.
    pub budget: usize,
}

/// What helps unanchored code to find its starts.
#[derive(Clone, Copy)]
pub struct Anywhere<'a> {
    /// The filter that is expected to be the best.
    pub filter: Option<&'a Filter>,
    /// Whether every match ends with the input, and a DFA can read back from there.
    pub has_reverse_dfa: bool,
}
