//! `ofa explain` of a set.

use serde_json::{Value, json};

use crate::{assert_has, ofa};

const TABLE: &str = "Firefox/(\\d+)\n\n[a-z]+\\d\n.*Safari\n";

#[test]
fn the_members_that_always_run_are_named() {
    let output = ofa(&["explain", "--lines", "-"], TABLE.as_bytes()).output();
    assert!(output.starts_with("A set of 3 members: 1 has no required literal"), "{output}");
    assert!(output.ends_with("would not\n  1, line 3         [a-z]+\\d\n"), "{output}");

    let output = ofa(&["explain", "quiz", "\u{1b}?\\w", "--bytes"], b"").output();
    assert_has(&output, "would not\n  1                 \\u{1b}?\\w\n");
}

#[test]
fn the_json_has_each_members_keys() {
    let layouts = [TABLE.to_owned(), format!("\u{FEFF}{}", TABLE.replace('\n', "\r\n"))];
    for table in layouts {
        let output = ofa(&["explain", "--json", "--lines", "-"], table.as_bytes()).output();
        let members = serde_json::from_str::<Value>(&output).unwrap()["members"].take();
        let column = |key: &str| (0..3).map(|index| members[index][key].clone()).collect::<Value>();
        assert_eq!(column("keys"), json!([["Firefox/"], [], ["Safari"]]));
        assert_eq!(column("is_far"), json!([false, false, true]));
        assert_eq!(
            (column("always_runs"), column("line")),
            (json!([false, true, false]), json!([1, 3, 4]))
        );
    }
}

#[test]
fn an_error_names_its_member() {
    assert_has(&ofa(&["explain", "--lines", "-"], b"a\n\nb(\n").message(), "note: at -:3");
    assert_has(&ofa(&["explain", "a", "b("], b"").message(), "note: at member 1");
    assert_has(&ofa(&["explain", "--lines", "absent.txt"], b"").message(), "cannot read");
}
