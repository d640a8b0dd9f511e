//! `explain`, `expand`, and the options that all commands share.

use serde_json::{Value, json};

use crate::{PAPER, assert_has, explained, ofa};

fn engines(explanation: &Value, method: &str) -> Value {
    let searches = explanation["searches"].as_array().unwrap();
    let search = searches.iter().find(|search| search["method"] == method).unwrap();
    search["steps"].as_array().unwrap().iter().map(|step| step["engine"].clone()).collect()
}

#[test]
fn the_papers_example_has_the_papers_numbers() {
    let text = ofa(&["explain", PAPER, "--lookahead=12", "--no-simd"], b"").output();
    assert_has(&text, "3 of bytes:  [^ab]  a  b");
    assert_has(&text, "4 after minimization");
    assert_has(&text, "lookahead q1:3 q2:2 q3:1");
    assert!(text.starts_with("Compiled: every search"), "{text}");
    assert_has(&text, "`find` runs: ");
}

#[test]
fn options_reach_the_compiler() {
    assert_eq!(engines(&explained(&["needle"]), "end_positions")[0], "prefilter");
    for flag in ["--no-simd", "--simd=false"] {
        let scalar = engines(&explained(&["needle", flag]), "end_positions");
        assert_eq!(scalar, json!(["cursors", "ends OFA"]));
    }
    let papers = explained(&["needle", "--no-simd", "--lookahead=12"]);
    assert_eq!(engines(&papers, "end_positions"), json!(["ends OFA"]));
    let shallow = explained(&["needle", "--lookahead", "2"]);
    assert_eq!(shallow["machines"][0]["lookaheads"]["q1"], 2);
    assert_eq!(explained(&["a.{40}b", "--cache=12_000"])["cache_bytes"], 12_000);
    assert_eq!(explained(&["--bytes", r"(?-u)\xFF"])["haystack"], "bytes");
    assert_eq!(explained(&[r"\w+"])["classes"], json!([r"\W", r"\w"]));
}

#[test]
fn bad_options_say_what_is_allowed() {
    assert_has(&ofa(&["explain", "a", "--lookahead=65"], b"").message(), "from 1 to 64");
    assert_has(&ofa(&["explain", "a", "--budget=many"], b"").message(), "from 1 to 1000000");
    assert_has(&ofa(&["explain", "a", "--cache=70000000"], b"").message(), "from 0 to 67108864");
}

#[test]
fn anchored_patterns_do_not_scan() {
    assert_eq!(engines(&explained(&["^a+b"]), "is_match"), json!(["direct code"]));
    assert_eq!(engines(&explained(&["a+b$"]), "find"), json!(["direct code", "reverse DFA"]));
}

#[test]
fn the_budget_that_is_advised_avoids_the_nfa() {
    let pattern = "a[ab]{6}c+";
    let text = ofa(&["explain", pattern, "--budget=10"], b"").output();
    assert_has(&text, "the lazy DFA serves end_positions");
    assert_has(&text, "over the budget of 10 states");
    let budget = explained(&[pattern, "--budget=10"])["fallback"]["sufficient_budget"].to_string();
    assert_has(&text, &format!("set `budget = {budget}`"));
    assert_eq!(explained(&[pattern, "--budget", &budget])["fallback"], Value::Null);
}

#[test]
fn no_budget_is_advised_where_none_would_do() {
    assert_has(&ofa(&["explain", "a.{40}b+"], b"").output(), "A larger `budget` is not enough");
    assert_has(&ofa(&["explain", "--bytes", r"\b(?-u:\xFF)"], b"").output(), r"write `(?-u:\b)`");
}

#[test]
fn each_piece_of_advice_works() {
    let words = |class: &dyn Fn(u32) -> String| {
        format!(r"\b(?:{})", (0..300).map(class).collect::<Vec<_>>().join("|"))
    };
    let ideograph = |index: u32| char::from_u32(0x4E00 + 7 * index).unwrap().to_string().repeat(2);
    let cases = [
        ("a.{40}b+".to_owned(), "lower the counted repeats", "a.{4}b+".to_owned()),
        ("a.{40}b+".into(), "anchor the pattern", "^a.{40}b+".into()),
        (r"\b(?-u:\xFF)".into(), r"write `(?-u:\b)`", r"(?-u:\b)(?-u:\xFF)".into()),
        (r"\s*(?!\S)".into(), r"`(?-u:\S)` for `\S`", r"\s*(?!(?-u:\S))".into()),
        (r"(?<=id=)\d+".into(), "match that text too", r"id=(\d+)".into()),
        (words(&ideograph), "use fewer distinct", words(&|index| ideograph(index % 9))),
    ];
    for (before, advice, after) in cases {
        assert_has(&ofa(&["explain", "--bytes", &before], b"").output(), advice);
        assert_eq!(explained(&["--bytes", &after])["fallback"], Value::Null, "{after}");
    }
}

#[test]
fn each_look_around_is_explained() {
    let evaluation =
        |pattern: &str| explained(&[pattern])["look_arounds"][0]["evaluation"].to_string();
    assert_has(&evaluation(r"\s+(?!\S)"), "is part of the automata");
    assert_has(&evaluation("a(?=bc)"), "direct code matches its body");
    assert_has(&evaluation("a(?=bc)"), "reads at most 2 bytes ahead");
    assert_has(&evaluation("(?<!ab|c)d"), "the lazy DFA reads at most 2 bytes back");
    assert_has(&evaluation("a(?!.*b)"), "a bit a byte");
    assert_eq!(explained(&["é(?=b)(?<!c)"])["look_arounds"][1]["offset"], 7);
    assert_has(&ofa(&["explain", "a(?=bc)"], b"").output(), "(?=");
}

#[test]
fn only_a_look_around_of_one_character_has_pictures() {
    for name in ["graph", "trace"] {
        ofa(&[name, "a(?!b)"], b"ac").output();
        assert_has(&ofa(&[name, "a(?!bc)"], b"ac").message(), "a look-around tests more than");
    }
}

#[test]
fn a_larger_pattern_costs_more_to_build() {
    let [small, large] =
        ["ab", r"(\w+)@(gmail|yahoo|outlook)\.(com|org)"].map(|pattern| explained(&[pattern]));
    for key in ["tokens", "table_bytes", "debug_ms", "release_ms", "binary_bytes"] {
        let [small, large] = [&small, &large].map(|it| it["build_cost"][key].as_f64().unwrap());
        assert!(0.0 < small && small < large, "{key}: {small} and {large}");
    }
    assert_has(&ofa(&["explain", "ab"], b"").output(), "ms of a release build");
}

#[test]
fn a_pattern_may_start_with_a_hyphen() {
    assert_eq!(explained(&[r"-?\d+"])["pattern"], r"-?\d+");
    assert_eq!(explained(&["--[a-z]+", "--bytes"])["pattern"], "--[a-z]+");
    assert_eq!(explained(&["--", "--bytes"])["pattern"], "--bytes");
}

#[test]
fn a_bad_pattern_gets_the_macros_message() {
    let settings = ofa_core::Settings::default();
    let error =
        ofa_core::Program::new("a(?<=(b+))", ofa_core::Haystack::Text, &settings).unwrap_err();
    for name in ["explain", "graph", "trace", "expand"] {
        assert_eq!(ofa(&[name, "a(?<=(b+))"], b"").message(), format!("error: {error}\n"));
    }
}

#[test]
fn an_expansion_is_formatted_rust() {
    let source = ofa(&["expand", "(?<type>a+)b", "--bytes"], b"").output();
    assert!(source.starts_with("pub static REGEX: &::ofa::bytes::Regex = {\n    mod "));
    assert_has(&source, "b'a'");
    syn::parse_file(&source).unwrap();
}
