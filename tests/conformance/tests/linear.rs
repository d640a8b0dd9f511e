//! One search is linear: inputs made to tempt it into reading the same bytes again and again.
//!
//! The generated patterns get the same check in `random.rs` and `sets.rs`.

use ofa::__private::take_visits;
use ofa_test_support::generate::NearMisses;
use ofa_test_support::load::load;
use ofa_test_support::work::{Growth, count};
use ofa_test_support::{Case, Haystack, Patterns, Search, Spec, case};

/// A pattern for text, for bytes and so for streams, without vectors, and on no DFA.
macro_rules! variants {
    ($pattern:literal) => {
        [
            case!(Text $pattern),
            case!(Bytes $pattern, budget = 12),
            case!(Bytes $pattern, simd = false),
            case!(Text $pattern, budget = 1, simd = false),
        ]
    };
}

/// Each text is a unit to repeat and an ending.
#[track_caller]
fn check(cases: &[Case], texts: &[(&str, &str)]) {
    let mut growth = Growth::default();
    for &(unit, ending) in texts {
        let text = NearMisses { unit: unit.into(), ending: ending.into() };
        for case in cases {
            growth.check(case, &text);
        }
    }
    growth.finish();
}

#[test]
fn a_literal_after_a_gap_whose_start_never_comes() {
    let texts = [("the quick brown fox ", "ERROR"), ("the quick ERROR fox ", "7 ERROR")];
    check(&variants!(r"\d.*ERROR"), &texts);
}

#[test]
fn a_literal_after_a_loop_that_keeps_failing() {
    let unit = ("a".repeat(200) + "..").repeat(3) + &".".repeat(40);
    let texts = [(&*unit, ".example.com"), ("aaaaaaa..example.com", "a.example.com")];
    check(&variants!(r"(?:\w+\.)+example\.com"), &texts);
}

#[test]
fn a_literal_after_a_loop_that_is_over_budget() {
    let unit = "abbaababbbaaabab".repeat(2) + "   ";
    check(&variants!("(?:[a-z]*a[a-z]{14}[a-z ])+ERROR"), &[(&unit, "ERROR")]);
}

#[test]
fn a_literal_that_keeps_coming_with_the_wrong_start() {
    let cases = [
        case!(Bytes "[A-Z][a-z]*ing"),
        case!(Text r"\p{Lu}(\w*)ing\b"),
        case!(Text "([A-Z].*?)ing(.*?)!", budget = 1),
    ];
    check(&cases, &[("ing", " King!"), ("яing", " Яing!")]);
}

#[test]
fn a_literal_that_keeps_coming_with_the_wrong_end() {
    let cases = [
        case!(Bytes "zq[a-z@]*!"),
        case!(Text r"([a-z]+)@([a-z@]+)\.com"),
        case!(Bytes r"(.*?)@(.*?)@(.*?)\.com", budget = 1),
        case!(Text "zq.{0,60}!|@[a-z@]*com$"),
    ];
    check(&cases, &[("zq@", " zq! a@b@c.com")]);
}

#[test]
fn choices_that_a_backtracker_would_try_again() {
    let cases = [
        case!(Text "((?:a|aa|aaa)+)+(a{8}b)", budget = 4),
        case!(Text "^(.*)(.*)(a*)b$", budget = 1),
        case!(Bytes "(a+)(x?)$", budget = 1),
    ];
    check(&cases, &[("a", "b"), ("a", "\naaaaaaaaab")]);
}

#[test]
fn sets_of_such_patterns() {
    let cases = [
        case!(BytesSet [r"\d.*ERROR", r"(?:[a-z]+\.)+example\.com", "^q"]),
        case!(TextSet [r"\d.*ERROR", "[A-Z][a-z]*ing"], simd = false),
        case!(BytesSet [r"\d.*ERROR", "[A-Z][a-z]*ing"], budget = 1),
    ];
    check(&cases, &[("the quick brown fox ", "ERROR"), ("ing..example.com ERROR", "1 King ERROR")]);
}

/// A count that missed the scan would leave the other tests comparing set-up with set-up.
#[test]
fn the_count_covers_the_whole_scan() {
    let text = "the quick brown fox ".repeat(1000);
    for case in variants!("q[a-z]x") {
        let scans = Search::of(case.subject).into_iter().filter(|&it| it != Search::IsFullMatch);
        for search in scans {
            // One byte in three must be read, to know that no match is there.
            let work = count(search, case.subject, text.as_bytes()).work;
            assert!(work >= text.len() as u64 / 4, "{search:?} of {}: {work}", case.spec());
        }
    }
}

/// The count of all searches, over the input's length times the pattern's.
fn work_per_byte_and_state(pattern: &str, states: usize, options: &str, input: &str) -> u64 {
    let case =
        load(&Spec::new(Haystack::Text, Patterns::One(pattern.to_owned())).with_options(options));
    _ = take_visits();
    let all = Search::of(case.subject)
        .into_iter()
        .map(|search| count(search, case.subject, input.as_bytes()).work);
    (all.sum::<u64>() + take_visits()).div_ceil((input.len() * states) as u64)
}

#[test]
fn no_search_costs_more_than_the_input_times_the_pattern() {
    type OfSize = fn(usize) -> (String, usize);
    let nested: OfSize = |n| ("(?=a.".repeat(n) + "b" + &")".repeat(n), 4 * n);
    let nested_behind: OfSize = |n| ("(?<=".repeat(n) + "b" + &"a{0,9})".repeat(n) + "c", 12 * n);
    let nested_unbounded: OfSize = |n| ("(?=a*".repeat(n) + "c" + &")".repeat(n), 3 * n);
    let counted: OfSize = |n| (format!("(?<=b[^b]{{0,{}}})a!", 25 * n), 25 * n);
    let tempered: OfSize = |n| (format!("a(?:.(?<!ba{{{}}}))*?c", 10 * n), 10 * n);
    let gap: OfSize = |n| (format!("(a.{{0,{}}})(b)c", 30 * n), 30 * n);
    let input = "a".repeat(3000) + "b";
    for of_size in [nested, nested_behind, nested_unbounded, counted, tempered, gap] {
        for options in ["simd = false", "simd = false, cache = 0"] {
            for (pattern, states) in [1, 2, 4, 8].map(of_size) {
                let work = work_per_byte_and_state(&pattern, states, options, &input);
                assert!(work <= 100, "{pattern} with {options}: {work}");
            }
        }
    }
}
