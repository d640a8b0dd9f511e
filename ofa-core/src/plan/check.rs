//! The one machine of `is_match!`.

use super::automata::{Allowance, Anchor, Automata};
use super::engines::Basis;
use crate::base::error::Error;
use crate::base::ids::Member;
use crate::base::options::{Haystack, Settings};
use crate::dfa::{Dfa, Semantics, Starts};
use crate::syntax::{self, Sets, Source};

pub struct CheckPlan {
    pub dfa: Dfa,
    pub basis: Basis,
}

impl CheckPlan {
    pub fn new(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let exprs = [syntax::parse(Source::new(pattern, haystack, settings), &mut sets)?.expr];
        let starts =
            if Anchor::of(&exprs[0]) == Anchor::Start { Starts::Here } else { Starts::Anywhere };
        let automata =
            Automata::new(&exprs, sets, haystack, &settings.options, Allowance::Generous);
        let dfa = automata.sole_dfa(&[Member(0)], (Semantics::Any, starts), &[]);
        let dfa = dfa.map_err(|absence| {
            absence.refuse(
                "`is_match!`",
                "\nhelp: outside a constant, `regex!(...).is_match(text)` takes any pattern",
            )
        })?;
        Ok(Self { dfa, basis: automata.into_basis(settings, 0) })
    }
}
