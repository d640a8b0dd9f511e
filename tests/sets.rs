//! `set!`, `RegexSet` and `SetMatches`.

use ofa::{RegexSet, set};
use ofa_test_support::generate::Inputs;
use ofa_test_support::{Checker, case};

static RULES: &RegexSet = set!["GET /admin", r"\bpassword=", r"\d{3}$",];

#[test]
fn a_set_lists_its_patterns() {
    assert_eq!((RULES.len(), RULES.is_empty()), (3, false));
    assert_eq!(RULES.patterns(), ["GET /admin", r"\bpassword=", r"\d{3}$"]);
    let theirs = regex::RegexSet::new(RULES.patterns()).unwrap();
    assert_eq!(format!("{RULES:?}"), format!("{theirs:?}"));
}

#[test]
fn matches_says_which_members_match() {
    let matches = RULES.matches("GET /admin 403");
    assert_eq!([0, 1, 2].map(|index| matches.matched(index)), [true, false, true]);
    assert_eq!((matches.matched_any(), matches.matched_all()), (true, false));
    assert_eq!(matches.len(), 3, "the length is the set's, as in regex");

    assert!(RULES.matches("GET /admin?password=123").matched_all());
    assert!(!RULES.matches("GET /").matched_any());
    assert!(!RULES.is_match("GET /"));
}

#[test]
fn matches_iterates_from_both_ends() {
    let matches = RULES.matches("GET /admin?password=123");
    assert_eq!((&matches).into_iter().collect::<Vec<_>>(), [0, 1, 2]);
    assert_eq!(matches.iter().rev().collect::<Vec<_>>(), [2, 1, 0]);

    let mut indices = matches.clone().into_iter();
    let taken = [indices.next_back(), indices.next(), indices.next_back(), indices.next()];
    assert_eq!(taken, [Some(2), Some(0), Some(1), None]);
}

#[test]
fn end_positions_ascend_by_end_and_then_by_index() {
    let ends = set![r"b\b", "ab", "a+", "b"].end_positions("aab");
    assert_eq!(ends.collect::<Vec<_>>(), [(1, 2), (2, 2), (3, 0), (3, 1), (3, 3)]);
}

#[test]
fn an_empty_set_matches_nothing() {
    let empty = set![];
    assert_eq!((empty.len(), empty.is_empty(), empty.is_match("")), (0, true, false));
    assert_eq!(empty.matches("a").iter().next(), None);
    Checker::run(&[case!(TextSet []), case!(BytesSet [])], Inputs::assorted);
}

#[test]
fn duplicates_are_separate_members() {
    let twice = set!["(?<name>a)", "b", "(?<name>a)"];
    assert_eq!(twice.matches("a").into_iter().collect::<Vec<_>>(), [0, 2]);
    assert_eq!(twice.end_positions("a").collect::<Vec<_>>(), [(1, 0), (1, 2)]);
}

#[test]
fn flags_stay_within_their_member() {
    assert_eq!(
        set!["(?i)a", "a", "(?x) A # comment", "A"].matches("A").into_iter().collect::<Vec<_>>(),
        [0, 2, 3]
    );
}

#[test]
fn members_agree_with_the_oracle_however_they_are_split_among_machines() {
    let cases = [
        case!(BytesSet ["a.*b.*c", "b.*c.*a", r"c\b", "^a", "", r"(?-u)\xFF$"]),
        case!(BytesSet ["a.*b.*c", "b.*c.*a", r"c\b", "^a", "", r"(?-u)\xFF$"], budget = 20),
        case!(BytesSet ["a.*b.*c", "b.*c.*a", r"c\b", "^a", "", r"(?-u)\xFF$"], budget = 1),
        case!(TextSet ["[ab]*a[ab]{20}", "bab", r"\w\d"], lookahead = 3, simd = false),
    ];
    Checker::run(&cases, Inputs::assorted);
}

#[test]
fn each_match_has_its_own_members_groups() {
    let rules = set![r"(?<key>\w+)=(\d+)", r"(\d)(?<key>\d)"];
    let (rule, groups) = rules.first("12 a=34").unwrap();
    assert_eq!((rule, &groups["key"], &groups[2], groups.len()), (0, "a", "34", 3));
    let keys = |(rule, groups): (usize, ofa::Captures<'static>)| {
        (rule, groups.name("key").unwrap().as_str())
    };
    assert!(rules.captures_iter("12 a=34").map(keys).eq([(1, "2"), (0, "a")]));
    assert!(rules.all_captures("12 a=34").map(keys).eq([(1, "2"), (0, "a"), (1, "4")]));
}

#[test]
fn a_member_may_have_any_number_of_groups_and_for_text_any_look_around() {
    let cases = [
        case!(TextSet [r"(?<=id=)\d+", "x(?=.*!)", "(?<!ab)c", "()()()()()()()()()()()()()()()()()()()()()()()()()(a)"]),
        case!(BytesSet ["(a)(b)?()()()()(c)(d)?", r"(?<!a)b"]),
    ];
    Checker::run(&cases, Inputs::assorted);
}

#[test]
fn lines_gives_a_member_for_each_line_that_is_not_blank() {
    let sets = [
        set![lines = "a\n b\nc# \n"],
        set![lines = "\u{FEFF}a\r\n\r\n b\r\n \t\r\nc# "],
        set![lines = "\na\r b\r\rc# \r"],
        set![lines = concat!("\u{FEFF}a\n", "\u{FEFF} b\n"), "c# ", simd = false],
        set!["a", lines = " b", lines = "", lines = "c# "],
    ];
    for set in sets {
        assert_eq!(set.patterns(), ["a", " b", "c# "]);
    }
    let rules = ofa::bytes::set![lines = include_str!("patterns/rules.txt")];
    assert_eq!(
        rules.first(b"x Firefox/128").map(|(rule, groups)| (rule, groups[1].len())),
        Some((1, 3))
    );
}

#[test]
fn lines_has_comments() {
    assert_eq!(set![lines = "# Tools\na\n#\n#\tb\n\\#1\n #2"].patterns(), ["a", r"\#1", " #2"]);
}

#[test]
fn joined_files_give_their_own_rules_whether_or_not_they_end_a_line() {
    let rules = set![
        lines = concat!(
            include_str!("patterns/rules_without_line_end.txt"),
            include_str!("patterns/saved_on_windows.re"),
            include_str!("patterns/month.re"),
            include_str!("patterns/rules.txt"),
        )
    ];
    let month = include_str!("patterns/month.re");
    assert_eq!(
        rules.patterns(),
        [r"curl/(\d+)", "[0-9]{4}-[0-9]{2}", month, r"Chrome/(\d+)", r"Firefox/(\d+)"]
    );
}
