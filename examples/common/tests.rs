use std::io::{self, BufRead, Write};

use super::{Error, output, printable, run};

fn copy(input: &mut dyn BufRead, out: &mut dyn Write) -> Result<(), Error> {
    let text = io::read_to_string(input).map_err(Error::input)?;
    Ok(out.write_all(text.as_bytes())?)
}

#[test]
fn a_byte_order_mark_gives_the_encoding() {
    let marked = "\u{FEFF}café\n";
    let utf16 = |bytes: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(bytes).collect();
    for file in [Vec::from(marked), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert_eq!(output(copy, file).unwrap(), "café\n");
    }
    assert!(output(copy, b"caf\xE9\n").unwrap_err().contains("UTF-8"));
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
