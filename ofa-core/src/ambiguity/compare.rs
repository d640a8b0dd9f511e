//! Compares two expressions: it builds a tagged DFA for each, and searches their product for an input on
//! which they report different matches.

use super::product::{self, Walk};
use crate::alphabet::{self, Alphabet};
use crate::base::ids::Member;
use crate::base::limits::{self, Work};
use crate::base::options::Haystack;
use crate::dfa::{self, Dfa, Idle, Semantics, Starts, Tracked};
use crate::nfa::{Direction, Nfa};
use crate::syntax::{Expr, Sets};

/// Whether two expressions match alike.
#[derive(Debug, PartialEq, Eq)]
pub enum Comparison {
    Same,
    /// They differ, and this is an input that shows it, if one can be printed.
    Different(Option<String>),
    /// One of them has no DFA, or the comparison was too much work.
    Unknown,
}

/// Whether two expressions have the same preferred match at every position, with the same groups.
pub fn compare(exprs: &[Expr; 2], tags: usize, sets: &mut Sets, haystack: Haystack) -> Comparison {
    let Ok((alphabet, units)) = alphabet::choose(exprs, sets, haystack) else {
        return Comparison::Unknown;
    };
    let [Some(first), Some(second)] = [0, 1].map(|it| preferred_match(&units[it], tags, &alphabet))
    else {
        return Comparison::Unknown;
    };
    let differ = &mut |[first, second]: &[Walk; 2]| first.outcome != second.outcome;
    match product::find_input([&first, &second], &alphabet, &|_| true, differ) {
        Ok(None) => Comparison::Same,
        Ok(Some(found)) => Comparison::Different(found.example),
        Err(product::TooMuchWork) => Comparison::Unknown,
    }
}

/// The tagged DFA for the preferred match at one position, unless it is too large.
fn preferred_match(units: &Expr, tags: usize, alphabet: &Alphabet) -> Option<Dfa> {
    if units.size() > limits::DETERMINIZED_NFA_STATES || units.looks_behind() {
        return None;
    }
    let mut nfa = Nfa::new(&[(Member(0), units)], Direction::Forward);
    nfa.tag_end();
    let tracked = Tracked::new(&nfa, tags)?;
    let request = dfa::Request {
        nfa: &nfa,
        alphabet,
        semantics: Semantics::LeftmostFirst,
        starts: Starts::Here,
        tracked: Some(&tracked),
        budget: usize::MAX,
    };
    let dfa = dfa::determinize(request, &mut Work::new(limits::AMBIGUITY_WORK))?;
    Some(dfa::minimize(&dfa, Idle::Merge))
}
