//! Right answers that `regex`'s own API cannot give, from the automata beneath it.

use anyhow::{Context, Result};
use regex_automata::hybrid::dfa::{DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

use crate::tally::Ends;

/// An independent matcher for one byte pattern.
pub struct Oracle(DFA);

impl Oracle {
    /// Compiles `pattern`. With a Unicode `\b` in it, only ASCII text can be searched.
    pub fn new(pattern: &str) -> Result<Self> {
        let dfa = DFA::builder()
            .configure(DFA::config().match_kind(MatchKind::All).unicode_word_boundary(true))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(pattern)?;
        Ok(Self(dfa))
    }

    /// Every position at which a match ends.
    pub fn ends(&self, haystack: &[u8]) -> Result<Ends> {
        let mut cache = self.0.create_cache();
        let input = Input::new(haystack);
        let mut state = OverlappingState::start();
        let mut ends = Ends::default();
        loop {
            self.0.try_search_overlapping_fwd(&mut cache, &input, &mut state)?;
            let Some(found) = state.get_match() else { return Ok(ends) };
            ends.add(found.offset() as u64);
        }
    }

    /// The number of leftmost-longest matches. They start where `leftmost`'s matches would.
    pub fn count_longest(&self, leftmost: &regex::bytes::Regex, haystack: &[u8]) -> Result<usize> {
        let mut cache = self.0.create_cache();
        let mut count = 0;
        let mut at = 0;
        while at <= haystack.len() {
            let Some(found) = leftmost.find_at(haystack, at) else { break };
            let input = Input::new(haystack).range(found.start()..).anchored(Anchored::Yes);
            let longest = self.0.try_search_fwd(&mut cache, &input)?;
            at = longest.context("the two oracles disagree")?.offset().max(found.start() + 1);
            count += 1;
        }
        Ok(count)
    }
}
