//! Text files as people save them.

use crate::{Run, assert_has, ofa};

const CLEAN: &str = "café one\nthé two\n";

fn trace_file(contents: &[u8], flags: &[&str]) -> Run {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, contents).unwrap();
    let arguments = ["trace", "--no-simd", r"(?m)^\w+é|o$", file.path().to_str().unwrap()];
    ofa(&[&arguments, flags].concat(), b"")
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn what_a_file_marks_is_undone_with_a_note() {
    let clean = trace_file(CLEAN.as_bytes(), &[]);
    assert_eq!(clean.err, "");
    assert_has(&clean.out, "3 match ends: 5, 14, 18");
    let marked = format!("\u{FEFF}{CLEAN}");
    for (contents, cause) in [
        (marked.clone().into_bytes(), "UTF-8 byte-order mark"),
        (utf16(&marked, u16::to_be_bytes), "UTF-16"),
        (utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes), "UTF-16"),
        (CLEAN.replace('\n', "\r\n").into_bytes(), "CRLF"),
        (CLEAN.replace('\n', "\r").into_bytes(), "CR "),
    ] {
        let run = trace_file(&contents, &[]);
        assert_has(&run.err, cause);
        assert_eq!(run.output(), clean.out);
    }
}

#[test]
fn a_damaged_text_is_refused_with_its_line() {
    for (contents, cause) in [
        (&b"one\ncaf\xE9\n"[..], "not valid UTF-8; the first damaged character is on line 2"),
        (b"\xFF\xFEa\0b", "not valid UTF-16LE"),
    ] {
        assert_has(&trace_file(contents, &[]).message(), cause);
    }
}

#[test]
fn a_missing_final_newline_is_noted_only_if_it_matters() {
    let run = trace_file(CLEAN.trim_end().as_bytes(), &[]);
    assert_eq!(run.err, "");
    assert_has(&run.output(), "3 match ends: 5, 14, 18");
    assert_has(&ofa(&["trace", r"a\n"], b"a").err, "no final newline");
}

#[test]
fn bytes_are_searched_as_they_are() {
    let run = trace_file(b"\xEF\xBB\xBFcaf\xE9\r\n", &["--bytes"]);
    assert_has(&run.err, "byte-order mark");
    assert_has(&run.err, "CRLF");
    assert_has(&run.output(), r"\xEF\xBB\xBFcaf\xE9\r\n");
}

#[test]
fn an_unreadable_file_is_named() {
    for path in ["no-such-file.txt", env!("CARGO_MANIFEST_DIR")] {
        assert_has(&ofa(&["trace", "a", path], b"").message(), "cannot read `");
    }
    assert_has(&ofa(&["trace", "a", "no-such-file.txt"], b"").message(), "`no-such-file.txt`");
}
