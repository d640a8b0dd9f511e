//! The searches of rebar's models, with PCRE2.

use ofa_bench::peers::pcre2::Pcre2;

use super::model::{Searcher, sum_over_matches};

impl Searcher for Pcre2 {
    fn matches(&self, text: &[u8]) -> bool {
        self.is_match(text)
    }

    fn count(&self, text: &[u8]) -> usize {
        self.spans(text).count()
    }

    fn matched_bytes(&self, text: &[u8]) -> usize {
        self.spans(text).map(|span| span.len()).sum()
    }

    fn count_groups(&mut self, text: &[u8]) -> usize {
        sum_over_matches(|at| {
            let mut groups = self.groups_at(text, at);
            Some((groups.next()?.end, 1 + groups.count()))
        })
    }
}
