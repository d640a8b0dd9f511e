//! The one machine of `is_match!`.

use super::automata::{Allowance, Alternative, Anchor, Automata};
use super::engines::Basis;
use crate::ambiguity;
use crate::base::error::Error;
use crate::base::ids::Member;
use crate::base::options::{Haystack, Settings};
use crate::dfa::{Dfa, Semantics, Starts};
use crate::syntax::{Sets, Shared, Source, TakenMatch};

pub struct CheckPlan {
    pub dfa: Dfa,
    pub basis: Basis,
}

impl CheckPlan {
    pub fn new(pattern: &str, haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let source = Source::new(pattern, haystack, settings);
        let exprs = [ambiguity::parse(source, &mut sets, &mut Shared::default())?.expr];
        let starts =
            if Anchor::of(&exprs[0]) == Anchor::Start { Starts::Here } else { Starts::Anywhere };
        let automata = Automata::new(&exprs, sets, haystack, settings, Allowance::Generous);
        let only = Alternative { expr: Member(0), reported: Member(0), taken: TakenMatch::Longest };
        let dfa = automata.sole_dfa(&[only], Semantics::Any, starts);
        let dfa = dfa.map_err(|absence| {
            absence.refuse(
                "`is_match!`",
                "\nhelp: outside a constant, `regex!(...).is_match(text)` takes any pattern",
            )
        })?;
        Ok(Self { dfa, basis: automata.into_basis(Vec::new()) })
    }
}
