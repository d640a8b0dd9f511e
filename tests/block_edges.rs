//! Vector scans at the edges of their blocks and at the end of the buffer, at every vector level.

use ofa_test_support::{Case, Checker, case};

/// A pattern for each kind of vector scan, with a string that it matches.
static CASES: [(Case, &str); 8] = [
    (case!(Bytes "x"), "x"),
    (case!(Bytes "benjamin"), "benjamin"),
    (case!(Text "benjamin|franklin"), "franklin"),
    (case!(Text "(?i)шерлок"), "ШерЛОК"),
    (case!(Bytes "one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve"), "eleven"),
    (case!(Text r"\w+@example\b"), "é@example"),
    (case!(Bytes "AC(?:[AG]T)*A"), "ACGTATA"),
    // A scan that pads its last block with zeros must not match the padding.
    (case!(Bytes r"[a-z]{3}\x00"), "abc\0"),
];

fn check(inputs: impl Fn(&str) -> Vec<String>) {
    let mut checker = Checker::default();
    for (case, needle) in &CASES {
        checker.check(case, inputs(needle));
    }
    checker.finish();
}

#[test]
fn a_match_is_found_at_every_offset_of_a_block() {
    check(|needle| {
        let placed = |at| format!("{}{needle}{}", "~".repeat(at), "~".repeat(300 - at));
        (0..=130).map(placed).collect()
    });
}

#[test]
fn a_match_that_ends_the_buffer_is_found_and_one_cut_short_is_not() {
    check(|needle| {
        let cut_short = &needle[..needle.char_indices().last().unwrap().0];
        let ending = |at| [needle, cut_short].map(|tail| "~".repeat(at) + tail);
        (0..=66).chain(1024..1088).flat_map(ending).collect()
    });
}

#[test]
fn a_run_is_carried_from_block_to_block() {
    let cases = [case!(Bytes "<[a-z]*>"), case!(Bytes "<(?:ab)+>"), case!(Text "[a-z]{70}")];
    let run = |pairs| format!("~<{}>~<{}", "ab".repeat(pairs), "ab".repeat(pairs)).into_bytes();
    Checker::run(&cases, |_| (28..36).chain(60..68).chain([500]).map(run).collect());
}
