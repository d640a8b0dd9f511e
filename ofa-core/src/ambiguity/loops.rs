//! Checks that it does not matter whether a loop ends after an empty pass.
//!
//! A backtracker leaves a loop after a pass that reads nothing, while `regex` first tries every pass that
//! reads something. The loops of a pattern that `regex` refuses still get the reading of `regex`, but only
//! if both readings are known to give the same matches and groups.

use super::compare::{Comparison, compare};
use crate::base::error::Error;
use crate::syntax::{self, Sets, Source, Syntax};

/// Refuses a pattern whose two readings differ, or are not known to agree.
pub fn check(source: Source<'_>, syntax: &Syntax, sets: &Sets) -> Result<(), Error> {
    let Some(place) = &syntax.ambiguous_loop else { return Ok(()) };
    let example = match compare_readings(source, syntax, sets) {
        Comparison::Same => return Ok(()),
        Comparison::Different(Some(input)) => format!("; the two differ on `{input}`"),
        Comparison::Different(None) => String::new(),
        Comparison::Unknown => "; the two may differ here".to_owned(),
    };
    let fault = format!(
        "a pass of a loop can be empty here, which ends the loop in PCRE2 and fancy-regex, and does not count in regex{example}"
    );
    let help = "as in regex, make each pass read something, such as `(a+|-)*` for `(a*|-)*`; as in PCRE2, put the loop in `(?>...)`, if it need give nothing back";
    Err(Error::at(source.pattern, place.clone(), &fault, Some(help)))
}

fn compare_readings(source: Source<'_>, syntax: &Syntax, sets: &Sets) -> Comparison {
    let Some(backtracking) = syntax::with_backtracking_loops(syntax, sets) else {
        return Comparison::Unknown;
    };
    // Loops in and around atomic groups have that reading already.
    if backtracking == syntax.expr {
        return Comparison::Same;
    } else if syntax.expr.has_groups_in_look_around() {
        return Comparison::Unknown;
    }
    let tags = syntax.tags();
    compare(&[syntax.expr.clone(), backtracking], tags, &mut sets.clone(), source.haystack)
}
