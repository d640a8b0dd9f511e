use std::io::{self, Write};

use super::text::CHUNK;
use super::{Error, Text, output, printable, run};

fn copy(mut text: Text<'_>, out: &mut dyn Write) -> Result<(), Error> {
    text.try_for_each(|chunk| Ok(out.write_all(chunk?.as_bytes())?))
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_way_to_save_a_file_gives_the_same_text_wherever_a_chunk_ends() {
    let chunk = usize::try_from(CHUNK).unwrap();
    for padding in (chunk - 12..=chunk).chain([0]) {
        let clean = "x".repeat(padding) + "\né🦀\n\nend";
        let windows = format!("\u{FEFF}{}", clean.replace('\n', "\r\n"));
        let saved = [
            clean.replace('\n', "\r").into_bytes(),
            utf16(&windows, u16::to_le_bytes),
            utf16(&windows, u16::to_be_bytes),
            windows.replace('\n', "\n\u{FEFF}").into_bytes(),
            windows.into_bytes(),
        ];
        for (form, bytes) in saved.iter().enumerate() {
            assert!(output(copy, bytes).unwrap() == clean, "form {form} after {padding} bytes");
        }
    }
}

#[test]
fn a_file_that_cannot_be_decoded_gets_the_cause() {
    let cases: [(&[u8], &str); 6] = [
        (b"one\r\ncaf\xE9 noir\r\n", "line 2 is not UTF-8"),
        (b"caf\xC3", "line 1 is not UTF-8"),
        (b"\xFF\xFEa\0b", "not valid UTF-16"),
        (b"a\0b\0", "UTF-16 with no byte-order mark"),
        (b"\xFF\xFE\0\0a\0\0\0", "UTF-32"),
        (b"\x1F\x8B\x08", "compressed"),
    ];
    for (bytes, cause) in cases {
        let problem = output(copy, bytes).unwrap_err();
        assert!(problem.contains(cause), "{problem}");
    }
}

#[test]
fn a_missing_file_is_named_and_the_next_is_read() {
    let paths = ["missing.txt", concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml")];
    let mut out = Vec::new();
    let problems = run(&paths.map(Into::into), "", copy, &mut out);
    assert!(matches!(&problems[..], [problem] if problem.starts_with("missing.txt: ")));
    assert!(String::from_utf8(out).unwrap().contains("[package]"));
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_not() {
    let (reader, mut closed) = io::pipe().unwrap();
    drop(reader);
    assert_eq!(run(&[], "sample", copy, &mut closed), [""; 0]);

    let mut full: &mut [u8] = &mut [];
    assert!(run(&[], "sample", copy, &mut full)[0].starts_with("cannot write"));
}

#[test]
fn control_characters_are_escaped() {
    assert_eq!(printable("é\x1B[2J\t\u{9B}\u{202E}"), r"é\u{1b}[2J\t\u{9b}\u{202e}");
}
