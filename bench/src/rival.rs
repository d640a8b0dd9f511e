//! Builds the `regex` side of a case.

use anyhow::Result;

/// A counted repeat of `\w` is over the default limit. This only admits it, and changes no speed.
const SIZE_LIMIT: usize = 1 << 30;

/// A regex for `&str`.
pub fn text(pattern: &str) -> Result<regex::Regex> {
    Ok(regex::RegexBuilder::new(pattern).size_limit(SIZE_LIMIT).build()?)
}

/// A regex for `&[u8]`.
pub fn bytes(pattern: &str) -> Result<regex::bytes::Regex> {
    Ok(regex::bytes::RegexBuilder::new(pattern).size_limit(SIZE_LIMIT).build()?)
}
