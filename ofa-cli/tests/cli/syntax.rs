//! Fragments, and what looks possessive.

use serde_json::{Value, json};

use crate::{assert_has, ofa};

#[test]
fn a_repeat_that_gives_back_is_pointed_out() {
    assert_has(&ofa(&["explain", "x(?:ab)++a"], b"").output(), "`(?>(?:ab)+)`");
    assert_has(&ofa(&["explain", "quiz", "a*+"], b"").output(), "in member 1, `a*+` at byte 0");
    for (pattern, expected) in
        [("b|a{2,}+", json!([{ "offset": 2, "possessive": "(?>a{2,})" }])), ("a++(?!b)", json!([]))]
    {
        let output = ofa(&["explain", "--json", pattern], b"").output();
        assert_eq!(serde_json::from_str::<Value>(&output).unwrap()["repeated_repeats"], expected);
    }
}

#[test]
fn only_an_atomic_group_that_can_change_a_result_has_a_look_ahead() {
    let output = ofa(&["explain", r"\d++,\d++(?#)"], b"").output();
    assert!(output.contains("++ at byte 7") && !output.contains("at byte 2"), "{output}");
}

#[test]
fn fragments_come_from_files() {
    let library = "\u{FEFF}# Numbers\r\nINT \\d{3}\r\nBAD x(".as_bytes();
    let output = ofa(&["explain", "--json", "%{INT:a}", "--fragments", "-"], library).output();
    let explanation: Value = serde_json::from_str(&output).unwrap();
    assert_eq!((&explanation["groups"], &explanation["min_len"]), (&json!(1), &json!(3)));
    for arguments in [
        &["expand", "%{BAD}", "--fragments", "-"][..],
        &["explain", "a", "%{BAD}", "--fragments", "-"],
    ] {
        assert_has(&ofa(arguments, library).message(), "in the fragment `BAD`, at -:3:6");
    }
}
