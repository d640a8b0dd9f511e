//! The right answers, from the `regex` crate's engines.

use std::collections::BTreeSet;

use regex::bytes::Regex;
use regex_automata::hybrid::dfa::{Cache, DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Input, MatchKind};

/// The start and end of each group of each match.
pub fn groups(regex: &Regex, input: &[u8]) -> Vec<usize> {
    let mut bounds = Vec::new();
    for captures in regex.captures_iter(input) {
        bounds.extend(captures.iter().flatten().flat_map(|group| [group.start(), group.end()]));
    }
    bounds
}

pub fn spans(regex: &Regex, input: &[u8]) -> Vec<usize> {
    regex.find_iter(input).flat_map(|found| [found.start(), found.end()]).collect()
}

/// Finds overlapping matches, for which `regex` itself has no method.
pub struct Ends(DFA, Cache);

impl Ends {
    pub fn new(patterns: &[&str]) -> Self {
        let dfa = DFA::builder()
            .configure(DFA::config().match_kind(MatchKind::All))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build_many(patterns)
            .unwrap();
        let cache = dfa.create_cache();
        Self(dfa, cache)
    }

    /// Each position where a match ends, with its pattern, in order.
    pub fn of(&mut self, input: &[u8]) -> Vec<[usize; 2]> {
        let (input, mut state) = (Input::new(input), OverlappingState::start());
        let ends = std::iter::from_fn(|| {
            self.0.try_search_overlapping_fwd(&mut self.1, &input, &mut state).unwrap();
            state.get_match().map(|end| [end.offset(), end.pattern().as_usize()])
        });
        ends.collect::<BTreeSet<_>>().into_iter().collect()
    }
}
