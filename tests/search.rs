//! The search methods, called directly on the macro's own type.

use std::iter::FusedIterator;
use std::ops::Range;

use ofa::{Regex, ofa};

#[test]
fn end_positions_include_overlapping_and_empty_matches() {
    assert_eq!(ofa!("aba").end_positions("ababa aba").collect::<Vec<_>>(), [3, 5, 9]);
    assert_eq!(ofa!("a+").end_positions("baaa").collect::<Vec<_>>(), [2, 3, 4]);
    assert_eq!(ofa!("x*").end_positions("ab").collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!(ofa!("").end_positions("").collect::<Vec<_>>(), [0]);
    assert_eq!(ofa!("a").end_positions("").next(), None);
}

#[test]
fn end_positions_in_text_are_character_boundaries() {
    assert_eq!(ofa!("").end_positions("é☃").collect::<Vec<_>>(), [0, 2, 5]);
    assert_eq!(ofa::bytes::ofa!("").end_positions("é".as_bytes()).collect::<Vec<_>>(), [0, 1, 2]);
}

#[test]
fn end_positions_can_be_consumed_in_any_way() {
    let text = "ab ".repeat(100);
    let ends = || ofa!("ab").end_positions(&text);
    assert_eq!(ends().count(), 100);
    assert_eq!(ends().last(), Some(299));
    assert_eq!(ends().nth(50), Some(152));
    assert_eq!(ends().skip(98).sum::<usize>(), 296 + 299);

    let mut visited = Vec::new();
    ends().for_each(|end| visited.push(end));
    assert_eq!(visited, (2..300).step_by(3).collect::<Vec<_>>());
}

#[test]
fn a_full_match_is_any_match_that_spans_the_input() {
    let regex = ofa!("a|ab");
    assert_eq!(regex.find("ab").unwrap().as_str(), "a");
    assert!(regex.is_full_match("ab"));
    assert!(!regex.is_full_match("abb"));
    assert!(!regex.is_full_match("aab"));
    assert!(ofa!("a*?").is_full_match("aaa"));
    assert!(!ofa!("(?m)^a$").is_full_match("a\n"));
}

#[test]
fn the_shortest_match_is_the_first_end_position() {
    assert_eq!(ofa!("a+").shortest_match("baaa"), Some(2));
    assert_eq!(ofa!("abcd|c").shortest_match("abcd"), Some(3));
    assert_eq!(ofa!("ab").shortest_match_at("abab", 1), Some(4));
    assert_eq!(ofa!("ab").shortest_match_at("abab", 3), None);
}

#[test]
fn a_search_at_an_offset_sees_what_lies_before_it() {
    let regex = ofa!(r"\bchew\b");
    assert!(regex.is_match(&"eschew"[2..]));
    assert!(!regex.is_match_at("eschew", 2));
    assert_eq!(regex.find_at("eschew chew", 2).unwrap().range(), 7..11);
    assert!(regex.captures_at("eschew", 2).is_none());
}

#[test]
fn an_offset_past_the_end_has_the_outcome_that_it_has_in_regex() {
    let ours = |start| ofa!("").find_at("ab", start).map(|found| found.range());
    let theirs = |start| regex::regex!("").find_at("ab", start).map(|found| found.range());
    for start in [2, 3, 4, 100] {
        let outcomes = [ours, theirs].map(|find| std::panic::catch_unwind(|| find(start)).ok());
        assert_eq!(outcomes[0], outcomes[1], "at {start}");
    }
}

#[test]
fn a_match_describes_itself() {
    let found = ofa!(r"\p{Greek}+").find("to αβγ!").unwrap();
    assert_eq!((found.start(), found.end(), found.len()), (3, 9, 6));
    assert!(!found.is_empty());
    assert_eq!(<&str>::from(found), "αβγ");
    assert_eq!(Range::from(found), 3..9);
    assert_eq!(Some(found), ofa!("α.γ").find("to αβγ!"));
    assert!(ofa!("x*").find("a").unwrap().is_empty());
}

#[test]
fn a_match_of_bytes_may_be_invalid_utf8() {
    let found = ofa::bytes::ofa!(r"(?-u)\xFF+").find(b"a\xFF\xFFb").unwrap();
    assert_eq!(found.as_bytes(), b"\xFF\xFF");
    assert_eq!(<&[u8]>::from(found), b"\xFF\xFF");
    assert!(!ofa::bytes::ofa!(".").is_match(b"\xFF"), "Unicode is on by default");
}

#[test]
fn an_empty_match_never_follows_straight_after_a_match() {
    let spans = ofa!("a*").find_iter("baaébaa").map(|found| found.range());
    assert_eq!(spans.collect::<Vec<_>>(), [0..0, 1..3, 5..5, 6..8]);
}

#[test]
fn splitting_keeps_empty_pieces() {
    let comma = ofa!(r",\s*");
    assert_eq!(comma.split(",a, b,,").collect::<Vec<_>>(), ["", "a", "b", "", ""]);
    assert_eq!(comma.split("").collect::<Vec<_>>(), [""]);
    assert_eq!(comma.splitn("a, b, c", 2).collect::<Vec<_>>(), ["a", "b, c"]);
    assert_eq!(comma.splitn("a, b", 9).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(comma.splitn("a, b", 0).next(), None);
    assert_eq!(ofa!("").split("aé").collect::<Vec<_>>(), ["", "a", "é", ""]);
}

#[test]
fn iterators_stay_finished() {
    fn stays_finished(mut items: impl FusedIterator) -> bool {
        while items.next().is_some() {}
        items.next().is_none() && items.next().is_none()
    }
    let regex = ofa!("a*");
    assert!(stays_finished(regex.end_positions("ab")));
    assert!(stays_finished(regex.find_iter("ab")));
    assert!(stays_finished(regex.captures_iter("ab")));
    assert!(stays_finished(regex.split("ab")));
    assert!(stays_finished(regex.splitn("ab", 2)));
    assert!(stays_finished(regex.capture_names()));
}

#[test]
fn a_regex_and_a_match_print_as_in_regex() {
    let (ours, theirs) = (ofa!(r#"é"\d"#), regex::regex!(r#"é"\d"#));
    assert_eq!(ours.as_str(), r#"é"\d"#);
    assert_eq!(format!("{ours} {ours:?}"), format!("{theirs} {theirs:?}"));
    assert_eq!(format!("{:?}", ours.find("-é\"1")), format!("{:?}", theirs.find("-é\"1")));

    let (ours, theirs) =
        (ofa::bytes::ofa!("(?-u).+"), regex::bytes::Regex::new("(?-u).+").unwrap());
    let input = b"a\xFF\t\xC3\xA9";
    assert_eq!(format!("{ours} {ours:?}"), format!("{theirs} {theirs:?}"));
    assert_eq!(format!("{:?}", ours.find(input)), format!("{:?}", theirs.find(input)));
}

#[test]
fn threads_share_a_regex() {
    static NUMBER: &Regex = ofa!(r"\d+");
    let found = std::thread::scope(|scope| {
        let threads = ["a 1", "22 b"].map(|text| scope.spawn(|| NUMBER.find(text)));
        threads.map(|thread| thread.join().unwrap().unwrap().as_str())
    });
    assert_eq!(found, ["1", "22"]);
}
