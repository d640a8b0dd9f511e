//! The flags, the exit codes and the keys of the JSON, as the manual shows them.

use serde_json::{Value, json};

use crate::{PAPER, assert_has, explained, ofa};

#[track_caller]
fn assert_keys(object: &Value, keys: &str) {
    for key in keys.split_whitespace() {
        assert!(object.get(key).is_some(), "no `{key}` in {object:#}");
    }
}

#[test]
fn every_command_takes_the_macros_options() {
    let options: [&[&str]; 3] = [
        &["--lookahead", "12", "--budget", "1_000", "--bytes"],
        &["--simd=false"],
        &["--no-simd", "--"],
    ];
    for command in ["explain", "graph", "trace", "expand"] {
        for options in options {
            assert_ne!(ofa(&[&[command], options, &[PAPER]].concat(), b"abb").output(), "");
        }
    }
}

#[test]
fn each_command_has_its_own_flags() {
    for flag in ["--dfa", "--trie=q1"] {
        assert_has(&ofa(&["graph", PAPER, flag], b"").output(), "digraph");
    }
    for argument in ["--rows=1", "--all", "-"] {
        assert_has(&ofa(&["trace", PAPER, argument], b"abbab").output(), "abbab");
    }
    assert_has(&ofa(&["--version"], b"").output(), env!("CARGO_PKG_VERSION"));
    assert_has(&ofa(&["--help"], b"").output(), "explain");
    assert_eq!(ofa(&["explain", "("], b"").code, Some(1));
    assert_eq!(ofa(&["explain", "a", "--unknown"], b"").code, Some(2));
}

#[test]
fn json_has_its_keys() {
    let document = explained(&["(needle)[0-9]"]);
    assert_keys(&document, "classes machines filter nfa_states code_bytes searches fallback");
    let facts = ["pattern", "haystack", "min_len", "max_len", "groups", "unit"];
    let facts: Value = facts.iter().map(|&key| document[key].clone()).collect();
    assert_eq!(facts, json!(["(needle)[0-9]", "text", 7, 7, 1, "byte"]));

    let machine = "engine determinized minimized nodes lookaheads form table_reason";
    assert_keys(&document["machines"][0], machine);
    assert_keys(&document["filter"], "method span probes rate");
    assert_keys(&document["filter"]["probes"][0], "offset bytes");

    let searches = document["searches"].as_array().unwrap();
    for method in ["is_match", "is_full_match", "find", "captures", "end_positions"] {
        let search = searches.iter().find(|search| search["method"] == method).expect(method);
        assert_keys(search, "steps reason uses_nfa");
        assert_keys(&search["steps"][0], "engine job");
    }

    let over_budget = explained(&["(needle)[0-9]", "--budget=1"]);
    assert_keys(&over_budget["fallback"], "cause remedy sufficient_budget");
    assert!(over_budget["nfa_states"].is_u64());
}
