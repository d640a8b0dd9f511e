//! Patterns that take a shortcut which generated ones seldom reach, against `regex`.

use ofa_test_support::{Case, Checker, case};

fn check(cases: &[Case]) {
    Checker::run(cases, |inputs| {
        [inputs.short(25), vec![inputs.dense(300), inputs.dense(9000)]].concat()
    });
}

#[test]
fn a_looser_pattern_decides_only_while_its_gaps_are_within_their_bounds() {
    let cases = [
        case!(Text r"ab.{0,20}?c\w{0,40}d"),
        case!(Text r"^(ab)[^x]{1,20}(c.{0,300}d)"),
        case!(Bytes r"\w{0,90}ab(?s-u:.){20}c.{0,300}d.*"),
    ];
    check(&cases);
    let mut checker = Checker::default();
    for case in &cases {
        let gaps = (0..24).flat_map(|a| [0, 40, 41, 300, 301].map(|b| (a, b)));
        checker.check(case, gaps.map(|(a, b)| format!("ab{}c{}d", "-".repeat(a), "y".repeat(b))));
    }
    checker.finish();
}

#[test]
fn a_looser_pattern_bounds_the_start_of_a_match_at_the_end() {
    check(&[case!(Text "(a|bc)([^\n]{0,200}?)(?:ab|ca)$"), case!(Bytes "[ab]{20}a[ab]{0,30}$")]);
}

#[test]
fn a_short_branch_is_found_at_the_very_end() {
    let cases = [case!(Text r"\b(?:e|tall|stone|north)"), case!(Bytes "at|the(?:re|n)|o[nr]ly")];
    check(&cases);
    let mut checker = Checker::default();
    for case in &cases {
        let lengths = (0..20).chain([63, 64, 65, 383, 384, 385, 386, 387, 388, 9000]);
        checker.check(
            case,
            lengths.flat_map(|len| ["e", "e.", "at", "at.", "th"].map(|end| "-".repeat(len) + end)),
        );
    }
    checker.finish();
}

#[test]
fn a_filter_passes_every_letter_of_a_case() {
    let letters: String =
        ('\u{A0}'..'\u{600}').chain("ẞⰀꙀＡ𐐀𐐨".chars()).flat_map(|it| [it, 'я', ' ']).collect();
    let mut checker = Checker::default();
    for case in [case!(Text r"\p{Lu}\p{Ll}+"), case!(Bytes r"\p{Ll}\p{Ll} ")] {
        checker.check(&case, [&letters]);
    }
    checker.finish();
}

#[test]
fn the_backtracker_takes_a_class_among_branches_as_a_run() {
    check(&[
        case!(Text r#"(.{0,9})"((?:[^"\\]|\\.)*)"(.?)"#, budget = 1),
        case!(Text "((?:bc|[aé]|c(a))+)([ab]c)", budget = 1),
        case!(Bytes "((?:[ab]|bc)*)(c)", budget = 1),
    ]);
}

#[test]
fn starts_are_sought_after_line_ends_only_where_matches_need_one() {
    check(&[
        case!(Text r"(?m)^\s*(\w+):"),
        case!(Text r"(?mR)^[a-zé]{2}"),
        case!(Bytes r"(?m)(?:^|,)(\d+)"),
        case!(Bytes "(?m)^(a.{0,70}b)?$"),
    ]);
}
