//! Sorts the requests of a web server's access log into kinds, on all cores.
//!
//! ```text
//! cargo run --release -p ofa-log-scan --example log_scan [FILE]...
//! ```
//!
//! It reads the common and combined log formats of Apache and nginx, with or without a virtual
//! host before or after the client, and with or without what `grep` puts before a line.

mod common;

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap};
use std::io::{self, Write};
use std::net::IpAddr;
use std::process::ExitCode;
use std::sync::LazyLock;

use ofa::{Parse, Regex, RegexSet};
use rayon::prelude::*;

use crate::common::{Error, Text, printable};

/// One line of the log. The compiler checks each field against its group.
#[derive(Parse)]
#[ofa("%{ENTRY}", grok = include_str!("log_scan/access.grok"))]
struct Entry<'a> {
    first: &'a str,
    second: Option<&'a str>,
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

/// A second entry, or the time of an entry that was cut short.
static JOINED: &Regex = ofa::ofa!(
    r#"\] ".*\] "%{UNQUOTED}" %{STATUS} |^%{UNQUOTED} \[[0-9]%{UNQUOTED}\[%{UNQUOTED}\] ""#,
    grok = include_str!("log_scan/access.grok")
);

/// The address that a field ends in. Before it, `grep` may have put a file name and a line number.
fn address(field: &str) -> Option<&str> {
    // A line number can pass for the first group of an IPv6 address, but few of those are in use.
    let is_numbered =
        |rest: &str| ofa::ofa!("^(?!0:|64:ff9b:|[23][0-9]{3}:)[0-9]+:").is_match(rest);
    let rests = field.match_indices([':', '-']).map(|(at, _)| &field[at + 1..]);
    [field]
        .into_iter()
        .chain(rests)
        .find(|rest| rest.parse::<IpAddr>().is_ok() && !is_numbered(rest))
}

/// What is left of an IPv6 address if its first group is a line number, where that is in use too.
fn unnumbered(client: &str) -> Option<&str> {
    let in_use = ofa::ofa!("(?i)^[1-9][0-9]*:(?=(?:[23][0-9a-f]{3}|f[c-e][0-9a-f]{2}|64:ff9b|0):)");
    Some(&client[in_use.find(client)?.end()..]).filter(|rest| rest.parse::<IpAddr>().is_ok())
}

/// Whether `grep` has put line numbers before the lines.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Numbering {
    Numbered,
    Plain,
}

impl Numbering {
    /// `None` if the line can be read either way.
    fn of_line(line: &str, client: &str) -> Option<Self> {
        let before = text_before(line, client);
        if ofa::ofa!(r"(?:^|[:-])[0-9]+[:-](?:\S+ )?$").is_match(before) {
            return Some(Self::Numbered);
        }
        (before.ends_with(' ') || unnumbered(client).is_none()).then_some(Self::Plain)
    }

    /// What all the lines say that can be read only one way, if they agree.
    fn of_log(log: &str) -> Option<Self> {
        let lines = log.split(LINE_ENDS).map(str::trim);
        let mut said =
            lines.filter_map(|line| Self::of_line(line, Entry::parse(line).ok()?.client()?));
        said.next().filter(|&first| said.all(|other| other == first))
    }
}

/// `part` is a slice of `text`.
fn text_before<'a>(text: &'a str, part: &str) -> &'a str {
    &text[..part.as_ptr().addr() - text.as_ptr().addr()]
}

/// The field without its port, if it has one.
fn before_port(field: &str) -> Option<&str> {
    let port = ofa::ofa!(":[0-9]+$").find(field).filter(|_| address(field).is_none())?;
    Some(&field[..port.start()])
}

/// The address or the name in a field.
fn host(field: &str) -> &str {
    let bare = before_port(field).unwrap_or(field);
    let bare = bare.strip_suffix(']').and_then(|bare| bare.rsplit('[').next()).unwrap_or(bare);
    address(bare).or_else(|| bare.rsplit(':').next()).unwrap_or(bare)
}

impl<'a> Entry<'a> {
    /// `None` if either of two fields could be the client.
    fn client(&self) -> Option<&'a str> {
        let Some(second) = self.second else { return Some(host(self.first)) };
        let fields = [self.first, second];
        let only = |test: fn(&str) -> bool| match fields.map(test) {
            [true, false] => Some(self.first),
            [false, true] => Some(second),
            _ => None,
        };
        // A virtual host is more likely than a client to have a name, or else a port.
        only(|field| address(host(field)).is_some())
            .filter(|field| before_port(field).is_none())
            .or_else(|| only(|field| before_port(field).is_none()))
            .map(host)
    }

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

/// Where a file lacks its last line end, the byte-order mark of the next one ends the line. So do the
/// NUL bytes that a crash or a rotation leaves.
const LINE_ENDS: [char; 3] = ['\n', '\u{FEFF}', '\0'];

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

/// Why a line is not counted in full.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Flaw {
    OtherFormat,
    Joined,
    UnclearClient,
    UnclearNumber,
}

impl Flaw {
    fn describe(self) -> &'static str {
        match self {
            Self::OtherFormat => "skipped lines in another format",
            Self::Joined => "skipped lines that run into the next entry",
            Self::UnclearClient => "lines where either of two fields could be the client",
            Self::UnclearNumber => "lines whose first number could be grep's or the client's",
        }
    }
}

/// How many lines have a flaw, and the first of them.
struct Flawed<'a> {
    count: usize,
    first: &'a str,
}

#[derive(Default)]
struct Tally<'a> {
    requests: usize,
    bytes: u64,
    flaws: BTreeMap<Flaw, Flawed<'a>>,
    kinds: [Clients<'a>; KINDS.len()],
}

impl<'a> Tally<'a> {
    fn note(&mut self, flaw: Flaw, Flawed { count, first }: Flawed<'a>) {
        self.flaws.entry(flaw).or_insert(Flawed { count: 0, first }).count += count;
    }

    fn add(mut self, line: &'a str, numbering: impl Fn() -> Option<Numbering>) -> Self {
        let this_line = Flawed { count: 1, first: line };
        if JOINED.is_match(line) {
            self.note(Flaw::Joined, this_line);
            return self;
        }
        let Ok(entry) = Entry::parse(line) else {
            self.note(Flaw::OtherFormat, this_line);
            return self;
        };
        let client =
            entry.client().ok_or(Flaw::UnclearClient).and_then(|client| {
                match unnumbered(client).filter(|_| Numbering::of_line(line, client).is_none()) {
                    None => Ok(client),
                    Some(rest) => match numbering().ok_or(Flaw::UnclearNumber)? {
                        Numbering::Numbered => Ok(rest),
                        Numbering::Plain => Ok(client),
                    },
                }
            });
        let client = client.unwrap_or_else(|flaw| {
            self.note(flaw, this_line);
            "an unclear client"
        });
        self.requests += 1;
        self.bytes = self.bytes.saturating_add(entry.bytes.unwrap_or(0));
        for kind in entry.kinds() {
            *self.kinds[kind].entry(client).or_default() += 1;
        }
        self
    }

    /// `other` is the tally of later lines.
    fn merge(mut self, other: Self) -> Self {
        self.requests += other.requests;
        self.bytes = self.bytes.saturating_add(other.bytes);
        for (flaw, lines) in other.flaws {
            self.note(flaw, lines);
        }
        for (ours, theirs) in self.kinds.iter_mut().zip(other.kinds) {
            for (client, count) in theirs {
                *ours.entry(client).or_default() += count;
            }
        }
        self
    }

    fn print(&self, log: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "requests: {}, bytes sent: {}", self.requests, self.bytes)?;
        for (flaw, Flawed { count, first }) in &self.flaws {
            let line = 1 + text_before(log, first).matches('\n').count();
            writeln!(out, "{}: {count}, from line {line}", flaw.describe())?;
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
    let log = text.salvage()?;
    let lines = log.par_split(LINE_ENDS).map(str::trim).filter(|line| !line.is_empty());
    let numbering = LazyLock::new(|| Numbering::of_log(&log));
    // The threads share each regex, and none waits for another.
    let add = |tally, line| Tally::add(tally, line, || *numbering);
    let tally = lines.clone().fold(Tally::default, add).reduce(Tally::default, Tally::merge);
    if tally.requests == 0
        && let Some(line) = lines.find_first(|_| true)
    {
        let cause = match Entry::parse(line) {
            _ if log.contains('\0') => "it is binary, or UTF-16 with no byte-order mark".to_owned(),
            Err(error) if !JOINED.is_match(line) => format!("in the first, {error}"),
            _ => "the first holds several entries, so line ends are missing".to_owned(),
        };
        let problem = "no line is in the common or combined log format";
        return Err(Error::Input(format!("{problem}; {cause}")));
    }
    Ok(tally.print(&log, out)?)
}

#[cfg(test)]
mod tests {
    use super::{SAMPLE, scan};
    use crate::common::output;

    fn each_line(change: impl Fn(&str) -> String) -> String {
        SAMPLE.lines().map(change).collect()
    }

    #[test]
    fn the_tallies_of_all_threads_add_up() {
        let expected = "\
requests: 6000, bytes sent: 5791000
skipped lines in another format: 1, from line 6002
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
    fn a_virtual_host_may_follow_the_client() {
        for host in [" example.org ", " example.org:443 ", " 192.0.2.1:443 "] {
            let log = each_line(|line| line.replacen(' ', host, 1) + "\n");
            assert_eq!(output(scan, &log), output(scan, SAMPLE), "{log}");
        }
    }

    #[test]
    fn what_grep_puts_before_a_line_is_no_part_of_the_client() {
        let prefixes = ["a.log:", "12:", "logs/a-1.log:12:", r"C:\a.log:", "old a.log:"];
        for client in ["203.0.113.7", "2001:db8::1", "::1", "fe80::1", "pc-7.example.net"] {
            let clean = SAMPLE.replace("203.0.113.7", client);
            let expected = output(scan, &clean).unwrap();
            assert!(expected.contains(&format!("most from {client} (2)")));
            // A file name with a space leaves two names to choose from.
            for prefix in prefixes.iter().filter(|p| !(p.contains(' ') && client.contains("pc"))) {
                let lines: Vec<_> = clean.lines().map(|line| format!("{prefix}{line}")).collect();
                assert_eq!(output(scan, lines.join("\n")).unwrap(), expected, "{prefix}{client}");
            }
        }
        let context = each_line(|line| format!("a.log-12-{line}\n"));
        assert_eq!(output(scan, context), output(scan, SAMPLE));
    }

    #[test]
    fn the_other_lines_tell_a_line_number_from_the_first_group_of_an_address() {
        for client in ["2001:db8::1", "2600:3c00::1", "fe80::1", "64:ff9b::1", "::1"] {
            let clean = SAMPLE.replace("203.0.113.7", client);
            let expected = output(scan, &clean).unwrap();
            assert!(expected.contains(&format!("most from {client} (2)")), "{expected}");
            for (file, first) in [("", 62), ("", 1999), ("a.log:", 2598), ("", 3997)] {
                let lines = (first..).zip(clean.lines());
                let lines: Vec<_> = lines.map(|(at, line)| format!("{file}{at}:{line}")).collect();
                assert_eq!(output(scan, lines.join("\n")).unwrap(), expected, "{lines:?}");
            }
        }
        let alone = SAMPLE.lines().nth(2).unwrap().replace("203.0.113.7", "2001:2001:db8::1");
        for log in [alone.clone(), format!("{alone}\n7:{SAMPLE}")] {
            let printed = output(scan, log).unwrap();
            assert!(printed.contains("grep's or the client's: 1, from line 1\n"), "{printed}");
        }
    }

    #[test]
    fn a_port_is_no_part_of_the_client() {
        for (field, client) in [("192.0.2.10:51234", "192.0.2.10"), ("[::1]:51234", "::1")] {
            let printed = output(scan, SAMPLE.replace("192.0.2.10", field)).unwrap();
            assert!(printed.contains(&format!("most from {client} (1)")), "{printed}");
        }
    }

    #[test]
    fn a_client_that_could_be_either_of_two_fields_is_not_guessed() {
        for fields in ["192.0.2.1 203.0.113.7", "example.org pc.example.net"] {
            let printed = output(scan, SAMPLE.replace("203.0.113.7", fields)).unwrap();
            assert!(printed.starts_with("requests: 6,"));
            assert!(printed.contains("could be the client: 2, from line 3\n"), "{printed}");
            assert!(printed.contains("most from an unclear client (2)"));
        }
    }

    #[test]
    fn joined_lines_are_named() {
        let (next, last) = (SAMPLE.lines().next().unwrap(), SAMPLE.lines().last().unwrap());
        for cut in last.find('[').unwrap() + 2..=last.len() {
            for gap in ["", " "] {
                let log = format!("{SAMPLE}{}{gap}{next}", &last[..cut]);
                let printed = output(scan, &log).unwrap();
                assert!(printed.starts_with("requests: 6,"), "{log}");
                assert!(printed.contains("run into the next entry: 1, from line 7\n"), "{log}");
            }
        }
        let problem = output(scan, SAMPLE.replace('\n', " ")).unwrap_err();
        assert!(problem.contains("line ends are missing"));
    }

    #[test]
    fn damage_costs_no_other_line() {
        let latin_1: Vec<_> = SAMPLE.chars().map(|c| u8::try_from(c).unwrap()).collect();
        let utf_16 = format!("\u{FEFF}{SAMPLE}")
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<_>>();
        let logs = [
            latin_1,
            SAMPLE.replace('\n', "\0\0\0").into_bytes(),
            ("\0".repeat(100_000) + SAMPLE).into_bytes(),
            utf_16[..utf_16.len() - 1].to_vec(),
        ];
        for log in logs {
            assert_eq!(output(scan, log), output(scan, SAMPLE));
        }
        assert!(output(scan, &utf_16[2..]).unwrap_err().contains("no byte-order mark"));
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
