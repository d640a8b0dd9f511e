//! `fragments`, and the syntax that is taken from PCRE2, in each of the macros.

use ofa::{Parse, ofa, regex, set};

macro_rules! grok {
    ($pattern:literal) => {
        ofa!(
            $pattern,
            fragments =
                concat!(include_str!("patterns/first.grok"), include_str!("patterns/second.grok"))
        )
    };
}

#[test]
fn files_join_and_a_later_definition_replaces_an_earlier_one() {
    let pair = grok!("%{PAIR}");
    assert!(pair.capture_names().eq([None, Some("key"), Some("the.value")]));
    let found = pair.groups("a=b c=-12").unwrap();
    assert_eq!((found.key, found.the_value), ("c", "-12"));
    assert_eq!(pair.as_str(), "%{PAIR}");
}

#[test]
fn a_fragment_is_one_unit_and_its_flags_end_with_it() {
    let twice = regex!("^%{AB}{2}c$", fragments = "AB (?i)a|b");
    assert!(twice.is_match("Abc") && !twice.is_match("abC") && !twice.is_match("ac"));
    assert!(regex!("(?ix) %{AB} c", fragments = "AB a b#").is_match("A B#C"));
}

#[test]
fn brackets_capture_in_the_pattern_and_names_do_anywhere() {
    let found = regex!("(a)%{B}(d)", fragments = "B (b)(?<c>c)").captures("abcd").unwrap();
    assert!(found.iter().flatten().map(|it| it.as_str()).eq(["abcd", "a", "c", "d"]));
}

#[test]
fn a_percent_sign_is_otherwise_a_character() {
    assert!(regex!(r"^%{2}[%\{A}]%\{A}$", fragments = "A b").is_match("%%A%{A}"));
}

#[test]
fn a_fragment_means_what_it_would_in_the_pattern() {
    assert!(regex!("%{W}", fragments = r"W ^\b{start}\w\b{end}$").is_match("é"));
    assert!(!regex!("%{M}", fragments = "M a.b|^b").is_match("a\nb"));
    assert!(regex!(r"(?m)\b{start}%{L}[[:alpha:]]", fragments = "L ^a").is_match("x\nab"));
    assert!(regex!("%{C}", fragments = r"C (?<![^\n])#.*(?![^\n])").is_match("a\n# b\nc"));
    assert!(regex!("^%{S}%{T}$", fragments = "S a\\ \nT b\\x20\nUNUSED c ").is_match("a b "));
}

#[test]
fn a_plus_after_a_repeat_is_possessive_or_makes_no_difference() {
    assert!(!regex!("%{P}", fragments = "P a++a").is_match("aaa"));
    assert!(set!["(?:a+)+a", "a++a(?#)", "(?>a+)a", r"a*+a\Z"].matches("aaa").iter().eq([0]));

    assert_eq!(regex!(r"\d++,").find("x 12,").unwrap().as_str(), "12,");
    assert_eq!(&regex!(r"(\w++)\b").captures("ab c").unwrap()[1], "ab");
    assert_eq!(regex!(r#""(?:[^"\\]++|\\.)*+""#).find(r#"x "a\"b" y"#).unwrap().range(), 2..8);
    assert!(regex!(r"\s*+\S.{0,300}x").is_match(" a x"));
}

#[test]
fn groups_that_exclude_one_another_may_share_a_name() {
    let size = ofa!(r"(?<n>\d+)px|(?<unit>em) (?<n>\d+)");
    let (certain, optional): (&str, Option<&str>) =
        size.groups("em 12").map(|it| (it.n, it.unit)).unwrap();
    assert_eq!((certain, optional), ("12", Some("em")));
    assert_eq!(size.replace_all("3px em 4", "<$n>"), "<3> <4>");
}

#[test]
fn sets_and_bytes_take_fragments() {
    let rules =
        set![lines = "%{INT:n}s\n%{WORD}!", fragments = include_str!("patterns/first.grok")];
    assert_eq!(
        rules.first("in 12s").map(|(rule, groups)| (rule, groups.name("n").unwrap().as_str())),
        Some((0, "12"))
    );
    assert!(ofa::bytes::ofa!("%{B}", fragments = r"B (?-u)\xFF++").is_match(b"\xFF"));
}

#[test]
fn a_variant_adds_its_fragments_to_the_enums() {
    #[derive(Debug, PartialEq, Parse)]
    #[ofa(fragments = include_str!("patterns/first.grok"))]
    enum Setting<'h> {
        #[ofa("%{PAIR}", fragments = "VALUE %{INT}")]
        Number { key: &'h str, the_value: i32 },
        #[ofa("%{PAIR}|!%{WORD:key}")]
        Word { key: &'h str, the_value: Option<&'h str> },
    }
    assert_eq!(Setting::parse("a=-1"), Ok(Setting::Number { key: "a", the_value: -1 }));
    assert_eq!(Setting::parse("a=b"), Ok(Setting::Word { key: "a", the_value: Some("b") }));
    assert_eq!(Setting::parse("!c"), Ok(Setting::Word { key: "c", the_value: None }));
}

#[test]
fn the_smaller_pieces_of_pcre2s_syntax() {
    assert_eq!(ofa!(r"(?J)(?'n'[\b])[^\[(]\e").groups("\x08[\x1B\x08a\x1B").unwrap().n, "\x08");
    assert!(regex!(r"^a{,2}[\<]\R\Z").is_match("a<\r\n\n") && regex!("(?<=(?=a)*)a").is_match("a"));
}

#[test]
fn a_field_may_have_any_sign() {
    assert!(regex!("%{A:[x][y]?}%{A:a/b:date(yyyy)}", fragments = "A a").capture_names().eq([
        None,
        Some("x.y"),
        Some("a/b")
    ]));
}
