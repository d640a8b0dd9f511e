//! A backtracker leaves a loop after a pass that reads nothing, while `regex` first tries every pass that
//! reads something. A pattern that `regex` refuses is read as there, unless that is known to give other matches or groups.

use super::possessive::{Comparison, compare};
use crate::base::error::Error;
use crate::syntax::{self, Expr, Sets, Source, Syntax};

pub fn check(source: Source<'_>, syntax: &Syntax, sets: &Sets) -> Result<(), Error> {
    let Some(place) = &syntax.doubtful_loop else { return Ok(()) };
    let Some(backtracking) = syntax::with_backtracking_loops(syntax, sets) else { return Ok(()) };
    let tags = 2 * (syntax.names.len() - 1);
    let mut readings = [syntax.expr.clone(), backtracking];
    readings.iter_mut().for_each(drop_long_look_behinds);
    let Comparison::Different(input) = compare(&readings, tags, &mut sets.clone(), source.haystack)
    else {
        return Ok(());
    };
    let example = input.map(|input| format!("; the two differ on `{input}`")).unwrap_or_default();
    let fault = format!(
        "a pass of a loop can be empty here, which ends the loop in PCRE2 and fancy-regex, and does not count in regex{example}"
    );
    let help = "as in regex, make each pass read something, such as `(a+|-)*` for `(a*|-)*`; as in PCRE2, put the loop in `(?>...)`, if it need give nothing back";
    Err(Error::at(source.pattern, place.clone(), &fault, Some(help)))
}

/// No DFA can decide one, so it is taken to hold.
fn drop_long_look_behinds(expr: &mut Expr) {
    if syntax::is_long_look_behind(expr) {
        *expr = Expr::EMPTY;
    }
    expr.parts_mut().iter_mut().for_each(drop_long_look_behinds);
}
