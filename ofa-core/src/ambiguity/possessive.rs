//! Checks that it does not matter whether `a++` is possessive.
//!
//! A `+` after a repeat is possessive in PCRE2 and Ruby, while `regex` repeats the repeat. A pattern that
//! `regex` takes is read as `regex` does, but only if the other reading is known to give the same matches.

use super::compare::{Comparison, compare};
use crate::base::error::{Error, shortened};
use crate::syntax::{self, Expr, Greed, Look, RepeatWithPlus, Sets, Shared, Source, Syntax};

/// Refuses a pattern whose two readings differ, or are not known to agree.
pub fn check(source: Source<'_>, syntax: &Syntax) -> Result<(), Error> {
    let repeats = &syntax.repeats_with_plus;
    let Some(last) = repeats.last() else { return Ok(()) };
    let compare_through = |repeat: &RepeatWithPlus| compare_readings(source, repeat.plus + 1);
    if compare_through(last) == Comparison::Same {
        return Ok(());
    }
    // A bisection ends at a repeat that makes a difference, where all before it make none.
    let blamed = repeats.partition_point(|it| compare_through(it) == Comparison::Same);
    let blamed = repeats.get(blamed).unwrap_or(last);
    let comparison = compare_through(blamed);
    let outcome = match comparison {
        Comparison::Different(Some(input)) => format!("differ on `{input}`"),
        Comparison::Different(None) => "differ here".to_owned(),
        _ => "may differ here".to_owned(),
    };
    let fault = format!(
        "this `+` makes a repeat possessive in PCRE2, and repeats it in regex, and the two {outcome}"
    );
    let repeat = shortened(&source.pattern[blamed.repeat.clone()]);
    let help =
        format!("write `(?>{repeat})` to make it possessive, or `(?:{repeat})+` to repeat it");
    Err(Error::at(source.pattern, blamed.plus..blamed.plus + 1, &fault, Some(&help)))
}

/// Compares the reading of `regex` with that in which each such `+` before `until` is possessive.
fn compare_readings(source: Source<'_>, until: usize) -> Comparison {
    let mut sets = Sets::default();
    let mut shared = Shared::default();
    let mut read = |until| syntax::parse_possessive(source, until, &mut sets, &mut shared);
    let Ok(repeated) = read(0) else { return Comparison::Unknown };
    let Ok(possessive) = read(until) else { return Comparison::Unknown };
    // `(?:a+)+` is `a+`, and so is `(?>a+)` where nothing could take what it would give back.
    if !possessive.needs_atomic_groups
        && !has_bounded_atomic(possessive.syntax.as_written())
        && !repeats_a_lazy_repeat(&repeated.syntax.expr)
    {
        return Comparison::Same;
    }
    let tags = repeated.syntax.tags();
    let readings = [repeated.syntax.expr, possessive.syntax.expr];
    // `is_full_match` and `Parse` also take a match that is not the preferred one.
    let to_the_end = readings.clone().map(|it| Expr::concat([it, Expr::Look(Look::END)]));
    match compare(&readings, tags, &mut sets, source.haystack) {
        Comparison::Same => compare(&to_the_end, tags, &mut sets, source.haystack),
        other => other,
    }
}

/// Whether some atomic group holds anything other than an unbounded loop whose body always reads.
fn has_bounded_atomic(expr: &Expr) -> bool {
    let is_plain_loop = |body: &Expr| match body {
        Expr::Repeat(repeat, _) => repeat.max.is_none() && repeat.always_advances,
        _ => false,
    };
    expr.has(&|part| matches!(part, Expr::Atomic(_, body) if !is_plain_loop(body)))
}

/// Whether a lazy repeat is repeated again, as in `a+?+`, and in `a++` under `(?U)`.
fn repeats_a_lazy_repeat(expr: &Expr) -> bool {
    let is_lazy =
        |body: &Expr| matches!(body, Expr::Repeat(inner, _) if inner.greed == Greed::Lazy);
    expr.has(&|part| matches!(part, Expr::Repeat(_, body) if is_lazy(body)))
}
