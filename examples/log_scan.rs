//! Parses a web server's access log into structs, on all cores, and counts suspicious requests.
//!
//! ```text
//! cargo run --release -p ofa-log-scan --example log_scan [FILE]...
//! ```
//!
//! It reads the common or combined log format of Apache and nginx, as `log_scan/access.grok` spells
//! it. The first line that does not fit is an error.

mod common;

use std::io::{self, BufRead, Write};
use std::net::IpAddr;
use std::process::ExitCode;

use ofa::{Parse, RegexSet};
use rayon::prelude::*;

use crate::common::Error;

/// One line of the log. The compiler checks each field against its group.
#[derive(Parse)]
#[ofa("%{ENTRY}", grok = include_str!("log_scan/access.grok"))]
struct Entry<'a> {
    client: IpAddr,
    /// Method, target and protocol.
    request: &'a str,
    status: u16,
    bytes: Option<u64>,
}

/// One scan of a request tests all of these, and a request may match several.
static RULES: &RegexSet = ofa::set![
    r"^\S+ (?:/[^?\s]*)?/(?:admin|wp-login\.php|\.env)\b",
    r"(?i)\.\./|%2e%2e",
    r"(?i)[?&](?:password|token)=",
];

/// The name of each of [`RULES`].
const RULE_NAMES: [&str; 3] = ["admin page", "path traversal", "secret in URL"];

const SAMPLE: &str = r#"192.0.2.10 - - [03/Mar/2027:09:14:02 +0000] "GET / HTTP/1.1" 200 5120
192.0.2.10 - zoë [03/Mar/2027:09:14:09 +0000] "GET /login?password=hunter2 HTTP/1.1" 302 -
203.0.113.7 - - [03/Mar/2027:09:15:30 +0000] "GET /wp-login.php HTTP/1.1" 404 153
2001:db8::7 - - [03/Mar/2027:09:15:31 +0000] "GET /img/../../.env HTTP/1.1" 404 153 "-" "curl/8.5"
"#;

fn main() -> ExitCode {
    common::main(SAMPLE, scan)
}

fn scan(input: &mut dyn BufRead, out: &mut dyn Write) -> Result<(), Error> {
    let log = io::read_to_string(input).map_err(Error::input)?;
    let entries = parse(&log)?;
    let failed = entries.iter().filter(|entry| entry.status >= 400).count();
    let bytes = entries.iter().filter_map(|entry| entry.bytes).fold(0, u64::saturating_add);
    writeln!(out, "requests: {}, failed: {failed}, bytes sent: {bytes}", entries.len())?;

    // The threads share the set, and none waits for another.
    let matches: Vec<_> = entries.par_iter().map(|entry| RULES.matches(entry.request)).collect();
    for (rule, name) in RULE_NAMES.iter().enumerate() {
        let mut hits = entries.iter().zip(&matches).filter(|(_, rules)| rules.matched(rule));
        if let Some((first, _)) = hits.next() {
            writeln!(out, "{name}: {}, first from {}", 1 + hits.count(), first.client)?;
        }
    }
    Ok(())
}

/// The entries of the log, which borrow their text from it. Blank lines are skipped.
fn parse(log: &str) -> Result<Vec<Entry<'_>>, Error> {
    let lines: Vec<_> =
        (1..).zip(log.lines()).filter(|(_, line)| !line.trim().is_empty()).collect();
    let parse_line = |&(number, line): &(u64, _)| {
        Entry::parse(line).map_err(|error| {
            Error::Input(format!("line {number} is not in the common log format: {error}"))
        })
    };
    // All results are collected in order, so that the error is the first, whichever thread met it.
    let results: Vec<_> = lines.par_iter().map(parse_line).collect();
    results.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::{SAMPLE, scan};
    use crate::common::output;

    #[test]
    fn every_request_is_counted() {
        let expected = "\
requests: 4000, failed: 2000, bytes sent: 5426000
admin page: 2000, first from 203.0.113.7
path traversal: 1000, first from 2001:db8::7
secret in URL: 1000, first from 192.0.2.10
";
        assert_eq!(output(scan, SAMPLE.repeat(1000)).unwrap(), expected);
        assert_eq!(output(scan, SAMPLE.replace('\n', "\r\n\r\n")), output(scan, SAMPLE));
    }

    #[test]
    fn the_first_line_that_does_not_fit_is_named() {
        for bad in ["restarted\n", &format!("a.log:{SAMPLE}"), &SAMPLE.replace('\n', "")] {
            let problem = output(scan, format!("{SAMPLE}\n{bad}\n").repeat(100)).unwrap_err();
            assert!(problem.starts_with("line 6 is not in the common log format"), "{problem}");
        }
    }
}
