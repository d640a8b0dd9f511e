//! The engines other than `regex`. Each yields a checked entry, or none if it cannot run a case.

#[cfg(feature = "look-around-peers")]
pub mod backtrackers;
#[cfg(feature = "hyperscan")]
pub mod hyperscan;
pub mod pcre2;
pub mod resharp;

use std::fmt::Display;

use crate::race::Engine;

/// Without its feature, Hyperscan enters no race.
#[cfg(not(feature = "hyperscan"))]
pub mod hyperscan {
    use crate::{Suite, case::Case, race::Entry, tally::Ends};

    /// No entry.
    pub fn block<'a>(_: &Suite, _: &Case, _: &'a [u8], _: Ends) -> Option<Entry<'a>> {
        None
    }

    /// No entry.
    pub fn set<'a>(_: &Suite, _: &str, _: &[String], _: &'a [u8], _: Ends) -> Option<Entry<'a>> {
        None
    }

    /// No entry.
    pub fn set_stream<'a>(
        _: &Suite,
        _: &str,
        _: &[String],
        _: std::slice::Chunks<'a, u8>,
        _: Ends,
    ) -> Option<Entry<'a>> {
        None
    }

    /// No entry.
    pub fn stream<'a>(_: &Suite, _: &Case, _: &'a [&[u8]], _: Ends) -> Option<Entry<'a>> {
        None
    }
}

/// A pattern for engines that take Unicode as an option and have no `u` flag.
pub struct Portable {
    /// The pattern without that flag.
    pub pattern: String,
    /// Whether Unicode was left on.
    pub unicode: bool,
}

impl Portable {
    /// The cases turn Unicode off only in these two ways, at the start.
    pub fn new(pattern: &str) -> Self {
        let ascii = [("(?-u)", ""), ("(?i-u)", "(?i)")]
            .into_iter()
            .find_map(|(flags, kept)| Some(format!("{kept}{}", pattern.strip_prefix(flags)?)));
        Self { unicode: ascii.is_none(), pattern: ascii.unwrap_or_else(|| pattern.to_owned()) }
    }
}

/// The compiled pattern, or a note on why the peer sits this case out.
pub fn accepted<T>(case: &str, engine: Engine, compiled: Result<T, impl Display>) -> Option<T> {
    compiled.inspect_err(|error| eprintln!("{engine} cannot run {case}: {error}")).ok()
}
