//! Searches text for a few patterns, and times each against a plain forward DFA.
//!
//! ```text
//! cargo run --release --example search [FILE]...
//! ```

mod common;

use std::hint::black_box;
use std::io::{self, BufRead, Write};
use std::process::ExitCode;
use std::time::Instant;

use ofa::{Regex, ofa};

use crate::common::{Error, printable};

struct Search {
    regex: &'static Regex,
    /// The pattern compiled to a machine that reads every byte, one at a time.
    forward_dfa: &'static Regex,
}

macro_rules! search {
    ($pattern:literal) => {
        Search { regex: ofa!($pattern), forward_dfa: ofa!($pattern, lookahead = 1, simd = false) }
    };
}

static SEARCHES: [Search; 3] =
    [search!("(?i)benjamin|franklin"), search!(r"\b[12][0-9]{3}\b"), search!(r#""[^"\n]+""#)];

const SAMPLE: &str = r#"Benjamin Franklin was born in Boston in 1706, and left school at the age of ten. He learned
the printer's trade from his brother, ran away to Philadelphia, and soon had a press of his own.
His almanac, which he signed "Poor Richard", sold for a quarter of a century and let him retire
from the shop to study electricity. He gave the subject many of the words that it still uses, and
proposed that a pointed iron rod could draw the charge from a storm cloud and save a house from
fire. Late in life he was sent to France, where he was welcome in every salon and café, and where
he won the alliance that decided the war. He came home to help frame a constitution, and died in
Philadelphia. The epitaph that he wrote as a young man calls him simply B. Franklin, printer.
"#;

/// A scan of less than this is over too soon to time.
const TIMED_BYTES: usize = 1 << 20;
const TIMED_SCANS: usize = 5;

fn main() -> ExitCode {
    common::main(SAMPLE, search)
}

fn search(input: &mut dyn BufRead, out: &mut dyn Write) -> Result<(), Error> {
    let text = io::read_to_string(input).map_err(Error::input)?;
    for search in &SEARCHES {
        writeln!(out, "{}", search.regex)?;
        print_matches(search.regex, &text, out)?;
        if !text.is_empty() {
            print_speed(search, &text, out)?;
        }
        writeln!(out)?;
    }
    if cfg!(unoptimized) {
        writeln!(out, "This is a debug build. Add --release for real speeds.")?;
    }
    Ok(())
}

fn print_matches(regex: &Regex, text: &str, out: &mut dyn Write) -> io::Result<()> {
    let mut line = 1;
    let mut counted_to = 0;
    let mut matches = 0;
    for found in regex.find_iter(text) {
        line += text[counted_to..found.start()].matches('\n').count();
        counted_to = found.start();
        matches += 1;
        writeln!(out, "  line {line}: {}", printable(found.as_str()))?;
    }
    writeln!(out, "  matches: {matches}")
}

fn print_speed(search: &Search, text: &str, out: &mut dyn Write) -> io::Result<()> {
    let copies = TIMED_BYTES.div_ceil(text.len());
    let text = text.repeat(copies);
    let speed = megabytes_per_second(search.regex, &text);
    let speed_up = speed / megabytes_per_second(search.forward_dfa, &text);
    write!(out, "  speed: {speed:.0} MB/s, {speed_up:.1} times the forward DFA")?;
    if copies > 1 {
        write!(out, " (on {copies} copies of the text)")?;
    }
    writeln!(out)
}

/// The speed of the best of a few scans for every position at which a match ends.
#[expect(clippy::cast_precision_loss, reason = "a speed needs only a few digits")]
fn megabytes_per_second(regex: &Regex, text: &str) -> f64 {
    let scan = |_| {
        let start = Instant::now();
        black_box(regex.end_positions(black_box(text)).count());
        text.len() as f64 / start.elapsed().as_secs_f64() / 1e6
    };
    (0..TIMED_SCANS).map(scan).fold(0.0, f64::max)
}

#[cfg(test)]
mod tests {
    use super::{SAMPLE, search};
    use crate::common::output;

    #[test]
    fn the_sample_has_matches_and_speeds() {
        let printed = output(search, SAMPLE).unwrap();
        let found = printed.lines().filter_map(|line| line.strip_prefix("  line "));
        let expected =
            ["1: Benjamin", "1: Franklin", "8: Franklin", "1: 1706", r#"3: "Poor Richard""#];
        assert_eq!(found.collect::<Vec<_>>(), expected);
        assert_eq!(printed.matches("times the forward DFA").count(), 3);
    }

    #[test]
    fn an_empty_file_is_not_timed() {
        let printed = output(search, "").unwrap();
        assert!(printed.contains("matches: 0") && !printed.contains("MB/s"));
    }

    #[test]
    fn a_match_cannot_control_the_terminal() {
        assert!(output(search, "\"\x1B[2J\"").unwrap().contains(r#"line 1: "\u{1b}[2J""#));
    }
}
