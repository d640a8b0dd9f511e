//! Libraries, and what looks possessive.

use serde_json::{Value, json};

use crate::{assert_has, ofa};

#[test]
fn a_plus_that_could_mean_two_things_is_an_error() {
    assert_has(&ofa(&["explain", "x(?:ab)++ab"], b"").message(), "`(?>(?:ab)+)`");
    assert_has(&ofa(&["explain", "quiz", "a*+a"], b"").message(), "note: at member 1");
}

#[test]
fn grok_sets_the_dialect_of_the_pattern_too() {
    let arguments = ["explain", "--json", r"\<%{INT:a}(?<b-c>\h)", "--grok", "-"];
    let explanation: Value = serde_json::from_str(&ofa(&arguments, b"INT \\d").output()).unwrap();
    assert_eq!((&explanation["groups"], &explanation["max_len"]), (&json!(2), &json!(3)));
    assert_eq!(ofa(&["explain", "a", "--grok", "-", "--fragments", "-"], b"").code, Some(2));
}

#[test]
fn a_table_has_comments() {
    let output = ofa(&["explain", "--json", "--lines", "-"], b"# Words\nquiz\n#\n\\#1").output();
    let members = &serde_json::from_str::<Value>(&output).unwrap()["members"];
    assert_eq!(
        [&members[0]["line"], &members[1]["line"], &members[2]],
        [&json!(2), &json!(4), &Value::Null]
    );
    assert_has(&ofa(&["explain", "--lines", "-"], b"quiz\n#1").message(), "note: at -:2");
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
