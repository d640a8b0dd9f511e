//! What rebar's cases compute, and how ofa and `regex` compute it.

use anyhow::Result;
use serde::Deserialize;

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Model {
    Count,
    CountSpans,
    CountCaptures,
    Grep,
    GrepCaptures,
}

impl Model {
    pub(crate) fn run(self, searcher: &mut impl Searcher, text: &[u8], lines: &[&[u8]]) -> usize {
        match self {
            Self::Count => searcher.count(text),
            Self::CountSpans => searcher.matched_bytes(text),
            Self::CountCaptures => searcher.count_groups(text),
            Self::Grep => lines.iter().filter(|line| searcher.matches(line)).count(),
            Self::GrepCaptures => lines.iter().map(|line| searcher.count_groups(line)).sum(),
        }
    }
}

pub(crate) trait Searcher {
    fn matches(&self, text: &[u8]) -> bool;
    fn count(&self, text: &[u8]) -> usize;
    fn matched_bytes(&self, text: &[u8]) -> usize;
    /// The groups that took part, group 0 included, over all matches.
    fn count_groups(&mut self, text: &[u8]) -> usize;
}

/// The methods that read the same for ofa and `regex`, given a way to the regex from `self`.
macro_rules! shared_methods {
    ($($field:ident)?) => {
        fn matches(&self, text: &[u8]) -> bool {
            self$(.$field)?.is_match(text)
        }

        fn count(&self, text: &[u8]) -> usize {
            self$(.$field)?.find_iter(text).count()
        }

        fn matched_bytes(&self, text: &[u8]) -> usize {
            self$(.$field)?.find_iter(text).map(|found| found.len()).sum()
        }
    };
}

impl Searcher for &ofa::bytes::Regex {
    shared_methods!();

    fn count_groups(&mut self, text: &[u8]) -> usize {
        self.captures_iter(text).map(|groups| groups.iter().flatten().count()).sum()
    }
}

pub(crate) struct RegexCrate {
    regex: regex::bytes::Regex,
    groups: regex::bytes::CaptureLocations,
}

impl RegexCrate {
    pub(crate) fn new(pattern: &str) -> Result<Self> {
        let regex = regex::bytes::Regex::new(pattern)?;
        Ok(Self { groups: regex.capture_locations(), regex })
    }
}

impl Searcher for RegexCrate {
    shared_methods!(regex);

    fn count_groups(&mut self, text: &[u8]) -> usize {
        sum_over_matches(|at| {
            let end = self.regex.captures_read_at(&mut self.groups, text, at)?.end();
            Some((end, (0..self.groups.len()).filter_map(|group| self.groups.get(group)).count()))
        })
    }
}

/// Iterates with a search that gives a match's end and its number of groups. The peers reuse one
/// buffer this way, where their `captures_iter` would allocate for each match.
pub(crate) fn sum_over_matches(
    mut search_at: impl FnMut(usize) -> Option<(usize, usize)>,
) -> usize {
    let mut at = 0;
    let mut total = 0;
    while let Some((end, groups)) = search_at(at) {
        assert!(end > at, "the capturing cases have no empty matches");
        at = end;
        total += groups;
    }
    total
}
