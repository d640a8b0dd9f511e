//! `resharp`, which lists leftmost-longest matches.

use anyhow::Result;
use resharp::{Regex, RegexOptions, UnicodeMode};

use super::{Portable, accepted};
use crate::Suite;
use crate::case::Case;
use crate::oracle::Oracle;
use crate::race::{Engine, Entry};

/// A search for all matches.
pub fn find_all<'a>(suite: &Suite, case: &Case, haystack: &'a [u8]) -> Result<Option<Entry<'a>>> {
    let leftmost = regex::bytes::Regex::new(&case.pattern)?;
    let expected = Oracle::new(&case.pattern)?.count_longest(&leftmost, haystack)?;

    let portable = Portable::new(&case.pattern);
    let mode = if portable.unicode { UnicodeMode::Full } else { UnicodeMode::Ascii };
    let options = RegexOptions::default().unicode(mode).multiline(false).unbounded_size(true);
    let compiled = Regex::with_options(&portable.pattern, options);
    Ok(accepted(&case.name, Engine::Resharp, compiled).and_then(|regex| {
        let search = move || regex.find_all(haystack).ok().map(|matches| matches.len());
        suite.check(&case.name, Engine::Resharp, &Some(expected), search)
    }))
}
