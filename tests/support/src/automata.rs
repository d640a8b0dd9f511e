//! Compares the compiler's automata with the oracle. No code is generated, so a pattern is cheap.

use std::panic::{AssertUnwindSafe, catch_unwind};

use ofa_core::{Budget, Lookahead, Options};

use crate::{Answer, Haystack, Item, Oracle, Patterns, Query, Report, Spec};

/// The options of a compilation.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// The `lookahead` option.
    pub lookahead: Option<u64>,
    /// The `budget` option.
    pub budget: Option<u64>,
    /// The `simd` option.
    pub simd: bool,
}

impl Settings {
    fn options(self) -> Options {
        Options {
            lookahead: self.lookahead.map(|n| Lookahead::new(n).expect("a valid lookahead")),
            budget: self.budget.map(|n| Budget::new(n).expect("a valid budget")),
            simd: self.simd,
        }
    }

    fn source(self) -> String {
        let lookahead = self.lookahead.map(|n| format!("lookahead = {n}, ")).unwrap_or_default();
        let budget = self.budget.map(|n| format!("budget = {n}, ")).unwrap_or_default();
        format!("{lookahead}{budget}simd = {}", self.simd)
    }
}

/// The compiler's name for a kind of haystack.
pub fn core_haystack(haystack: Haystack) -> ofa_core::Haystack {
    match haystack {
        Haystack::Text => ofa_core::Haystack::Text,
        Haystack::Bytes => ofa_core::Haystack::Bytes,
    }
}

/// Compiles a pattern that `regex` accepts, and checks each search that has an automaton on each
/// input. Returns whether every search has one, so that none is left to the NFA.
pub fn check(
    report: &mut Report,
    (haystack, pattern): (Haystack, &str),
    settings: Settings,
    inputs: &[Vec<u8>],
) -> bool {
    let spec = Spec::new(haystack, Patterns::One(pattern.into())).with_options(&settings.source());
    let compile = || ofa_core::compile(pattern, core_haystack(haystack), &settings.options());
    let compiled = match catch_unwind(compile) {
        Ok(outcome) => outcome.map_err(|error| error.to_string()),
        Err(_) => Err("the compiler panics".to_owned()),
    };
    report.require(compiled.is_ok(), || format!("{spec}\n  {:?}", compiled.as_ref().err()));
    let Ok(program) = compiled else { return false };
    let simulation = program.simulate();
    let answer = |query: &Query, input: &[u8]| -> Option<Answer> {
        let start = query.start();
        Some(match query {
            Query::IsFullMatch => vec![Item::Flag(simulation.is_full_match(input)?)],
            Query::FindAt(_) => Vec::from_iter(simulation.find_at(input, start)?.map(Item::Span)),
            Query::CapturesAt(_) => {
                Vec::from_iter(simulation.captures_at(input, start)?.map(Item::Groups))
            }
            _ => simulation.end_positions(input)?.into_iter().map(Item::Number).collect(),
        })
    };
    let oracle = Oracle::new(&spec);
    let mut complete = true;
    for input in inputs {
        let mut queries = queries(haystack, input);
        let all = queries.len();
        // A query that panics is kept, so that the comparison reports it.
        queries.retain(|query| {
            let attempt = AssertUnwindSafe(|| answer(query, input).is_some());
            catch_unwind(attempt).unwrap_or(true)
        });
        complete &= queries.len() == all;
        let subject = |query: &Query, input: &[u8]| {
            answer(query, input).unwrap_or_else(|| oracle.answer(query, input))
        };
        if !report.compare((&spec, &oracle), &subject, (&queries, input), ["simulated".into()]) {
            break;
        }
    }
    complete
}

fn queries(haystack: Haystack, input: &[u8]) -> Vec<Query> {
    let mut starts = vec![0, input.len().min(1), input.len() / 2, input.len()];
    starts.retain(|&start| haystack.is_boundary(input, start));
    starts.sort_unstable();
    starts.dedup();
    let searches = starts.into_iter().flat_map(|at| [Query::FindAt(at), Query::CapturesAt(at)]);
    [Query::EndsByNext, Query::IsFullMatch].into_iter().chain(searches).collect()
}
