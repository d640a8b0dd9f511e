//! Parses a pattern, and refuses one that has two meanings.

use super::{loops, possessive};
use crate::base::error::Error;
use crate::syntax::{self, Sets, Shared, Source, Syntax};

/// [`syntax::parse`], for a pattern that has one meaning.
pub fn parse(source: Source<'_>, sets: &mut Sets, shared: &mut Shared) -> Result<Syntax, Error> {
    let syntax = syntax::parse(source, sets, shared)?;
    check(source, &syntax, sets)?;
    Ok(syntax)
}

/// [`syntax::parse_as_written`], for a pattern that has one meaning.
#[cfg(feature = "derive")]
pub fn parse_as_written(
    source: Source<'_>,
    sets: &mut Sets,
    shared: &mut Shared,
) -> Result<syntax::Parsed, Error> {
    let parsed = syntax::parse_as_written(source, sets, shared)?;
    check(source, &parsed.syntax, sets)?;
    Ok(parsed)
}

fn check(source: Source<'_>, syntax: &Syntax, sets: &Sets) -> Result<(), Error> {
    possessive::check(source, syntax)?;
    loops::check(source, syntax, sets)
}
