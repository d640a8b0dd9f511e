//! PCRE2 with its JIT. A search that hits one of its limits comes out short and fails the check.

use ofa_bench::case::Case;
use ofa_bench::peers::{Portable, accepted};
use ofa_bench::race::Engine;
use pcre2::bytes::{CaptureLocations, Regex, RegexBuilder};

use crate::model::{Searcher, sum_over_matches};

const JIT_STACK_BYTES: usize = 10 << 20;

pub(crate) struct Pcre2 {
    regex: Regex,
    groups: CaptureLocations,
}

impl Pcre2 {
    pub(crate) fn new(case: &Case) -> Option<Self> {
        let Portable { pattern, unicode } = Portable::new(&case.pattern);
        let mut builder = RegexBuilder::new();
        builder.jit(true).max_jit_stack_size(Some(JIT_STACK_BYTES)).utf(unicode).ucp(unicode);
        let regex = accepted(&case.name, Engine::Pcre2, builder.build(&pattern))?;
        Some(Self { groups: regex.capture_locations(), regex })
    }

    fn lengths(&self, text: &[u8]) -> impl Iterator<Item = usize> {
        self.regex.find_iter(text).map_while(Result::ok).map(|found| found.end() - found.start())
    }
}

impl Searcher for Pcre2 {
    fn matches(&self, text: &[u8]) -> bool {
        self.regex.is_match(text).unwrap_or(false)
    }

    fn count(&self, text: &[u8]) -> usize {
        self.lengths(text).count()
    }

    fn matched_bytes(&self, text: &[u8]) -> usize {
        self.lengths(text).sum()
    }

    fn count_groups(&mut self, text: &[u8]) -> usize {
        sum_over_matches(|at| {
            let end = self.regex.captures_read_at(&mut self.groups, text, at).ok()??.end();
            Some((end, (0..self.groups.len()).filter_map(|group| self.groups.get(group)).count()))
        })
    }
}
