//! `groups` and `groups_iter`: a struct with a field for each named group.

use ofa::ofa;

#[test]
fn a_group_that_always_takes_part_is_a_plain_field() {
    let date = ofa!(r"(?<year>\d{4})(?:-(?<month>\d{2}))?");
    let fields = |text| date.groups(text).map(|date| (date.year, date.month));
    assert_eq!(fields("in 1790-04"), Some(("1790", Some("04"))));
    assert_eq!(fields("in 1790"), Some(("1790", None)));
    assert_eq!(fields("never"), None);
}

#[test]
fn a_group_is_optional_exactly_where_a_match_can_avoid_it() {
    let regex = ofa!("(?<plus>a)+(?<star>b)*(?:(?<left>c)|(?<right>d))(?<empty>e*)(?<twice>.){2}");
    let found = regex.groups("aadxy").unwrap();
    assert_eq!([found.plus, found.empty, found.twice], ["a", "", "y"]);
    assert_eq!([found.star, found.left, found.right], [None, None, Some("d")]);

    let nested = ofa!("(?<outer>(?<inner>a)b)?(c(?<deep>d))").groups("cd").unwrap();
    assert_eq!((nested.outer, nested.inner, nested.deep), (None, None, "d"));
}

#[test]
fn fields_of_a_byte_regex_are_byte_slices() {
    let regex = ofa::bytes::ofa!(r"(?-u)(?<tag>\xFF+)(?<rest>\w+)?");
    let found = regex.groups(b"a\xFF\xFF").unwrap();
    let fields: (&[u8], Option<&[u8]>) = (found.tag, found.rest);
    assert_eq!(fields, (&b"\xFF\xFF"[..], None));
}

#[test]
fn groups_iter_visits_the_matches_of_captures_iter() {
    let pairs = ofa!(r"(?<key>\w+)=(?<value>\w*)").groups_iter("a=1 b= é=3");
    let pairs = pairs.map(|pair| (pair.key, pair.value));
    assert_eq!(pairs.collect::<Vec<_>>(), [("a", "1"), ("b", ""), ("é", "3")]);

    let runs = ofa!("(?<run>a*)").groups_iter("aéa").map(|found| found.run);
    assert_eq!(runs.collect::<Vec<_>>(), ["a", "a"]);
}

#[test]
fn fields_borrow_from_the_haystack_alone() {
    fn first_word(text: &str) -> Option<&str> {
        Some(ofa!(r"(?<word>\w+)").groups(text)?.word)
    }
    assert_eq!(first_word(&String::from(" poor richard")), Some("poor"));
}

#[test]
fn a_pattern_on_the_nfa_has_the_same_fields() {
    let found = ofa!("(?<head>a+?)(?<tail>a*b)?$", budget = 1).groups("aab").unwrap();
    assert_eq!((found.head, found.tail), ("a", Some("ab")));
}

#[test]
fn a_pattern_without_names_has_groups_too() {
    assert!(ofa!("(a)b").groups("ab").is_some());
    assert_eq!(ofa!("a").groups_iter("aba").count(), 2);
}

#[test]
fn a_keyword_is_a_raw_identifier() {
    let found = ofa!("(?<type>a)(?<fn>b)(?<async>c)(?<gen>d)(?<true>e)").groups("abcde").unwrap();
    let fields = [found.r#type, found.r#fn, found.r#async, found.r#gen, found.r#true];
    assert_eq!(fields, ["a", "b", "c", "d", "e"]);
}

#[test]
fn a_keyword_that_cannot_be_raw_gets_an_underscore() {
    let found = ofa!("(?<self>a)(?<Self>b)(?<super>c)(?<crate>d)(?<_>e)").groups("abcde").unwrap();
    let fields = [found.self_, found.Self_, found.super_, found.crate_, found.__];
    assert_eq!(fields, ["a", "b", "c", "d", "e"]);
}

#[test]
fn a_character_that_no_identifier_has_becomes_an_underscore() {
    let found = ofa!("(?<a.b>1)(?<c[0]>2)(?<größe>3)(?<x²>4)").groups("1234").unwrap();
    assert_eq!([found.a_b, found.c_0_, found.größe, found.x_], ["1", "2", "3", "4"]);
}

#[test]
fn spellings_that_collide_get_more_underscores() {
    let found = ofa!("(?<a_b>1)(?<a.b>2)(?<a[b>3)").groups("123").unwrap();
    assert_eq!([found.a_b, found.a_b_, found.a_b__], ["1", "2", "3"]);
}

#[test]
fn names_that_rustc_normalizes_alike_get_underscores() {
    let found = ofa!("(?<\u{3A9}>1)(?<\u{2126}>2)(?<\u{212A}>3)(?<K>4)").groups("1234").unwrap();
    assert_eq!([found.Ω, found.Ω_, found.K, found.K_], ["1", "2", "3", "4"]);

    let found = ofa!("(?<\u{1100}\u{1161}.>1)(?<\u{AC00}_>2)").groups("12").unwrap();
    assert_eq!([found.가__, found.가_], ["1", "2"]);

    let found = ofa!("(?<\u{F900}>1)(?<\u{8C48}>2)").groups("12").unwrap();
    assert_eq!([found.豈, found.豈_], ["1", "2"]);
}

#[test]
fn a_derive_finds_a_group_by_its_normalized_name() {
    #[derive(ofa::Parse)]
    #[ofa("(?<\u{1100}\u{1161}>[a-z]+)=(?<\u{AC00}>[0-9]+)")]
    struct Pair {
        가: String,
        가_: u8,
    }
    let pair: Pair = "a=1".parse().unwrap();
    assert_eq!((pair.가.as_str(), pair.가_), ("a", 1));
}

/// `unicode-ident` takes U+0558 for a letter, and a rustc with an older Unicode does not.
#[test]
fn a_derive_takes_a_group_name_that_rustc_does_not_know() {
    #[derive(ofa::Parse)]
    #[ofa("(?<\u{558}>[a-z]+)=%{DIGITS:value}", grok = "DIGITS [0-9]+")]
    struct Setting {
        value: u8,
    }
    assert_eq!("a=1".parse::<Setting>().unwrap().value, 1);
}

#[test]
fn generic_code_names_the_fields_through_the_trait() {
    fn fields<'h, P: ofa::Groups<str>>(regex: &ofa::Regex<P>, text: &'h str) -> P::Fields<'h> {
        ofa::Regex::groups(regex, text).unwrap()
    }
    assert_eq!(fields(ofa!("(?<run>a+)"), "baa").run, "aa");
}

#[test]
fn a_grok_name_that_is_empty_or_unknown_to_rustc_gets_a_field() {
    let regex = ofa!("%{A:[]}(?<\u{558}>b)(?<last>c)", grok = "A a");
    let found = regex.groups("abc").unwrap();
    assert_eq!((found.__, found.last), ("a", "c"));
}
