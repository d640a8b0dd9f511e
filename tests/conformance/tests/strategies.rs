//! Each strategy, on patterns whose plans choose it and inputs on which it runs, against the oracle.

use ofa::__private::Strategy;
use ofa_core::inspect::{Engine, explain};
use ofa_test_support::generate::Inputs;
use ofa_test_support::load::{core_haystack, options};
use ofa_test_support::{Case, Checker, case};

/// Checks each case on generated inputs and on `more`. The plan of `method` must have the engine.
#[track_caller]
fn check(strategy: Strategy, (method, engine): (&str, Engine), cases: &[Case], more: &[String]) {
    for case in cases {
        let spec = case.spec();
        let (pattern, haystack) = (&spec.patterns.as_slice()[0], core_haystack(spec.haystack));
        let searches = explain(pattern, haystack, &options(case.options)).unwrap().searches;
        let steps = &searches.iter().find(|search| search.method == method).unwrap().steps;
        assert!(steps.iter().any(|step| step.engine == engine), "{method} of {spec}: {steps:?}");

        assert!(runs(strategy, case, more), "{strategy:?} never ran for {spec}");
    }
}

/// Checks a case, and says whether the strategy ran.
#[track_caller]
fn runs(strategy: Strategy, case: &Case, more: &[String]) -> bool {
    let mut inputs = Inputs::new(&case.spec());
    let mut all = inputs.short(25);
    all.extend([inputs.dense(300), inputs.dense(9000)]);
    all.extend((0..20).map(|_| inputs.pieces(384)));
    all.extend(more.iter().map(|input| input.clone().into_bytes()));
    let mut checker = Checker::default();
    _ = strategy.take();
    checker.check(case, all);
    checker.finish();
    strategy.take()
}

#[test]
fn a_looser_pattern_decides_only_while_its_gaps_are_within_their_bounds() {
    let cases = [
        case!(Text r"ab.{0,20}?c\w{0,40}d"),
        case!(Text r"^(ab)[^x]{1,20}(c.{0,300}d)"),
        case!(Bytes r"\w{0,90}ab(?s-u:.){20}c.{0,300}d.*"),
    ];
    let gaps = (0..24).flat_map(|a| [0, 40, 41, 300, 301].map(|b| (a, b)));
    let inputs: Vec<_> =
        gaps.map(|(a, b)| format!("ab{}c{}d", "-".repeat(a), "y".repeat(b))).collect();
    check(Strategy::Loose, ("is_match", Engine::Loose), &cases, &inputs);
}

#[test]
fn a_looser_pattern_bounds_the_start_of_a_match_at_the_end() {
    let cases =
        [case!(Text "(a|bc)([^\n]{0,200}?)(?:ab|ca)$"), case!(Bytes "[ab]{20}a[ab]{0,30}$")];
    check(Strategy::NearEnd, ("find", Engine::Reverse), &cases, &[]);
}

#[test]
fn one_scan_tells_whether_the_rest_of_a_line_matches() {
    let cases =
        [case!(Text r"(?:https?://)?www\."), case!(Text "(?:abc)*x"), case!(Text "task|ask")];
    check(Strategy::BriefScan, ("find", Engine::Ends), &cases, &[]);
}

#[test]
fn a_short_branch_is_found_at_the_very_end() {
    let cases = [case!(Text r"\b(?:e|tall|stone|north)"), case!(Bytes "at|the(?:re|n)|o[nr]ly")];
    let lengths = (0..20).chain([63, 64, 65, 383, 384, 385, 386, 387, 388, 9000]);
    let inputs =
        lengths.flat_map(|len| ["e", "e.", "at", "at.", "th"].map(|end| "-".repeat(len) + end));
    check(Strategy::ShortBranch, ("find", Engine::Filter), &cases, &inputs.collect::<Vec<_>>());
}

#[test]
fn a_filter_passes_every_letter_of_a_case() {
    let letters: String =
        ('\u{A0}'..'\u{600}').chain("ẞⰀꙀＡ𐐀𐐨".chars()).flat_map(|it| [it, 'я', ' ']).collect();
    let cases = [case!(Text r"\p{Lu}\p{Ll}+"), case!(Bytes r"\p{Ll}\p{Ll} ")];
    check(Strategy::Candidate, ("find", Engine::Filter), &cases, &[letters]);
}

#[test]
fn the_backtracker_takes_a_class_among_branches_as_a_run() {
    let cases = [
        case!(Text r#"(.{0,9})"((?:[^"\\]|\\.)*)"(.?)"#, budget = 1),
        case!(Text "((?:bc|[aé]|c(a))+)([ab]c)", budget = 1),
    ];
    check(
        Strategy::BacktrackerRun,
        ("captures", Engine::Backtracker),
        &cases,
        &["ab".repeat(20) + "c"],
    );
    // A branch that begins as the class does has to be tried at each step.
    let overlapping = case!(Bytes "((?:[ab]|bc)*)(c)", budget = 1);
    assert!(!runs(Strategy::BacktrackerRun, &overlapping, &["ab".repeat(20) + "c"]));
}

#[test]
fn starts_are_sought_after_line_ends_only_where_matches_need_one() {
    let cases = [case!(Text r"(?m)^\s*(\w+):"), case!(Text r"(?mR)^[a-zé]{2}")];
    check(Strategy::Barren, ("find", Engine::Walker), &cases, &[]);
    let large = [case!(Bytes "(?m)^(a.{0,70}b)?$")];
    check(Strategy::Barren, ("find", Engine::PlainWalker), &large, &[]);
    assert!(!runs(Strategy::Barren, &case!(Bytes r"(?m)(?:^|,)(\d+)"), &[]));
}
