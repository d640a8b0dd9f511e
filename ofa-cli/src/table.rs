//! The members of a set, from the command line or from a file.

use std::path::Path;

use ofa_core::Haystack;
use ofa_core::inspect::{SetExplanation, explain_set, printable};

use crate::arguments::Flags;
use crate::failure::Failure;
use crate::input;

pub struct Table {
    pub patterns: Vec<String>,
    /// The file's name and each member's line, if they come from one.
    source: Option<(String, Vec<usize>)>,
}

impl Table {
    pub fn of(patterns: impl Iterator<Item = String>) -> Self {
        Self { patterns: patterns.collect(), source: None }
    }

    pub fn read(file: &Path) -> Result<Self, Failure> {
        let bytes = input::read(Some(file), Haystack::Text)?;
        let text = String::from_utf8_lossy(&bytes);
        let name = printable(file.to_string_lossy().chars());
        let line_starts: Vec<_> = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        let line_of = |offset| 1 + line_starts.partition_point(|&start| start <= offset);
        let rules = ofa_core::rules(&text).map_err(|error| {
            let line = line_of(error.offset().unwrap_or(0));
            Failure::Pattern { message: format!("{error}\nnote: at {name}:{line}"), member: 0 }
        })?;
        let patterns = rules.iter().map(|rule| rule.text.to_owned()).collect();
        let lines = rules.iter().map(|rule| line_of(rule.offset)).collect();
        Ok(Self { patterns, source: Some((name, lines)) })
    }

    pub fn line(&self, member: usize) -> Option<usize> {
        Some(self.source.as_ref()?.1[member])
    }

    pub fn explain(&self, flags: &Flags) -> Result<SetExplanation, Failure> {
        let patterns: Vec<_> = self.patterns.iter().map(String::as_str).collect();
        flags.run(|haystack, settings| explain_set(&patterns, haystack, settings)).map_err(
            |failure| {
                let Failure::Pattern { message, member } = failure else { return failure };
                let place = match &self.source {
                    Some((file, lines)) => format!("{file}:{}", lines[member]),
                    None => format!("member {member}"),
                };
                Failure::Pattern { message: format!("{message}\nnote: at {place}"), member }
            },
        )
    }
}
