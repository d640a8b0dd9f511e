//! The plan of one pattern.

use ofa_format::plan::Lengths;

use super::automata::Anchor;
use super::choose;
use super::engines::Basis;
use super::facts::Facts;
use super::searches::Searches;
use crate::ambiguity;
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::groups::fields::{self, Field};
use crate::syntax::{Sets, Shared, Source, Syntax};

pub struct Plan {
    pub pattern: String,
    pub syntax: Syntax,
    pub fields: Vec<Field>,
    pub lengths: Lengths,
    pub searches: Searches,
    pub basis: Basis,
}

impl Plan {
    pub fn new(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        Self::parse(choose::searches, pattern, haystack, settings)
    }

    /// The plan of a tree that is no single pattern's.
    #[cfg(feature = "derive")]
    pub fn of_tree(
        syntax: Syntax,
        sets: Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        Self::by(choose::searches, syntax, sets, haystack, settings)
    }

    /// The same with a scan for end positions, which a plan leaves out if no search needs it.
    #[cfg(feature = "inspect")]
    pub fn with_scan(&self) -> Self {
        let choose = |facts: &Facts<'_>| Searches {
            end_positions: choose::every_end(facts),
            ..choose::searches(facts)
        };
        Self::parse(choose, &self.pattern, self.basis.haystack, &self.basis.settings)
            .expect("it has been compiled before")
    }

    fn parse(
        choose: fn(&Facts<'_>) -> Searches,
        pattern: &str,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let source = Source::new(pattern, haystack, settings);
        let syntax = ambiguity::parse(source, &mut sets, &mut Shared::default())?;
        Ok(Self {
            pattern: pattern.to_owned(),
            ..Self::by(choose, syntax, sets, haystack, settings)?
        })
    }

    fn by(
        choose: fn(&Facts<'_>) -> Searches,
        syntax: Syntax,
        sets: Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let fields = fields::fields(&syntax.names, syntax.as_written())?;
        let facts = Facts::new(&syntax, sets, haystack, settings);
        let max = facts.width.max.unwrap_or(usize::MAX);
        let tail = if facts.ends_with_input { max } else { usize::MAX };
        let head = if facts.anchor == Anchor::Start { 0 } else { usize::MAX };
        let lengths = Lengths { min: facts.width.min, max, tail, head };
        let (searches, basis) = (choose(&facts), facts.into_basis());
        Ok(Self { pattern: String::new(), syntax, fields, lengths, searches, basis })
    }
}
