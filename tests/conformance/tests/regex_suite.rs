//! The test suite of the `regex` crate, through the macros.
//!
//! Many of its cases are for regex-automata's lower-level searches. Each is checked as far as the
//! public API of `regex` can express it, and the rest is counted by reason.

use std::collections::BTreeMap;
use std::io::{Write, stderr};

use ofa_test_support::data::{Data, suite_spec};
use ofa_test_support::load::core_haystack;
use ofa_test_support::{Case, Checker, Item, Patterns, Query, Spec, Subject};
use regex_test::{
    Captures, CompiledRegex, MatchKind, RegexTest, SearchKind, Span, TestResult, TestRunner,
};

static SUITE: &[Case] = include!(concat!(env!("OUT_DIR"), "/suite.rs"));

/// What is compared with a case's expected matches.
#[derive(Clone, Copy, Debug)]
enum Check {
    IsMatch,
    Spans,
    Groups,
    Members,
}

/// The checks that a case allows, and a description of them for the counts.
fn checks(test: &RegexTest, spec: Option<&Spec>) -> (&'static [Check], &'static str) {
    let Some(spec) = spec else { return (&[], "skipped: custom line terminator") };
    if test.bounds().end < test.haystack().len() {
        return (&[], "skipped: the search ends before the haystack does");
    }
    let kinds = (test.search_kind(), test.match_kind());
    match (&spec.patterns, kinds) {
        (Patterns::One(_), (SearchKind::Leftmost, MatchKind::LeftmostFirst)) => {
            (&[Check::IsMatch, Check::Spans, Check::Groups], "regex: is_match, spans and groups")
        }
        _ if test.anchored() => (&[], "skipped: anchored, and a set or not leftmost-first"),
        (Patterns::One(_), _) => {
            (&[Check::IsMatch], "regex: is_match; skipped spans that are not leftmost-first")
        }
        _ if test.bounds().start > 0 => (&[], "skipped: a set's search starts at an offset"),
        (_, (SearchKind::Overlapping, MatchKind::All)) => {
            (&[Check::IsMatch, Check::Members], "set: is_match and matches")
        }
        _ => (&[Check::IsMatch], "set: is_match; skipped the spans of members"),
    }
}

/// The groups of each match that the case asks for, or only the span where `check` is not `Groups`.
fn matches(subject: Subject, test: &RegexTest, check: Check) -> Vec<Captures> {
    let (iterate, search): (_, fn(usize) -> Query) = match check {
        Check::Groups => (Query::CapturesIter, Query::CapturesAt),
        _ => (Query::FindIter, Query::FindAt),
    };
    let ask = |query| subject.answer(&query, test.haystack()).into_iter().map(captures);
    let mut found = if test.bounds().start == 0 && !test.anchored() {
        ask(iterate).collect()
    } else {
        step_through(test, |start| ask(search(start)).next())
    };
    found.truncate(test.match_limit().unwrap_or(usize::MAX));
    found
}

/// Iterates from an offset. An anchored search is one whose leftmost match starts at its start.
fn step_through(test: &RegexTest, search: impl Fn(usize) -> Option<Captures>) -> Vec<Captures> {
    let mut found: Vec<Captures> = Vec::new();
    let mut start = test.bounds().start;
    while start <= test.haystack().len() {
        let Some(next) = search(start) else { break };
        let span = next.to_span();
        if test.anchored() && span.start != start {
            break;
        }
        if found.last().is_some_and(|last| last.to_span().end == span.end) {
            start += 1;
        } else {
            start = span.end;
            found.push(next);
        }
    }
    found
}

fn captures(item: Item) -> Captures {
    let groups = match item {
        Item::Span(span) => vec![Some(span)],
        Item::Groups(groups) => groups,
        item => panic!("{item:?} is not a match"),
    };
    let spans = groups.into_iter().map(|span| span.map(|s| Span { start: s.start, end: s.end }));
    Captures::new(0, spans).expect("group 0 takes part")
}

fn run(subject: Subject, test: &RegexTest, check: Check) -> TestResult {
    let ask = |query| subject.answer(&query, test.haystack());
    let holds = |query| TestResult::matched(ask(query) == [Item::Flag(true)]);
    match check {
        Check::IsMatch if test.anchored() => {
            TestResult::matched(!matches(subject, test, check).is_empty())
        }
        Check::IsMatch if test.bounds().start > 0 => holds(Query::IsMatchAt(test.bounds().start)),
        Check::IsMatch => holds(Query::IsMatch),
        Check::Spans => {
            TestResult::matches(matches(subject, test, check).iter().map(Captures::to_match))
        }
        Check::Groups => TestResult::captures(matches(subject, test, check)),
        Check::Members => TestResult::which(ask(Query::Matches).iter().map(|item| match item {
            Item::Number(index) => *index,
            item => panic!("{item:?} is not an index"),
        })),
    }
}

#[test]
fn every_case_gives_the_expected_matches() {
    let Some(data) = Data::or_skip() else { return };
    let subjects: BTreeMap<_, _> = SUITE.iter().map(|case| (case.spec(), case.subject)).collect();
    let mut runner = TestRunner::new().expect("the runner starts");
    let mut counts = BTreeMap::<_, usize>::new();
    for test in data.suite().iter().filter(|test| test.compiles()) {
        let spec = suite_spec(test);
        let (checks, description) = checks(test, spec.as_ref());
        *counts.entry(description).or_default() += 1;
        for &check in checks {
            let subject = subjects[spec.as_ref().expect("a case with checks has a call")];
            let compiled = || CompiledRegex::compiled(move |test| run(subject, test, check));
            runner.test(test, |_| Ok(compiled()));
        }
    }
    for (description, count) in &counts {
        // `eprintln!` would be captured, and a passing test's output is never shown.
        writeln!(stderr(), "{count:5} {description}").expect("stderr is open");
    }
    assert!(!counts.is_empty(), "the suite is empty");
    runner.assert();
}

#[test]
fn every_method_agrees_with_the_oracle_on_every_haystack() {
    let Some(data) = Data::or_skip() else { return };
    let suite = data.suite();
    let mut haystacks = BTreeMap::<_, Vec<_>>::new();
    for test in suite.iter() {
        haystacks.entry(suite_spec(test)).or_default().push(test.haystack());
    }
    let mut checker = Checker::default();
    for case in SUITE {
        checker.check(case, &haystacks[&Some(case.spec())]);
    }
    checker.finish();
}

#[test]
fn invalid_patterns_are_rejected() {
    let Some(data) = Data::or_skip() else { return };
    let suite = data.suite();
    let invalid: Vec<_> = suite.iter().filter(|t| !t.compiles()).filter_map(suite_spec).collect();
    assert!(!invalid.is_empty(), "the suite has no invalid pattern");
    for spec in invalid {
        let (pattern, haystack) = (&spec.patterns.as_slice()[0], core_haystack(spec.haystack));
        let outcome = ofa_core::Program::new(pattern, haystack, &ofa_core::Settings::default());
        assert!(outcome.is_err(), "{spec} compiles");
    }
}
