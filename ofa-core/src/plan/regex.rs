//! The plan of a lone pattern.

use ofa_common::plan::Lengths;

use super::automata::Anchor;
use super::choose::{self, AllowedEngines};
use super::facts::Facts;
use super::reason::Choice;
use super::searches::{Dense, Route, Searches};
use super::whole::{Patterns, Plan};
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::base::part::Part;
use crate::groups::fields::{self, Field};
use crate::nfa::LazyDfa;
use crate::syntax::{Sets, Syntax};

/// What the plan of a lone pattern has beside the [`Searches`] that a set has too.
pub struct Regex {
    pub pattern: String,
    pub syntax: Syntax,
    /// The fields of the struct that `groups` returns.
    pub fields: Vec<Field>,
    pub lengths: Lengths,
    pub shortest_match: Choice<Route>,
    pub is_full_match: Choice<Route>,
    pub captures: Choice<Route>,
    pub dense: Option<Dense>,
    /// The NFA for matches that overlap, if their length has no bound.
    pub overlapping: Option<Part<LazyDfa>>,
}

impl Plan<Regex> {
    pub fn regex(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        Self::parse(pattern, AllowedEngines::Needed, haystack, settings)
    }

    /// Plans the pattern again, with a scan for end positions even if no search needs one.
    #[cfg(feature = "inspect")]
    pub fn with_scan(&self) -> Self {
        let basis = &self.basis;
        Self::parse(
            &self.subject.pattern,
            AllowedEngines::WithScan,
            basis.haystack,
            &basis.settings,
        )
        .expect("it has been compiled before")
    }

    fn parse(
        pattern: &str,
        engines: AllowedEngines,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut patterns = Patterns::new(haystack, settings);
        let syntax = patterns.parse(pattern)?;
        let mut plan = Self::of_tree(&syntax, patterns.sets, engines, haystack, settings)?;
        pattern.clone_into(&mut plan.subject.pattern);
        Ok(plan)
    }

    /// The plan of a tree, which need not have been written as one pattern.
    pub(super) fn of_tree(
        syntax: &Syntax,
        sets: Sets,
        engines: AllowedEngines,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let fields = fields::fields(&syntax.names, syntax.as_written())?;
        let regex = |facts: &Facts<'_>, searches: &Searches| Regex {
            pattern: String::new(),
            syntax: syntax.clone(),
            fields,
            lengths: lengths(facts),
            captures: choose::captures(facts, &searches.find),
            shortest_match: choose::shortest_match(facts, &searches.find),
            is_full_match: choose::is_full_match(facts, &searches.is_match),
            dense: choose::dense(facts),
            overlapping: choose::overlapping(facts),
        };
        Ok(Self::of(Facts::new(syntax, sets, haystack, settings), engines, regex))
    }
}

/// What the lengths of the pattern's matches say before any input is read.
fn lengths(facts: &Facts<'_>) -> Lengths {
    let max = facts.width.max.unwrap_or(usize::MAX);
    let tail = if facts.ends_with_input { max } else { usize::MAX };
    let head = if facts.anchor == Anchor::Start { 0 } else { usize::MAX };
    Lengths { min: facts.width.min, max, tail, head }
}
