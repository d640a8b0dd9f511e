//! Searches leave most of the input unread where the pattern allows it.

use std::ops::RangeInclusive;

use ofa::bytes::Regex;
use ofa_test_support::reads;
use ofa_test_support::work::count_of;

/// A scalar byte regex whose reads are recorded.
macro_rules! recorded {
    ($pattern:literal) => {
        ofa::__private::compile!((ofa_test_support::reads) bytes $pattern, simd = false)
    };
}

/// Checks that `is_match`, `find` and `captures` each read an `allowed` number of bytes.
#[track_caller]
fn check_reads(regex: &Regex, text: &str, matches: bool, allowed: RangeInclusive<usize>) {
    let input = text.as_bytes();
    let counts = [
        reads::record(input, || assert_eq!(regex.is_match(input), matches)),
        reads::record(input, || assert_eq!(regex.find(input).is_some(), matches)),
        reads::record(input, || assert_eq!(regex.captures(input).is_some(), matches)),
    ]
    .map(|offsets| offsets.len());
    assert!(counts.iter().all(|count| allowed.contains(count)), "{regex}: {counts:?}");
}

fn prose() -> String {
    "early to bed and early to rise ".repeat(1000)
}

#[test]
fn a_search_for_words_skips() {
    let text = prose() + "franklin";
    check_reads(recorded!("(benjamin|franklin)"), &text, true, 1..=text.len() / 3);
}

#[test]
fn text_in_other_scripts_is_skipped_too() {
    let text = "век живи, век учись. ".repeat(1000) + "Шерлок Холмс";
    check_reads(recorded!("Шерлок Холмс"), &text, true, 1..=text.len() / 3);
}

#[test]
fn a_pattern_anchored_at_the_start_never_scans() {
    // Direct code and tables are not recorded, so the count of work stands in for the reads.
    let regex = ofa::bytes::regex!("^([0-9]+)-", simd = false);
    for (text, matches) in [(prose() + "1706-", false), ("1706-".to_owned() + &prose(), true)] {
        let input = text.as_bytes();
        let counts = [
            count_of(|| assert_eq!(regex.is_match(input), matches)),
            count_of(|| assert_eq!(regex.find(input).is_some(), matches)),
            count_of(|| assert_eq!(regex.captures(input).is_some(), matches)),
        ];
        assert!(counts.iter().all(|count| (1..=50).contains(count)), "{counts:?}");
    }
}

#[test]
fn a_pattern_anchored_at_the_end_starts_there() {
    // A search backwards runs from a table, unrecorded. The scan that it replaces is recorded.
    check_reads(recorded!("(?m)-([0-9]+)$"), &(prose() + "-1790"), true, 1000..=usize::MAX);

    let regex = recorded!("-([0-9]+)$");
    check_reads(regex, &("-1790".to_owned() + &prose()), false, 0..=50);
    check_reads(regex, &(prose() + "-1790"), true, 0..=50);
}

#[test]
fn end_positions_are_lazy() {
    let text = prose();
    let mut ends = recorded!("early").end_positions(text.as_bytes());
    let offsets = reads::record(text.as_bytes(), || assert_eq!(ends.next(), Some(5)));
    assert!(offsets.len() < text.len() / 20, "{} reads", offsets.len());
}
