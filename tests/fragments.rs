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
    assert!(regex!("^%{WORD}$").is_match("%{WORD}"));
    assert!(regex!(r"^%{2}[%{A}]%\{A}$", fragments = "A b").is_match("%%A%{A}"));
}

#[test]
fn a_fragment_is_in_rubys_dialect() {
    assert_eq!(regex!("%{H}", fragments = r"H \h[\h_]\H").find("x g0_z").unwrap().as_str(), "0_z");
    assert!(regex!("%{M}", fragments = "M (?m)a.b").is_match("a\nb"));
    assert!(!regex!("(?m)%{M}", fragments = "M a.b").is_match("a\nb"));
    assert!(!regex!("%{P}", fragments = "P a++a").is_match("aaa"));
}

#[test]
fn a_plus_is_possessive_only_in_a_pattern_that_regex_refuses() {
    #[derive(Debug, PartialEq, Parse)]
    enum Run {
        #[ofa("a++a(?!b)")]
        Possessive,
        #[ofa("a++a")]
        Repeated,
    }
    assert!(regex!("a++a").is_match("aaa") && regex!("a++a", fragments = "B b").is_match("aaa"));
    assert!(
        set!["a++a", "a++a(?#)", "(?>a+)a", "a*+a", r"a*+a\Z"].matches("aaa").iter().eq([0, 3])
    );

    assert_eq!(Run::parse("aaa"), Ok(Run::Repeated));
}

#[test]
fn a_name_may_have_several_groups() {
    let size = ofa!(r"(?<n>\d+)px|(?<unit>em) (?<n>\d+)");
    let (certain, optional): (&str, Option<&str>) =
        size.groups("em 12").map(|it| (it.n, it.unit)).unwrap();
    assert_eq!((certain, optional), ("12", Some("em")));
    assert_eq!(size.replace_all("3px em 4", "<$n>"), "<3> <4>");
    assert_eq!(ofa!("(?<n>a)?(?<n>b)(?<n>c)").groups("bc").unwrap().n, "b");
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
    assert_eq!(ofa!(r"(?J)(?'n'[\b])[^[(]\e").groups("\x08[\x1B\x08a\x1B").unwrap().n, "\x08");
    assert!(regex!("(?m)%{L}", fragments = r"L ^\<[\w-.]+\>$").is_match("x\n<a-.>\n"));
}

#[test]
fn a_field_may_have_any_sign_and_each_class_is_read_alone() {
    assert!(regex!("%{A:[x][y]?}%{A:a/b:date(yyyy)}", fragments = "A a").capture_names().eq([
        None,
        Some("x.y"),
        Some("a/b")
    ]));
    assert!(regex!("[^[(][a-z&&[^b]]").is_match("xa") && regex!("(?<=(?=a)*)a").is_match("a"));
}
