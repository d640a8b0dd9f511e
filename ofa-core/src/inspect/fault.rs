//! Why there is nothing to draw or to trace.

use std::fmt;

use super::fallback;
use super::graph::State;
use crate::Program;
use crate::alphabet::Alphabet;
use crate::plan::{Absence, Scanner};

/// A request for a machine that the pattern does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The search for end positions runs on the NFA.
    NoOfa {
        /// What kept the DFA from being built.
        cause: String,
    },
    /// The OFA never stops in this state, or the DFA has no such state.
    NoTrie {
        /// The state that was asked for.
        state: State,
        /// The states that have a trie.
        others: Vec<State>,
    },
}

impl Program {
    /// The machine for end positions, and its alphabet.
    pub(super) fn scanner(&self) -> Result<(&Scanner, &Alphabet), Fault> {
        let fault = |absence| Fault::NoOfa { cause: fallback::cause(absence) };
        let ends = &self.0.ends;
        let alphabet = ends.alphabet.as_ref().map_err(|&o| fault(Absence::NoAlphabet(o)))?;
        Ok((ends.scanner.as_ref().map_err(|&absence| fault(absence))?, alphabet))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const LISTED: usize = 12;
        match self {
            Self::NoOfa { cause } => write!(
                f,
                "this pattern has no OFA, and its scan runs on the NFA: {cause}\n\
                 help: `ofa explain` says what would avoid that"
            ),
            Self::NoTrie { state, others } if others.is_empty() => {
                write!(f, "{state} has no trie, since this pattern's OFA reads nothing")
            }
            Self::NoTrie { state, others } => {
                let listed: Vec<_> = others.iter().take(LISTED).map(State::to_string).collect();
                let rest = if others.len() > LISTED { ", ..." } else { "" };
                write!(
                    f,
                    "{state} has no trie, since the OFA stops in no such state\n\
                     help: these states have one: {}{rest}",
                    listed.join(", ")
                )
            }
        }
    }
}

impl std::error::Error for Fault {}
