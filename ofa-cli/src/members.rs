//! The members of a set, from the command line or from a file.

use std::path::Path;

use ofa_core::inspect::{SetExplanation, explain_set};

use crate::arguments::Flags;
use crate::failure::Failure;
use crate::input;

/// The patterns of a set, and where they came from.
pub struct Members {
    pub patterns: Vec<String>,
    /// `None` for patterns from the command line.
    source: Option<Source>,
}

/// The file of `--lines`.
struct Source {
    name: String,
    /// The number of each member's line.
    lines: Vec<usize>,
}

impl Members {
    pub fn of(patterns: impl Iterator<Item = String>) -> Self {
        Self { patterns: patterns.collect(), source: None }
    }

    /// Reads a member from each line of a file, as `set![lines = ...]` does.
    pub fn read(path: &Path) -> Result<Self, Failure> {
        let text = input::text(path)?;
        let name = input::name(path);
        let line_starts: Vec<_> = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        let line_of = |offset| 1 + line_starts.partition_point(|&start| start <= offset);
        let rules = ofa_core::rules(&text).map_err(|error| {
            let line = line_of(error.offset().unwrap_or(0));
            Failure::Pattern { message: format!("{error}\nnote: at {name}:{line}"), member: 0 }
        })?;
        let patterns = rules.iter().map(|rule| rule.text.to_owned()).collect();
        let lines = rules.iter().map(|rule| line_of(rule.offset)).collect();
        Ok(Self { patterns, source: Some(Source { name, lines }) })
    }

    /// The number of a member's line, if the members come from a file.
    pub fn line(&self, member: usize) -> Option<usize> {
        Some(self.source.as_ref()?.lines[member])
    }

    /// Compiles the set. An error says which member is at fault.
    pub fn explain(&self, flags: &Flags) -> Result<SetExplanation, Failure> {
        let patterns: Vec<_> = self.patterns.iter().map(String::as_str).collect();
        let mut result = flags.run(|haystack, settings| explain_set(&patterns, haystack, settings));
        if let Err(Failure::Pattern { message, member }) = &mut result {
            let place = match &self.source {
                Some(Source { name, lines }) => format!("{name}:{}", lines[*member]),
                None => format!("member {member}"),
            };
            *message = format!("{message}\nnote: at {place}");
        }
        result
    }
}
