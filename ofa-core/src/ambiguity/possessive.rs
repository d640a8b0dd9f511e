//! A `+` after a repeat is possessive in PCRE2 and Ruby, while `regex` repeats the repeat. A pattern
//! that `regex` takes is read as there, if the other reading is known to give the same matches.

use super::together::{self, Walk};
use crate::alphabet::{self, Alphabet};
use crate::base::error::Error;
use crate::base::ids::Member;
use crate::base::limits::{self, Work};
use crate::base::options::Haystack;
use crate::dfa::{self, Dfa, Idle, Semantics, Starts, Tracked};
use crate::nfa::{Direction, Nfa};
use crate::syntax::{self, Expr, Greed, Look, RepeatWithPlus, Sets, Shared, Source, Syntax};

/// What is known of two readings.
#[derive(Debug, PartialEq, Eq)]
pub enum Comparison {
    Same,
    /// It has an input on which they differ, if one can be shown.
    Different(Option<String>),
    Unknown,
}

pub fn check(source: Source<'_>, syntax: &Syntax) -> Result<(), Error> {
    let suspects = &syntax.repeats_with_plus;
    let Some(last) = suspects.last() else { return Ok(()) };
    let compare_through = |suspect: &RepeatWithPlus| compare_readings(source, suspect.plus + 1);
    if compare_through(last) == Comparison::Same {
        return Ok(());
    }
    // A bisection ends at a repeat that makes a difference, where all before it make none.
    let culprit = suspects.partition_point(|it| compare_through(it) == Comparison::Same);
    let culprit = suspects.get(culprit).unwrap_or(last);
    let comparison = compare_through(culprit);
    let outcome = match comparison {
        Comparison::Different(Some(input)) => format!("differ on `{input}`"),
        Comparison::Different(None) => "differ here".to_owned(),
        _ => "may differ here".to_owned(),
    };
    let fault = format!(
        "this `+` makes a repeat possessive in PCRE2, and repeats it in regex, and the two {outcome}"
    );
    let repeat = crate::base::error::shortened(&source.pattern[culprit.repeat.clone()]);
    let help =
        format!("write `(?>{repeat})` to make it possessive, or `(?:{repeat})+` to repeat it");
    Err(Error::at(source.pattern, culprit.plus..culprit.plus + 1, &fault, Some(&help)))
}

/// Compares the reading of `regex` with that in which each such `+` before `until` is possessive.
fn compare_readings(source: Source<'_>, until: usize) -> Comparison {
    let mut sets = Sets::default();
    let mut shared = Shared::default();
    let mut read = |until| syntax::parse_possessive(source, until, &mut sets, &mut shared);
    let (Ok(repeated), Ok(possessive)) = (read(0), read(until)) else { return Comparison::Unknown };
    // `(?:a+)+` is `a+`, and so is `(?>a+)` where nothing could take what it would give back.
    if !possessive.needs_atomic_groups
        && !has_bounded_atomic(possessive.syntax.as_written())
        && !has_lazy_repeat_of_repeat(&repeated.syntax.expr)
    {
        return Comparison::Same;
    }
    let tags = 2 * (repeated.syntax.names.len() - 1);
    let readings = [repeated.syntax.expr, possessive.syntax.expr];
    // `is_full_match` and `Parse` also take a match that is not the preferred one.
    let to_the_end = readings.clone().map(|it| Expr::concat([it, Expr::Look(Look::END)]));
    match compare(&readings, tags, &mut sets, source.haystack) {
        Comparison::Same => compare(&to_the_end, tags, &mut sets, source.haystack),
        other => other,
    }
}

/// Whether an atomic group holds anything but a loop without a bound, over a body that reads something.
fn has_bounded_atomic(expr: &Expr) -> bool {
    let is_plain_loop = |body: &Expr| matches!(body, Expr::Repeat(repeat, _) if repeat.max.is_none() && repeat.always_advances);
    expr.has(&|part| matches!(part, Expr::Atomic(_, body) if !is_plain_loop(body)))
}

/// `a+?+` has one, and so has `a++` under `(?U)`.
fn has_lazy_repeat_of_repeat(expr: &Expr) -> bool {
    expr.has(&|part| {
        matches!(part, Expr::Repeat(_, body) if matches!(**body, Expr::Repeat(inner, _) if inner.greed == Greed::Lazy))
    })
}

/// Whether two expressions have the same preferred match at every position, with the same groups.
pub fn compare(exprs: &[Expr; 2], tags: usize, sets: &mut Sets, haystack: Haystack) -> Comparison {
    let Ok((alphabet, units)) = alphabet::choose(exprs, sets, haystack) else {
        return Comparison::Unknown;
    };
    let [Some(first), Some(second)] = [0, 1].map(|it| preferred_match(&units[it], tags, &alphabet))
    else {
        return Comparison::Unknown;
    };
    let differ = &mut |[first, second]: &[Walk; 2]| first.outcome != second.outcome;
    match together::find_input([&first, &second], &alphabet, &|_| true, differ) {
        Ok(None) => Comparison::Same,
        Ok(Some(found)) => Comparison::Different(found.example),
        Err(together::TooMuchWork) => Comparison::Unknown,
    }
}

/// The tagged DFA for the preferred match at one position, unless it is too large.
fn preferred_match(units: &Expr, tags: usize, alphabet: &Alphabet) -> Option<Dfa> {
    if units.size() > limits::DETERMINIZED_NFA_STATES || units.looks_behind() {
        return None;
    }
    let mut nfa = Nfa::new(&[(Member(0), units)], Direction::Forward);
    nfa.tag_end();
    let tracked = Tracked::new(&nfa, tags)?;
    let request = dfa::Request {
        nfa: &nfa,
        alphabet,
        semantics: Semantics::LeftmostFirst,
        starts: Starts::Here,
        tracked: Some(&tracked),
        budget: usize::MAX,
    };
    let dfa = dfa::determinize(request, &mut Work::new(limits::AMBIGUITY_WORK))?;
    Some(dfa::minimize(&dfa, Idle::Merge))
}
