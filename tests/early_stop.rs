//! A search stops once its answer is known, by the runtime's count of the bytes that it touches.

use ofa_test_support::Search::{
    self, Captures, EndPositions, Find, First, IsFullMatch, IsMatch, Matches, ShortestMatch,
};
use ofa_test_support::work::{Counted, count};
use ofa_test_support::{Case, case};

const LENGTH: usize = 10_000_000;
/// Room for a scan that works in batches.
const MOST_WORK: u64 = 32 * 1024;

const OF_A_REGEX: &[Search] = &[IsMatch, IsFullMatch, ShortestMatch, Find, Captures, EndPositions];
const FIRST_MATCH: &[Search] = &[IsMatch, ShortestMatch, Find, Captures];

/// A call by default, without vectors, and at two small budgets.
macro_rules! variants {
    ($kind:ident $patterns:tt) => {
        [
            case!($kind $patterns),
            case!($kind $patterns, simd = false),
            case!($kind $patterns, budget = 4),
            case!($kind $patterns, budget = 1),
        ]
    };
}

/// Checks that each search finds `expected` things in `start` and 10 MB of `unit`, and stops.
#[track_caller]
fn check(cases: &[Case], searches: &[Search], (start, unit): (&str, &str), expected: usize) {
    let input = start.to_owned() + &unit.repeat(LENGTH / unit.len());
    for case in cases {
        for &search in searches {
            let Counted { found, work } = count(search, case.subject, input.as_bytes());
            let name = format!("{search:?} of {} on {start:?} and {unit:?}", case.spec());
            assert_eq!(found, expected, "{name}");
            assert!(work <= MOST_WORK, "{name} touches {work} bytes");
            assert!(work > 0 || found == 0, "{name} reads without counting");
        }
    }
}

#[test]
fn a_set_stops_when_every_member_is_found() {
    check(&variants!(TextSet ["a", "b"]), &[Matches], ("", "ab"), 2);
    // The first member goes on matching, the second never does again, and the third is large.
    let mixed = variants!(BytesSet ["x", r"\bneedle\b", "a[ab]{14}c"]);
    check(&mixed, &[Matches], ("needle abbbbbbbbbbbbbbc ", "x"), 3);
}

#[test]
fn a_set_stops_when_the_members_not_found_cannot_be() {
    check(&variants!(TextSet ["a", "^q", "^[ab]{3}c"]), &[Matches], ("", "ab"), 1);
}

#[test]
fn is_match_of_a_set_stops_at_any_member() {
    check(&variants!(TextSet ["never", "a[ab]{14}c", "x"]), &[IsMatch], ("", "x"), 1);
}

#[test]
fn an_anchored_set_stops_when_no_member_can_match() {
    let sets = variants!(TextSet ["^[ab]*a[ab]{14}c", "^q"]);
    check(&sets, &[IsMatch, Matches, EndPositions], ("", "x"), 0);
    check(&sets, &[IsMatch, Matches, EndPositions], ("abbax", "ab"), 0);
    check(&sets, &[IsMatch, Matches, EndPositions], ("", "q"), 1);
}

#[test]
fn a_set_stops_after_an_early_match() {
    let sets = variants!(TextSet [r"^(\w+)@", r"(\w+)\.org", "never.*", r"\d+"]);
    check(&sets, &[First, Find, Captures], ("ben@example.org", " x"), 1);
    check(&variants!(TextSet ["^a+b", "^(q)", "never"]), &[First], ("q", "x"), 1);
    check(&variants!(TextSet ["^a+b", "^(q)"]), &[First, Find], ("aa", "x"), 0);
}

#[test]
fn an_anchored_pattern_stops_when_it_cannot_match() {
    let large = variants!(Text "^[ab]*a[ab]{14}c");
    check(&large, OF_A_REGEX, ("", "x"), 0);
    check(&large, OF_A_REGEX, ("abbax", "ab"), 0);
    check(&variants!(Bytes r"^(\w+)=|\A#"), OF_A_REGEX, ("key ", "key="), 0);
}

#[test]
fn an_anchored_pattern_stops_after_its_last_end() {
    let cases = variants!(Text "^([0-9]+)-");
    check(&cases, &[FIRST_MATCH, &[EndPositions]].concat(), ("", "1790-"), 1);
    check(&cases, &[IsFullMatch], ("", "1790-"), 0);
}

#[test]
fn is_full_match_stops_at_the_first_byte_that_does_not_fit() {
    check(&variants!(Text "[ab]*a[ab]{14}c"), &[IsFullMatch], ("abx", "ab"), 0);
    check(&variants!(Bytes r"\w+@\w+"), &[IsFullMatch], ("ben ", "a@"), 0);
}

#[test]
fn a_search_stops_after_an_early_match() {
    check(&variants!(Text r"(\w+)@(\w+)\.org"), FIRST_MATCH, ("ben@example.org", " x"), 1);
    check(&variants!(Text "(.{0,20})river(.{0,20})"), FIRST_MATCH, ("by the river", " x"), 1);
}

#[test]
fn the_first_end_does_not_wait_for_the_longest_match() {
    check(&variants!(Text "(a)x*"), &[IsMatch, ShortestMatch], ("a", "x"), 1);
    check(&variants!(Text "^(a)x*"), &[IsMatch, ShortestMatch], ("a", "x"), 1);
}
