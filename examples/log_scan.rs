//! Sorts the requests of a web server's access log into kinds, on all cores.
//!
//! ```text
//! cargo run --release -p ofa-log-scan --example log_scan [FILE]...
//! ```
//!
//! It reads the common and combined log formats of Apache and nginx, with or without a virtual
//! host in front.

mod common;

use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::{self, Write};
use std::process::ExitCode;

use ofa::{Parse, RegexSet};
use rayon::prelude::*;

use crate::common::{Error, Text, printable};

/// One line of the log. The compiler checks each field against its group.
#[derive(Parse)]
#[ofa(
    r#"(?x)
    (?: [^\s,]+ \x20 )??                        # the virtual host
    (?<client> [^\s,]+ ) \x20
    (?: -\x20.+? | \S+\x20\S+ ) \x20             # identity and user, whose name may have spaces
    \[ [^\]]* \] \x20                           # the time
    " (?<request> (?: [^"\\] | \\. )* ) " \x20
    (?<status> [0-9]{3} ) \x20
    (?: (?<bytes> [0-9]+ ) | - )
    (?: \s .* )?                                # referrer, user agent and more
"#
)]
struct Entry<'a> {
    client: &'a str,
    /// Method, target and protocol.
    request: &'a str,
    status: u16,
    bytes: Option<u64>,
}

/// One scan of a request tests all of these, and a request may be of several kinds.
static RULES: &RegexSet = ofa::set![
    r"^\S+ (?:[a-z]+://[^/?\s]*)?(?:/[^?\s]*)?/(?:admin|wp-login\.php|\.env)\b",
    r"(?i)\.\./|%2e%2e",
    r"(?i)[?&](?:password|token)=",
];

impl Entry<'_> {
    /// Indices into [`KINDS`].
    fn kinds(&self) -> impl Iterator<Item = usize> {
        let by_status = [self.status == 404, (500..600).contains(&self.status)];
        let by_status = (RULES.len()..).zip(by_status).filter_map(|(kind, is)| is.then_some(kind));
        RULES.matches(self.request).into_iter().chain(by_status)
    }
}

/// The name of each of [`RULES`], and then of the kinds that the status tells.
const KINDS: [&str; 5] =
    ["admin page", "path traversal", "secret in URL", "not found", "server error"];

const SAMPLE: &str = r#"192.0.2.10 - - [03/Mar/2027:09:14:02 +0000] "GET / HTTP/1.1" 200 5120
192.0.2.10 - zoë [03/Mar/2027:09:14:09 +0000] "GET /login?password=hunter2 HTTP/1.1" 302 -
203.0.113.7 - - [03/Mar/2027:09:15:30 +0000] "GET /wp-login.php HTTP/1.1" 404 153
203.0.113.7 - - [03/Mar/2027:09:15:31 +0000] "GET /img/../../.env HTTP/1.1" 404 153
198.51.100.23 - - [03/Mar/2027:09:16:44 +0000] "GET /favicon.ico HTTP/1.1" 404 153
198.51.100.23 - - [03/Mar/2027:09:16:45 +0000] "POST /cart HTTP/1.1" 503 212 "-" "curl/8.5"
"#;

fn main() -> ExitCode {
    common::main(SAMPLE, scan)
}

/// A count of requests for each client. The names are slices of the log.
type Clients<'a> = HashMap<&'a str, usize>;

#[derive(Default)]
struct Tally<'a> {
    requests: usize,
    bytes: u64,
    other_lines: usize,
    kinds: [Clients<'a>; KINDS.len()],
}

impl<'a> Tally<'a> {
    fn add(mut self, line: &'a str) -> Self {
        let Ok(entry) = Entry::parse(line) else {
            self.other_lines += 1;
            return self;
        };
        self.requests += 1;
        self.bytes = self.bytes.saturating_add(entry.bytes.unwrap_or(0));
        for kind in entry.kinds() {
            *self.kinds[kind].entry(entry.client).or_default() += 1;
        }
        self
    }

    fn merge(mut self, other: Self) -> Self {
        self.requests += other.requests;
        self.bytes = self.bytes.saturating_add(other.bytes);
        self.other_lines += other.other_lines;
        for (ours, theirs) in self.kinds.iter_mut().zip(other.kinds) {
            for (client, count) in theirs {
                *ours.entry(client).or_default() += count;
            }
        }
        self
    }

    fn print(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "requests: {}, bytes sent: {}", self.requests, self.bytes)?;
        if self.other_lines > 0 {
            writeln!(out, "lines in another format: {}", self.other_lines)?;
        }
        for (kind, clients) in KINDS.iter().zip(&self.kinds) {
            write!(out, "{kind:<14} {:>8}", clients.values().sum::<usize>())?;
            // Ties go by name, so that the report does not depend on the threads.
            let busiest = clients.iter().min_by_key(|&(client, count)| (Reverse(count), client));
            if let Some((client, count)) = busiest {
                write!(out, "  most from {} ({count})", printable(client))?;
            }
            writeln!(out)?;
        }
        Ok(())
    }
}

fn scan(text: Text<'_>, out: &mut dyn Write) -> Result<(), Error> {
    let log = text.collect::<Result<String, _>>()?;
    // Where a file lacks its last line end, the byte-order mark of the next one ends the line.
    let lines = log.par_split(['\n', '\u{FEFF}']).map(str::trim).filter(|line| !line.is_empty());
    // A regex is immutable and has no cache, so the threads share it without a lock.
    let tally = lines.clone().fold(Tally::default, Tally::add).reduce(Tally::default, Tally::merge);
    if tally.requests == 0
        && let Some(error) = lines.find_map_first(|line| Entry::parse(line).err())
    {
        let problem = "no line is in the common or combined log format";
        return Err(Error::Input(format!("{problem}; in the first, {error}")));
    }
    Ok(tally.print(out)?)
}

#[cfg(test)]
mod tests {
    use super::{SAMPLE, scan};
    use crate::common::output;

    #[test]
    fn the_tallies_of_all_threads_add_up() {
        let expected = "\
requests: 6000, bytes sent: 5791000
lines in another format: 1
admin page         2000  most from 203.0.113.7 (2000)
path traversal     1000  most from 203.0.113.7 (1000)
secret in URL      1000  most from 192.0.2.10 (1000)
not found          3000  most from 203.0.113.7 (2000)
server error       1000  most from 198.51.100.23 (1000)
";
        assert_eq!(output(scan, SAMPLE.repeat(1000) + "\nrestarted").unwrap(), expected);
    }

    #[test]
    fn other_layouts_give_the_same_report() {
        let each_line = |change: fn(&str) -> String| SAMPLE.lines().map(change).collect::<String>();
        let layouts = [
            each_line(|line| format!("example.org:443 {line}\n")),
            each_line(|line| format!("example.org {line}\n")),
            each_line(|line| format!("\u{FEFF}{line}\r\n")),
            each_line(|line| format!("\u{FEFF}{line}")),
            each_line(|line| {
                format!(r#"{line} "https://example.org/admin/../?token=1" "a \" 404 \" 500 ""#)
                    + "\n"
            }),
            SAMPLE.replace("- zoë", "- Zoë de Vries").replace("- - [", "ident frank ["),
            SAMPLE.replace("GET / ", r#"GET http://admin.example.org/?next=/admin\" 404 1 "#),
        ];
        for log in layouts {
            assert_eq!(output(scan, &log), output(scan, SAMPLE), "{log}");
        }
    }

    #[test]
    fn an_ipv6_client_is_no_virtual_host() {
        let printed = output(scan, SAMPLE.replace("192.0.2.10", "2001:db8::1")).unwrap();
        assert!(printed.contains("most from 2001:db8::1 (1)"));
    }

    #[test]
    fn a_client_cannot_control_the_terminal() {
        let printed = output(scan, SAMPLE.replace("192.0.2.10", "\x1Bc")).unwrap();
        assert!(printed.contains(r"most from \u{1b}c (1)"));
    }

    #[test]
    fn another_kind_of_file_is_refused() {
        assert!(output(scan, "Dear diary").unwrap_err().contains("log format"));
    }
}
