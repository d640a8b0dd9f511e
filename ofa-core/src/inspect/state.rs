//! The names of states.

use std::fmt;

use crate::base::ids::{Id, StateId};
use crate::dfa::FIRST_STATE;

/// A state of the DFA, numbered from `q1` as in the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct State(pub usize);

impl State {
    pub(super) fn of(id: StateId) -> Self {
        Self(id.index() + 1 - FIRST_STATE)
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "q{}", self.0)
    }
}
