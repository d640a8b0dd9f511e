//! What direct code is made from.

use ofa_common::cost::Cost;

use crate::base::options::Haystack;
use crate::syntax::{Expr, Sets};
use crate::vector::Filter;

pub struct Source<'a> {
    /// The tree that the automata are built from.
    pub expr: &'a Expr,
    /// The same with its atomic groups and its loops as they were written.
    pub written: &'a Expr,
    pub tags: usize,
    pub sets: &'a Sets,
    pub haystack: Haystack,
    pub has_vectors: bool,
    /// Without this, the code only tries the start that it is given.
    pub anywhere: Option<Anywhere<'a>>,
    /// What a byte costs the linear search that takes over.
    pub linear_pace: Cost,
    /// Most operations.
    pub budget: usize,
}

/// What helps code that looks for its own starts.
#[derive(Clone, Copy)]
pub struct Anywhere<'a> {
    /// The filter that is expected to be the best.
    pub filter: Option<&'a Filter>,
    /// Whether every match ends with the input, and a DFA can read back from there.
    pub has_reverse_dfa: bool,
}
