//! `graph` and `trace`.

use crate::{PAPER, assert_has, ofa};

fn graph(arguments: &[&str]) -> String {
    ofa(&[&["graph", "--lookahead=12"], arguments].concat(), b"").output()
}

fn trace(arguments: &[&str], input: &[u8]) -> String {
    ofa(&[&["trace", "--lookahead=12", "--no-simd"], arguments].concat(), input).output()
}

#[test]
fn a_dfa_without_assertions_has_final_states() {
    let dot = graph(&[PAPER, "--dfa"]);
    assert_has(&dot, r#"q4 [label="q4", shape=doublecircle"#);
    assert_has(&dot, r#"q3 -> q4 [label="b"]"#);
    assert_eq!(dot.matches("doublecircle").count(), 1);
    assert!(!dot.contains("match"));
}

#[test]
fn an_assertion_moves_the_report_to_the_edges() {
    let dot = graph(&["a$", "--dfa"]);
    assert_has(&dot, r#"q2 -> stop [label="end\nmatch before""#);
    assert!(!dot.contains("doublecircle"));
}

#[test]
fn tries_and_the_ofa_have_the_papers_offsets() {
    let (ofa, trie) = (graph(&[PAPER]), graph(&[PAPER, "--trie", "q2"]));
    for label in [r#""q2\nlook 2""#, r#""b / -1""#, r#""b / +4\nmatch""#] {
        assert_has(&ofa, label);
        assert_has(&trie, label);
    }
    assert_has(&ofa, r#""a / +5\nmatch""#);
    assert!(!trie.contains("+5"));
    assert_has(&graph(&[PAPER, "--trie=q4"]), r#""q1\nlook 3""#);
}

#[test]
fn labels_are_escaped_for_graphviz() {
    assert_has(&graph(&[r#"\\"&lt;"#, "--dfa"]), r#"label="DFA of \\\\\"&amp;lt;""#);
}

#[test]
fn a_missing_machine_is_explained() {
    assert_has(&ofa(&["graph", PAPER, "--trie=q9"], b"").message(), "have one: q1, q2, q3");
    for name in ["graph", "trace"] {
        assert_has(&ofa(&[name, PAPER, "--budget=1"], b"").message(), "runs the lazy DFA");
    }
}

#[test]
fn the_papers_example_is_traced_as_in_the_paper() {
    let text = trace(&[PAPER], b"abbabaabb");
    assert!(text.starts_with("0  abbabaabb\n   ^^^..^^^^\n     ]     ]\n"), "{text}");
    assert!(text.ends_with("Read 7 of 9 bytes (77.8%)\n2 match ends: 3, 9\n"), "{text}");
}

#[test]
fn marks_stay_under_wide_and_escaped_characters() {
    let text = ofa(&["trace", r"\w", "--lookahead=1"], "日\t本".as_bytes()).output();
    assert!(text.starts_with("0  日\\t本\n   ^^^^^^\n    ]   ]\n"), "{text}");
}

#[test]
fn empty_input_and_empty_matches_are_traced() {
    assert_eq!(trace(&["a"], b""), "Read 0 of 0 bytes (0.0%)\nNo match\n");
    assert_has(&trace(&["a*"], b"b"), "\n  ]]\n");
}

#[test]
fn a_large_input_is_counted_whole_and_shown_in_part() {
    let input = "hay hay needle ".repeat(200_000);
    let text = trace(&["needle"], input.as_bytes());
    assert!(text.lines().count() < 150);
    assert_has(&text, "of 3000000 bytes");
    assert_has(&text, "200000 match ends: 14, 29,");
    assert_has(&trace(&["b", "--rows=1"], b"a\nb\n"), "... and 2 more bytes");
    assert_eq!(trace(&["b", "--all"], "b\n".repeat(50).as_bytes()).matches("b\\n").count(), 50);
}
