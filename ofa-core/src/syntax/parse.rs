//! Decides the dialect of a pattern, and hands it to the parser for that dialect.

use super::atomic::Rewriter;
use super::classes::Classes;
use super::expr::Expr;
use super::parser::{self, Dialect, Parsed};
use super::regex_tree::{self, Accepted};
use super::sets::Sets;
use super::source::Source;
use super::tree::Syntax;
use crate::base::error::Error;
use crate::base::ids::OpenerId;
use crate::base::library::{LibraryKind, starts_with_reference};
use crate::base::limits;

/// The state that the patterns of one macro call share, so that limits hold for all of them together.
#[derive(Default)]
pub struct Shared(Classes);

/// Parses a pattern for searching. If `regex` takes it, the tree gives exactly the answers of `regex`.
pub fn parse(source: Source<'_>, sets: &mut Sets, shared: &mut Shared) -> Result<Syntax, Error> {
    match accept(source)? {
        Some(accepted) => accepted.into_syntax(source, sets, &mut shared.0),
        None => Ok(parser::parse(source, own_dialect(source), sets, &mut shared.0)?.syntax),
    }
}

/// Parses a pattern and keeps every group and branch, of which regex-syntax drops or merges some. The
/// derives judge a pattern by this tree.
#[cfg(any(test, feature = "derive"))]
pub fn parse_as_written(
    source: Source<'_>,
    sets: &mut Sets,
    shared: &mut Shared,
) -> Result<Parsed, Error> {
    let Some(accepted) = accept(source)? else {
        return parser::parse(source, own_dialect(source), sets, &mut shared.0);
    };
    let mut parsed = parse_possessive(source, 0, sets, shared)?;
    parsed.syntax.repeats_with_plus = accepted.repeats_with_plus;
    Ok(parsed)
}

/// Parses a pattern that `regex` takes with ofa's own parser. A `+` after a repeat is possessive if it
/// stands before the offset `until`.
pub fn parse_possessive(
    source: Source<'_>,
    until: usize,
    sets: &mut Sets,
    shared: &mut Shared,
) -> Result<Parsed, Error> {
    parser::parse(source, Dialect::Regex { possessive_until: until }, sets, &mut shared.0)
}

/// Checks the pattern's length, and has regex-syntax parse it. `None` leaves it to ofa's own parser.
fn accept(source: Source<'_>) -> Result<Option<Accepted>, Error> {
    if source.pattern.len() > limits::PATTERN_BYTES {
        return Err(Error::new(format!(
            "the pattern has {} bytes, over the length limit of {}\n\
             help: split it into several patterns",
            source.pattern.len(),
            limits::PATTERN_BYTES
        )));
    }
    // `regex` would take a reference in a class for its characters.
    let mut percent_signs = source.pattern.match_indices('%');
    let has_reference = source.library.is_some()
        && percent_signs.any(|(at, _)| starts_with_reference(&source.pattern[at..]));
    if has_reference || own_dialect(source) == Dialect::Grok {
        Ok(None)
    } else {
        regex_tree::accept(source.pattern)
    }
}

/// The dialect of a pattern that is not left to regex-syntax.
fn own_dialect(source: Source<'_>) -> Dialect {
    match source.library.map(|library| library.kind) {
        Some(LibraryKind::Grok) => Dialect::Grok,
        Some(LibraryKind::Fragments) | None => Dialect::Extended,
    }
}

/// The tree in which every loop ends after an empty pass, as in a backtracker, unless that is too large.
pub fn with_backtracking_loops(syntax: &Syntax, sets: &Sets) -> Option<Expr> {
    // The opener only says what an error is to blame, and none is reported.
    Rewriter::new(sets).run(syntax.as_written(), Some(OpenerId(0))).ok()
}
