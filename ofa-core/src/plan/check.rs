//! The plan of `is_match!`, which has to run in a constant and so is a single DFA in a table.

use super::engines::Basis;
use super::facts::Facts;
use super::whole::Patterns;
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::dfa::Dfa;

pub struct CheckPlan {
    pub dfa: Dfa,
    pub basis: Basis,
}

impl CheckPlan {
    pub fn new(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        // A constant can use no vectors, so the table does all the work.
        let settings = &Settings { simd: false, ..settings.clone() };
        let mut patterns = Patterns::new(haystack, settings);
        let mut syntax = patterns.parse(pattern)?;
        syntax.expr = syntax.expr.without_groups();
        let facts = Facts::new(&syntax, patterns.sets, haystack, settings);
        let more_help =
            "\nhelp: outside a constant, `regex!(...).is_match(text)` takes any pattern";
        let dfa = facts.any_dfa().map_err(|absence| absence.refuse("`is_match!`", more_help))?;
        Ok(Self { dfa, basis: facts.into_basis() })
    }
}
