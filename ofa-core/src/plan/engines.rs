//! The engines that plans refer to.

use crate::alphabet::{Alphabet, Obstacle};
use crate::base::error::Error;
use crate::base::ids::NodeId;
use crate::base::options::{Haystack, Settings};
use crate::base::part::Part;
use crate::dfa::Dfa;
use crate::nfa::LazyDfa;
use crate::ofa::Ofa;

/// What a DFA is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DfaPurpose {
    /// Every end.
    Ends,
    /// The end of the leftmost-first match.
    Leftmost,
    /// The preferred match at a position.
    Anchored,
    /// From the end of a match back to its start.
    Reverse,
}

/// How a machine is written out, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// Code: a `match` for each state.
    Match,
    /// A table, since rustc would be slow to compile it.
    LargeTable,
    /// A table, since few programs run it and all would compile it.
    SeldomRunTable,
    /// A table that several cursors step together. From the given node on, no state has a trie.
    Cursors(NodeId),
    /// A table that several cursors step for a set. It has no tries, and its cells hold the reports.
    SetCursors,
}

/// An OFA, and the DFA that it was made from.
pub struct CompiledOfa {
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub purpose: DfaPurpose,
    pub dfa: Dfa,
    pub ofa: Ofa,
    pub form: Form,
}

/// A DFA that reads from a known start, or backwards from a known end. It is always written as a table.
pub struct AnchoredDfa {
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub purpose: DfaPurpose,
    pub dfa: Dfa,
}

/// Why there is no DFA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The DFA has more states than this budget, or took too much work.
    OverBudget(usize),
    /// Too many of a lexer's matches would wait for a look-ahead at once.
    #[cfg_attr(not(feature = "derive"), allow(dead_code))]
    TooManyWaiting,
    /// The pattern's characters could not be divided into symbols.
    NoAlphabet(Obstacle),
    /// A look-around tests more than the character beside it.
    LookAround,
    /// A branch that can never match reads on without bound, which only the lazy DFA would notice.
    DeadLoop,
}

impl Absence {
    /// The error for a `user`, such as a lexer, that cannot do without the DFA. `more_help` ends the message.
    pub fn refuse(self, user: &str, more_help: &str) -> Error {
        let (fault, help) = match self {
            Self::OverBudget(states) => (
                format!("it would have over {states} states, or take too long to build"),
                "lower the counts of repeats, most of all after a `*` or a `+`, or give a larger `budget`",
            ),
            Self::TooManyWaiting => (
                "too many matches would wait for a look-ahead at once".to_owned(),
                "shorten the look-ahead",
            ),
            Self::NoAlphabet(Obstacle::MixedUnits) => (
                "one part needs whole characters, and another single bytes".to_owned(),
                "write `(?-u:\\b)` for `\\b`, and keep look-arounds to ASCII",
            ),
            Self::NoAlphabet(Obstacle::TooLarge) => (
                "it tells too many kinds of characters apart".to_owned(),
                "use fewer classes and letters outside ASCII",
            ),
            Self::DeadLoop => ("a branch can never match".to_owned(), "mend it or drop it"),
            Self::LookAround => (
                "a look-behind tests more than one character".to_owned(),
                "match that text instead of looking back at it",
            ),
        };
        Error::new(format!(
            "{user} needs a DFA, and there is none: {fault}\nhelp: {help}{more_help}"
        ))
    }
}

/// What the engines of one macro call share.
pub struct Basis {
    pub haystack: Haystack,
    pub settings: Settings,
    pub alphabet: Result<Alphabet, Obstacle>,
    /// The lazy DFAs among which the cache is divided.
    pub lazy_dfas: Vec<Part<LazyDfa>>,
    /// Why the first DFA that was wanted is missing, if one is.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    pub absence: Option<Absence>,
}

impl Basis {
    /// Each lazy DFA's share of the option `cache`.
    pub fn given_cache_bytes(&self) -> Option<usize> {
        self.settings.cache.map(|size| size.0 / self.lazy_dfas.len().max(1))
    }
}
