//! Each row of the table: a pattern just inside its limit allocates nothing, and one past it no more
//! than is promised.

use std::hint::black_box;
use std::io;

use ofa::{Regex, bytes, ofa};

use crate::counting::{allocations, usage};

/// A set with 4 times the patterns for each `x`, and then those after the semicolon.
macro_rules! many {
    ([$($pattern:tt)*]; $($last:tt)*) => { ofa::set![$($pattern,)* $($last)*] };
    ([$($pattern:tt)*] x $($rest:tt)*) => {
        many!([$($pattern)* $($pattern)* $($pattern)* $($pattern)*] $($rest)*)
    };
}

/// The searches that give one result and no groups, on a text that matches.
macro_rules! single_searches {
    ($regex:expr, $text:expr) => {
        [
            usage(|| assert!($regex.is_match($text))),
            usage(|| $regex.is_full_match($text)),
            usage(|| $regex.shortest_match($text).unwrap()),
            usage(|| $regex.end_positions($text).next().unwrap()),
            usage(|| $regex.find($text).unwrap()),
        ]
    };
}

fn most_allocations(regex: &Regex, text: &str) -> usize {
    single_searches!(regex, text).map(|usage| usage.allocations).into_iter().max().unwrap()
}

#[test]
fn captures_allocate_once_for_each_match_with_over_24_groups() {
    let text = "abc".repeat(25);
    let inside = ofa!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)");
    assert_eq!(inside.captures_len(), 1 + 24);
    assert_eq!(
        allocations(|| assert_eq!(inside.captures_iter(&text).map(black_box).count(), 3)),
        0
    );
    assert_eq!(allocations(|| inside.capture_locations()), 0);

    let past = ofa!("(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)(.)");
    assert!(allocations(|| past.captures(&text).unwrap()) <= 1);
    assert!(allocations(|| past.capture_locations()) <= 1);
    assert_eq!(allocations(|| assert!(past.captures("abc").is_none())), 0);
    assert!(
        allocations(|| assert_eq!(past.captures_iter(&text).map(black_box).count(), 3)) <= 3 + 1
    );
    assert_eq!(most_allocations(past, &text), 0);
}

#[test]
fn matches_allocates_once_on_a_set_of_over_256() {
    let inside = many!(["a"] x x x x;);
    assert_eq!(allocations(|| assert_eq!(inside.matches("ab").iter().count(), 256)), 0);

    let past = many!(["a"] x x x x; "b");
    assert!(allocations(|| assert_eq!(past.matches("ab").iter().count(), 257)) <= 1);
    assert_eq!(allocations(|| assert!(past.is_match("ab"))), 0);
    assert_eq!(allocations(|| assert_eq!(past.end_positions("ab").count(), 257)), 0);
}

#[test]
fn no_pattern_of_300_states_allocates_for_its_nfa() {
    let text = "é".repeat(300);
    assert_eq!(most_allocations(ofa!(r"(?=\w\w)\w{296}"), &text), 0);
    assert_eq!(most_allocations(ofa!(r"(?:\b|-)*\w{294}", budget = 1), &text), 0);

    let (mixed, text) = (bytes::ofa!(r"\b(?-u:\xFF)\w{298}"), [b"a\xFF", text.as_bytes()].concat());
    let searches = [
        allocations(|| mixed.is_match(&text)),
        allocations(|| mixed.end_positions(&text).count()),
        allocations(|| mixed.find(&text)),
    ];
    assert_eq!(searches, [0; 3]);
}

#[test]
fn an_ordinary_pattern_of_1024_states_does_not_allocate_without_a_dfa() {
    assert_eq!(most_allocations(ofa!(r"\w{1023}", budget = 1), &"é".repeat(1023)), 0);
}

#[test]
fn a_large_nfa_allocates_once_when_it_starts() {
    let regexes: [&Regex; 3] = [
        ofa!("[a-z]{1100}", budget = 1),
        ofa!("(?=[a-z]{2})[a-z]{700}"),
        ofa!(r"(?:\b|-)*[a-z]{700}", budget = 1),
    ];
    for regex in regexes {
        assert!(most_allocations(regex, &"a".repeat(1100)) <= 1, "{regex}");
    }
}

/// The other causes that the manual lists under "The general NFA".
#[test]
fn each_kind_of_general_nfa_allocates_at_most_once() {
    macro_rules! not_before {
        ($($letter:tt)*) => { ofa!(concat!($("(?!", stringify!($letter), ")",)* "[a-z0-9]{700}"), budget = 1) };
    }
    let digits = "0".repeat(1100);
    let cases: [(&Regex, &str); 3] = [
        (ofa!("(?:[a-z0-9]?){400}[0-9]{300}", budget = 1), &digits),
        (not_before!(a b c d e f g h i j k l m n o p q r s t u v w x y z A B C D E F G), &digits),
        (
            ofa!(concat!(r"\b(?:", include_str!("../patterns/ideographs.re"), "|[0-9]{700})")),
            &digits,
        ),
    ];
    for (regex, text) in cases {
        assert_eq!(most_allocations(regex, text), 1, "{regex}");
    }
    let inside_chars = bytes::ofa!(r"\s{0,700}(?!\S)");
    let counts = single_searches!(inside_chars, "é  é".as_bytes()).map(|usage| usage.allocations);
    assert_eq!(counts.into_iter().max(), Some(1));
}

#[test]
fn an_nfa_for_both_characters_and_raw_bytes_allocates_once_when_it_starts() {
    let regex = bytes::ofa!(r"(?-u:\xFF)[a-z]{700}\b");
    let text = [&b"\xFF"[..], &[b'a'; 700]].concat();
    for usage in single_searches!(regex, &text) {
        assert!(usage.allocations <= 1);
    }

    // That memory is the pattern's, and does not grow with the input.
    let regex = bytes::ofa!(r"\b(?-u:\xFF)[a-z]{700}", cache = 0);
    let peak = |copies| {
        let text = [b"a", &text.repeat(copies)[..]].concat();
        usage(|| regex.end_positions(&text).count()).peak
    };
    assert!(peak(20) <= peak(2));
}

#[test]
fn end_positions_allocate_once_more_on_an_nfa_of_over_4000_states() {
    let text = "a".repeat(4200);
    assert!(most_allocations(ofa!("^[a-z]{3999}", budget = 1), &text) <= 1);
    assert!(most_allocations(ofa!("^[a-z]{4200}", budget = 1), &text) <= 2);
}

#[test]
fn the_span_of_a_long_match_takes_the_square_root_of_its_length() {
    // The first branch has so many ways to fail that only an NFA gets through it.
    let span = |regex: &Regex, len: usize| {
        let text = "<".to_owned() + &"a".repeat(len - 2) + ">";
        usage(|| assert_eq!(regex.find(&text).unwrap().len(), len))
    };
    let largest = ofa!("<(?:a|aa)*b{900}|<a*>", budget = 1);
    let smallest = ofa!("<(?:a|aa)*b|<a*>", budget = 1);
    assert_eq!(span(largest, 3000).allocations, 0);
    assert_eq!(span(smallest, 1_000_000).allocations, 0);

    let (short, long) = (span(largest, 5000), span(largest, 80_000));
    assert!(short.allocations <= 1 && long.allocations <= 1);
    assert!(long.peak <= 300 * 80_000usize.isqrt());
    assert!(span(smallest, 1_100_000).allocations <= 1);
}

#[test]
fn a_look_ahead_without_a_bound_takes_a_bit_for_each_byte() {
    let text = "a".repeat(40_000) + "!";
    let unbounded = ofa!("a(?=.*!)");
    let searches = [
        usage(|| assert_eq!(unbounded.find_iter(&text).count(), 40_000)),
        usage(|| assert_eq!(unbounded.end_positions(&text).count(), 40_000)),
    ];
    for usage in searches {
        assert!(usage.allocations <= 2 && usage.peak <= text.len() / 8 + 256, "{usage:?}");
    }
    assert_eq!(most_allocations(ofa!("a(?=.{0,9}!)"), &text[39_000..]), 0);
}

#[test]
fn a_large_look_around_shares_the_working_memory() {
    assert!(most_allocations(ofa!("^b(?=b{1100})"), &"b".repeat(1101)) <= 1);
}

#[test]
fn read_to_end_allocates_one_buffer() {
    let (text, mut ends) = (b"ab".repeat(100_000), 0);
    let usage = usage(|| bytes::ofa!("ab").stream().read_to_end(&text[..], |_| ends += 1).unwrap());
    assert!(usage.allocations <= 1 && usage.peak <= 64 << 10, "{usage:?}");
    assert_eq!(ends, 100_000);
}

#[test]
fn an_iterator_that_reads_far_past_its_matches_takes_short_lists() {
    let peak = |len: usize| {
        let text = "A".repeat(len);
        usage(|| assert_eq!(ofa!(".*[^A-Z]|[A-Z]").find_iter(&text).count(), len)).peak
    };
    assert!(peak(200_000) <= 1024, "{}", peak(200_000));
}

#[test]
fn a_stream_of_matches_takes_the_same_memory_for_ten_times_the_input() {
    let line = b"a line with id=1234, and some more text after that\n";
    let peak = |lines: usize| {
        let text = line.repeat(lines);
        let replace = || bytes::regex!(r"id=(\d+)").replace_stream(&text[..], io::sink(), b"$1");
        usage(|| assert_eq!(replace().unwrap(), lines as u64)).peak
    };
    assert_eq!(peak(100_000), peak(10_000));
    assert!(peak(10_000) <= 8 * (64 << 10), "{}", peak(10_000));
}

#[test]
fn an_iterator_keeps_one_copy_of_the_marks_of_a_bounded_look_around() {
    let peak = |pairs: usize| {
        let text = "ab".repeat(pairs);
        usage(|| assert_eq!(ofa!("(?<=a.{200})b").find_iter(&text).count(), pairs - 100)).peak
    };
    assert!(peak(20_000) <= peak(2000) && peak(2000) <= 4096, "{}", peak(2000));
}
