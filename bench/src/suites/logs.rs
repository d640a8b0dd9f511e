//! Real log formats: `captures` on lines that match, and on lines that do not.

use std::time::Duration;

use anyhow::Result;
use fancy_regex::RegexBuilder;
use fastrand::Rng;
use ofa_bench::duel::{self, Duel};
use ofa_bench::peers::backtrackers::Backtrackers;
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Lost, Summary};
use ofa_bench::tally::Spans;
use ofa_bench::{Compiled, Options, Suite, compiled, text};
use serde::Deserialize;

static CASES: &[Compiled<&ofa::Regex>] = compiled!("logs");

const ALLOWANCE: Duration = Duration::from_millis(90);
/// Too many for the branch predictor to learn by heart.
const LINES: usize = 2000;
/// How many pieces of a line are changed, if it still matches then.
const CHANGES: usize = 8;
/// A line is left out if it makes a backtracker go back more often than this. Some would take hours.
const STEPS: usize = 20_000;
const GOAL: Goal = Goal::new(3.0, 0.8, Lost::Percent(5));

#[derive(Deserialize)]
struct Format {
    name: String,
    lines: Vec<String>,
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Log formats", options);
    let formats = CASES.iter().map(|case| serde_json::from_str::<Format>(case.json));
    let all: Vec<_> =
        formats.collect::<Result<Vec<_>, _>>()?.into_iter().flat_map(|it| it.lines).collect();
    let mut hits = Vec::new();
    let mut misses = Vec::new();
    for (Format { name, lines }, ours) in suite.select(CASES)? {
        let pattern = ours.as_str();
        let peers = &mut Backtrackers::new(&name, pattern)?;
        let rng = &mut text::rng();
        let judge = RegexBuilder::new(pattern)
            .backtrack_limit(STEPS)
            .delegate_size_limit(1 << 30)
            .build()?;
        let matches = |line: &str| judge.is_match(line).ok();
        let matching: Vec<_> =
            lines.iter().cycle().take(LINES).map(|line| varied(line, rng, matches)).collect();
        let others = matching.iter().flat_map(|line| {
            let cut = text::prefix(line, rng.usize(..line.len()));
            [cut.to_owned(), all[rng.usize(..all.len())].clone()]
        });
        let failing: Vec<_> = others.filter(|line| matches(line) == Some(false)).collect();
        hits.push(measure(&suite, &format!("{name}/matching"), ours, peers, &matching)?);
        if !failing.is_empty() {
            misses.push(measure(&suite, &format!("{name}/failing"), ours, peers, &failing)?);
        }
    }
    let mut summary = Summary::default();
    for (title, duels) in [("Lines that match", &hits), ("Lines that do not", &misses)] {
        duel::print(title, "faster peer", duels, suite.options.rows());
        summary.speedups(title, &duel::speedups(duels), Goal::NONE);
    }
    summary.speedups("Both", &duel::speedups(hits.iter().chain(&misses)), GOAL);
    summary.print();
    suite.finish()
}

/// The line with other digits and words, and runs of them that are longer or shorter.
fn varied(line: &str, rng: &mut Rng, matches: impl Fn(&str) -> Option<bool>) -> String {
    let mut line = line.to_owned();
    for _ in 0..CHANGES {
        let start = rng.usize(..line.len());
        let is_digit = line.as_bytes()[start].is_ascii_digit();
        let is_alike =
            |byte: &u8| if is_digit { byte.is_ascii_digit() } else { byte.is_ascii_lowercase() };
        let len @ 1.. = line.bytes().skip(start).take_while(is_alike).count() else { continue };
        let new_len = if rng.bool() { len } else { rng.usize(1..=len + 3) };
        let piece: String =
            (0..new_len).map(|_| if is_digit { rng.digit(10) } else { rng.lowercase() }).collect();
        let changed = [&line[..start], &piece, &line[start + len..]].concat();
        if matches(&changed) == Some(true) {
            line = changed;
        }
    }
    line
}

fn measure(
    suite: &Suite,
    name: &str,
    ours: &ofa::Regex,
    Backtrackers { fancy, pcre2 }: &mut Backtrackers,
    lines: &[String],
) -> Result<Duel> {
    let on_fancy = || {
        lines.iter().try_fold(Spans::default(), |spans, line| {
            let groups = fancy.captures(line)?;
            anyhow::Ok(
                spans.and(groups.iter().flat_map(|it| it.iter().flatten()).map(|it| it.range())),
            )
        })
    };
    let expected = on_fancy()?;
    let entries = [
        suite.check(name, Engine::Ofa, &expected, || {
            let found = lines.iter().filter_map(|line| ours.captures(line));
            found.fold(Spans::default(), |spans, groups| {
                spans.and(groups.iter().flatten().map(|it| it.range()))
            })
        }),
        suite.check(name, Engine::FancyRegex, &expected, || on_fancy().unwrap_or_default()),
        pcre2.as_mut().and_then(|pcre2| {
            suite.check(name, Engine::Pcre2, &expected, move || {
                let add =
                    |spans: Spans, line: &String| spans.and(pcre2.groups_at(line.as_bytes(), 0));
                lines.iter().fold(Spans::default(), add)
            })
        }),
    ];
    Ok(Backtrackers::duel(name, ours.as_str(), race(ALLOWANCE, entries)))
}
