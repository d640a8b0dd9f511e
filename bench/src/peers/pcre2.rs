//! PCRE2 with its JIT. A search that hits one of its limits comes out short.

use std::ops::Range;

use pcre2::bytes::{CaptureLocations, Regex, RegexBuilder};

use super::{Portable, accepted};
use crate::race::Engine;
use crate::tally::Spans;

const JIT_STACK_BYTES: usize = 10 << 20;

/// A pattern, with one buffer for the groups of all its searches.
pub struct Pcre2 {
    /// The pattern.
    pub regex: Regex,
    groups: CaptureLocations,
}

impl Pcre2 {
    /// Compiles the pattern of the case `name`, unless PCRE2 refuses it.
    pub fn new(name: &str, pattern: &str) -> Option<Self> {
        let Portable { pattern, unicode } = Portable::new(pattern);
        let mut builder = RegexBuilder::new();
        builder.jit(true).max_jit_stack_size(Some(JIT_STACK_BYTES)).utf(unicode).ucp(unicode);
        let regex = accepted(name, Engine::Pcre2, builder.build(&pattern))?;
        Some(Self { groups: regex.capture_locations(), regex })
    }

    /// Whether there is a match.
    pub fn is_match(&self, text: &[u8]) -> bool {
        self.regex.is_match(text).unwrap_or(false)
    }

    /// The span of each match.
    pub fn spans(&self, text: &[u8]) -> impl Iterator<Item = Range<usize>> {
        self.regex.find_iter(text).map_while(Result::ok).map(|found| found.start()..found.end())
    }

    /// The groups that take part in the first match from `at` on, with the whole match first.
    pub fn groups_at(&mut self, text: &[u8], at: usize) -> impl Iterator<Item = Range<usize>> {
        let found = self.regex.captures_read_at(&mut self.groups, text, at);
        let count = if let Ok(Some(_)) = found { self.groups.len() } else { 0 };
        (0..count).filter_map(|group| self.groups.get(group)).map(|(start, end)| start..end)
    }

    /// Adds those of every match.
    pub fn add_groups(&mut self, mut tally: Spans, text: &[u8]) -> Spans {
        let mut at = 0;
        let mut last_end = None;
        while at <= text.len() {
            let mut groups = self.groups_at(text, at).peekable();
            let Some(span) = groups.peek().cloned() else { break };
            // As in `regex`, an empty match may not touch the one before it.
            if last_end.replace(span.end) != Some(span.end) {
                tally = tally.and(groups);
            }
            at = span.end + usize::from(span.is_empty());
        }
        tally
    }
}
