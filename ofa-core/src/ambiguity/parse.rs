//! Parses a pattern, and refuses one that has two meanings.

use super::{loops, names, possessive};
use crate::base::error::Error;
use crate::syntax::{self, Sets, Shared, Source, Syntax};

/// Parses a pattern with [`syntax::parse`], and refuses it if it could mean two things.
pub fn parse(source: Source<'_>, sets: &mut Sets, shared: &mut Shared) -> Result<Syntax, Error> {
    let syntax = parse_for_fields(source, sets, shared)?;
    names::check(source, &syntax, &[])?;
    Ok(syntax)
}

/// [`parse`] without the check of shared names. In a derive, only the type's fields can tell whether groups
/// may share a name.
pub fn parse_for_fields(
    source: Source<'_>,
    sets: &mut Sets,
    shared: &mut Shared,
) -> Result<Syntax, Error> {
    let syntax = syntax::parse(source, sets, shared)?;
    check(source, &syntax, sets)?;
    Ok(syntax)
}

/// [`parse_for_fields`] with the tree of [`syntax::parse_as_written`].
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
