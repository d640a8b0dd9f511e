//! A byte pattern with the text to search: one line of a file of cases.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::oracle::Oracle;
use crate::tally::Ends;
use crate::text;

/// Where a haystack comes from.
#[derive(Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Source {
    /// The paper's English text, or generated words without the data.
    English,
    /// The paper's genome, or random bases without the data.
    Genome,
    /// Bytes drawn evenly from these.
    Random(String),
    /// This text, over and over.
    Repeat(String),
    /// A file in the data folder.
    #[serde(untagged)]
    File(PathBuf),
}

/// The paper's own figures for a pattern.
#[derive(Clone, Copy, Deserialize)]
pub struct Published {
    /// The share of the input that its machine read.
    pub percent_read: f64,
    /// The machine's speed-up over a forward DFA.
    pub speedup: f64,
}

/// A named pattern for `&str`, whose suite chooses the text.
#[derive(Deserialize)]
pub struct Rule {
    /// What tables and filters call it.
    pub name: String,
    /// The pattern.
    pub pattern: String,
}

/// One case.
#[derive(Deserialize)]
pub struct Case {
    /// What tables and filters call it.
    pub name: String,
    /// A byte regex with its flags inline.
    pub pattern: String,
    haystack: Source,
    /// The haystack's length, if it is not the source's own.
    pub repeat_to: Option<usize>,
    /// Follows the haystack, so that a search finds its match only after all the rest.
    #[serde(default)]
    suffix: String,
    /// The right result, if it is on record.
    pub expect: Option<u64>,
    expect_sum: Option<u64>,
    /// Set for the paper's cases.
    pub paper: Option<Published>,
}

impl Case {
    /// The haystack at the length that the case gives.
    pub fn haystack(&self) -> Result<Vec<u8>> {
        self.haystack_of(self.repeat_to)
    }

    /// The haystack, repeated or cut to `length` before its suffix.
    pub fn haystack_of(&self, length: Option<usize>) -> Result<Vec<u8>> {
        let mut bytes = match &self.haystack {
            Source::English => text::english()?,
            Source::Genome => text::genome()?,
            Source::Random(alphabet) => text::random(alphabet.as_bytes(), length.unwrap_or(0)),
            Source::Repeat(unit) => unit.clone().into_bytes(),
            Source::File(path) => text::read(path)?,
        };
        ensure!(!bytes.is_empty(), "{} has no text to search", self.name);
        if let Some(length) = length {
            bytes = bytes.repeat(length.div_ceil(bytes.len()));
            bytes.truncate(length);
        }
        bytes.extend(self.suffix.as_bytes());
        Ok(bytes)
    }

    /// The right end positions in `haystack`: those on record, or else the oracle's.
    pub fn ends(&self, haystack: &[u8]) -> Result<Ends> {
        match self.expect.zip(self.expect_sum) {
            Some((count, sum)) => Ok(Ends { count, sum }),
            None => Oracle::new(&self.pattern)?.ends(haystack),
        }
    }
}
