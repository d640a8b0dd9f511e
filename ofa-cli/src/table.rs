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
        let rows = text.split('\n').zip(1..).flat_map(|(line, number)| {
            ofa_core::table_rows(line).map(move |(_, pattern)| (pattern.to_owned(), number))
        });
        let (patterns, lines) = rows.unzip();
        Ok(Self { patterns, source: Some((printable(file.to_string_lossy().chars()), lines)) })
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
