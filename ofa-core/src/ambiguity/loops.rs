//! A backtracker leaves a loop after a pass that reads nothing, while `regex` first tries every pass that
//! reads something. A pattern that `regex` refuses is read as there, if that is known to give the same matches and groups.

use super::possessive::{Comparison, compare};
use crate::base::error::Error;
use crate::syntax::{self, Sets, Source, Syntax};

pub fn check(source: Source<'_>, syntax: &Syntax, sets: &Sets) -> Result<(), Error> {
    let Some(place) = &syntax.doubtful_loop else { return Ok(()) };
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
    let tags = 2 * (syntax.names.len() - 1);
    compare(&[syntax.expr.clone(), backtracking], tags, &mut sets.clone(), source.haystack)
}
