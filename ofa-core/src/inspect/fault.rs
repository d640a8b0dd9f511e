//! Why there is nothing to draw or to trace.

use std::fmt;

use super::fallback;
use super::state::State;
use crate::alphabet::Alphabet;
use crate::base::part::Part;
use crate::plan::{CompiledOfa, EndScanner, Ends, EveryEnd, Plan, Regex};
use crate::program::Program;

/// A request for a machine that the pattern does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The search for end positions runs the lazy DFA.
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
    pub plan: Plan<Regex>,
    pub ofa: Part<CompiledOfa>,
}

impl Scan {
    pub fn alphabet(&self) -> &Alphabet {
        self.plan.basis.alphabet.as_ref().expect("a machine has an alphabet")
    }
}

impl Program {
    /// Plans the pattern again so that an OFA finds its end positions.
    pub(super) fn scan(&self) -> Result<Scan, Fault> {
        let plan = self.0.with_scan();
        match &plan.searches.end_positions.plan {
            EveryEnd::Scan(Ends { scanner: EndScanner::Ofa(ofa), .. }) => {
                Ok(Scan { ofa: ofa.clone(), plan })
            }
            _ => Err(Fault::NoOfa {
                cause: plan.basis.absence.map(fallback::cause).unwrap_or_default(),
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
                "this pattern has no OFA, and its scan runs the lazy DFA: {cause}\n\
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
