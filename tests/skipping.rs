//! Searches leave most of the input unread where the pattern allows it.

use ofa::bytes::Regex;
use ofa_test_support::reads;

/// A scalar byte regex whose reads are recorded.
macro_rules! recorded {
    ($pattern:literal) => {
        ofa::__private::compile!((ofa_test_support::reads) bytes $pattern, simd = false)
    };
}

/// Checks that `is_match`, `find` and `captures` each read at most `most` bytes of `text`.
#[track_caller]
fn check_reads(regex: &Regex, text: &str, matches: bool, most: usize) {
    let input = text.as_bytes();
    let counts = [
        reads::record(input, || assert_eq!(regex.is_match(input), matches)),
        reads::record(input, || assert_eq!(regex.find(input).is_some(), matches)),
        reads::record(input, || assert_eq!(regex.captures(input).is_some(), matches)),
    ]
    .map(|offsets| offsets.len());
    // No read at all would mean that the search bypasses the recorder.
    assert!(counts.iter().all(|count| (1..=most).contains(count)), "{regex}: {counts:?}");
}

fn prose() -> String {
    "early to bed and early to rise ".repeat(1000)
}

#[test]
fn a_search_for_words_skips() {
    let text = prose() + "franklin";
    check_reads(recorded!("(benjamin|franklin)"), &text, true, text.len() / 3);
}

#[test]
fn text_in_other_scripts_is_skipped_too() {
    let text = "век живи, век учись. ".repeat(1000) + "Шерлок Холмс";
    check_reads(recorded!("Шерлок Холмс"), &text, true, text.len() / 3);
}

#[test]
fn a_pattern_anchored_at_the_start_never_scans() {
    let regex = recorded!("^([0-9]+)-");
    check_reads(regex, &(prose() + "1706-"), false, 50);
    check_reads(regex, &("1706-".to_owned() + &prose()), true, 50);
}

#[test]
fn a_pattern_anchored_at_the_end_starts_there() {
    let regex = recorded!("-([0-9]+)$");
    check_reads(regex, &("-1790".to_owned() + &prose()), false, 50);
    check_reads(regex, &(prose() + "-1790"), true, 50);
}

#[test]
fn end_positions_are_lazy() {
    let text = prose();
    let mut ends = recorded!("early").end_positions(text.as_bytes());
    let offsets = reads::record(text.as_bytes(), || assert_eq!(ends.next(), Some(5)));
    assert!(offsets.len() < text.len() / 20, "{} reads", offsets.len());
}
