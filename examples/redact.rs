//! Copies standard input to standard output, with secrets blanked out.
//!
//! ```sh
//! tail -f app.log | cargo run --release --example redact
//! ```
//!
//! Each line is shown as it comes. Only a key is held back, up to its last line. The input need not be
//! valid UTF-8. A byte-order mark is dropped, and UTF-16 that has one comes out as UTF-8.

use std::io::{self, ErrorKind, Read, Write};
use std::process::ExitCode;

use encoding_rs_io::DecodeReaderBytesBuilder;
use ofa::bytes::{Captures, RegexSet};

/// What stands for the matches of each rule.
const LABELS: [&str; 4] = ["private key", "GitHub token", "AWS key", "password"];

static RULES: &RegexSet = ofa::bytes::set![
    r"(?s-u)-----BEGIN [A-Z ]*PRIVATE KEY-----.*?(?:-----END [A-Z ]*PRIVATE KEY-----|\z)",
    r"(?-u)\bgh[pousr]_[0-9A-Za-z]{36}\b",
    r"(?-u)\bAKIA[0-9A-Z]{16}\b",
    r"(?i-u)(?<=password=)[^\s&]+",
];

fn redact(input: impl Read, output: impl Write) -> io::Result<u64> {
    let input = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
    let label = |rule: usize, _: &Captures<'_>| format!("[{}]", LABELS[rule]);
    RULES.replace_stream(input, output, label)
}

fn main() -> ExitCode {
    match redact(io::stdin().lock(), io::stdout().lock()) {
        // A reader such as `head` closes the pipe when it has seen enough.
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};

    use super::*;

    fn redacted(input: &[u8]) -> Vec<u8> {
        let mut output = Vec::new();
        redact(input, &mut output).unwrap();
        output
    }

    #[test]
    fn secrets_go_and_other_bytes_stay() {
        let input = b"\xFFPassword=caf\xE9&id=AKIAABCDEFGHIJKLMNOP \xC3\r\n";
        assert_eq!(redacted(input), b"\xFFPassword=[password]&id=[AWS key] \xC3\r\n");
    }

    #[test]
    fn a_secret_in_utf_16_goes_too() {
        let input = "\u{FEFF}password=x\n".encode_utf16().flat_map(u16::to_le_bytes);
        assert_eq!(redacted(&input.collect::<Vec<_>>()), b"password=[password]\n");
    }

    #[test]
    fn a_long_key_goes_even_if_it_is_cut_off() {
        let start = format!("a\n-----BEGIN RSA PRIVATE KEY-----\n{}", "QUJD\n".repeat(30_000));
        assert_eq!(redacted(start.as_bytes()), b"a\n[private key]");
        let whole = start + "-----END RSA PRIVATE KEY-----\nb\n";
        assert_eq!(redacted(whole.as_bytes()), b"a\n[private key]\nb\n");
    }

    /// The next line is only written once the last has come through.
    #[test]
    fn each_line_is_shown_as_it_comes() {
        let (input, mut source) = io::pipe().unwrap();
        let (shown, output) = io::pipe().unwrap();
        let filter = std::thread::spawn(|| redact(input, output));
        let mut shown = BufReader::new(shown).lines();
        for (line, expected) in [("plain", "plain"), ("password=x", "password=[password]")] {
            writeln!(source, "{line}").unwrap();
            assert_eq!(shown.next().unwrap().unwrap(), expected);
        }
        drop(shown);
        writeln!(source, "unseen").unwrap();
        assert_eq!(filter.join().unwrap().unwrap_err().kind(), ErrorKind::BrokenPipe);
    }
}
