//! Why there is nothing to draw or to trace.

use std::fmt;

use ofa_format::plan::{Ends, EveryEnd, Reader};

use super::fallback;
use super::state::State;
use crate::alphabet::Alphabet;
use crate::ids::PartId;
use crate::plan::{Plan, Scanner};
use crate::program::Program;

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

/// A plan in which the OFA finds the end positions.
pub(super) struct Scan {
    pub plan: Plan,
    machine: PartId,
}

impl Scan {
    pub fn scanner(&self) -> &Scanner {
        self.plan.stock.scanner(self.machine)
    }

    pub fn alphabet(&self) -> &Alphabet {
        self.plan.stock.alphabet.as_ref().expect("a machine has an alphabet")
    }
}

impl Program {
    pub(super) fn scan(&self) -> Result<Scan, Fault> {
        let plan = self.0.with_scan();
        match plan.searches.every_end {
            EveryEnd::Scan(Ends { reader: Reader::Machine(machine), .. }) => {
                Ok(Scan { plan, machine })
            }
            _ => Err(Fault::NoOfa {
                cause: plan.stock.absence.map(fallback::cause).unwrap_or_default(),
            }),
        }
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
