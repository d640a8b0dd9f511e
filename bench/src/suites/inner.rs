//! Groups in look-arounds: `captures_iter` on each line, against the faster of `fancy-regex` and PCRE2's JIT.

use std::time::Duration;

use anyhow::{Context, Result};
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::peers::backtrackers::Backtrackers;
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Summary};
use ofa_bench::tally::Spans;
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled};
use serde::Deserialize;

static CASES: &[Compiled<&ofa::Regex>] = compiled!("inner");

const ALLOWANCE: Duration = Duration::from_millis(300);

#[derive(Deserialize)]
struct Case {
    name: String,
    corpus: String,
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Groups in look-arounds", options);
    let mut duels = Vec::new();
    for (Case { name, corpus }, ours) in suite.select(CASES)? {
        let text = Corpus::named(&corpus)
            .context("there is no such corpus")?
            .load(text::WHOLE_TEXT_BYTES)?;
        duels.push(measure(&suite, &name, ours, &text.lines().collect::<Vec<_>>())?);
    }
    duel::print("Time for the lines of 200 kB", "faster peer", &duels, Rows::All);
    let mut summary = Summary::default();
    summary.speedups(
        "ofa / faster peer",
        &duel::speedups(&duels),
        Goal { mean: Some(2.0), ..Goal::NONE },
    );
    summary.print();
    suite.finish()
}

fn measure(suite: &Suite, name: &str, ours: &ofa::Regex, lines: &[&str]) -> Result<Duel> {
    let Backtrackers { fancy, pcre2 } = &mut Backtrackers::new(name, ours.as_str())?;
    let on_fancy = || {
        let found = lines.iter().flat_map(|line| fancy.captures_iter(*line)).map_while(Result::ok);
        found.fold(Spans::default(), |spans, groups| {
            spans.and(groups.iter().flatten().map(|it| it.range()))
        })
    };
    let expected = on_fancy();
    let entries = [
        suite.check(name, Engine::Ofa, &expected, || {
            let found = lines.iter().flat_map(|line| ours.captures_iter(line));
            found.fold(Spans::default(), |spans, groups| {
                spans.and(groups.iter().flatten().map(|it| it.range()))
            })
        }),
        suite.check(name, Engine::FancyRegex, &expected, on_fancy),
        pcre2.as_mut().and_then(|pcre2| {
            suite.check(name, Engine::Pcre2, &expected, move || {
                lines
                    .iter()
                    .fold(Spans::default(), |spans, line| pcre2.add_groups(spans, line.as_bytes()))
            })
        }),
    ];
    Ok(Backtrackers::duel(name, ours.as_str(), race(ALLOWANCE, entries)))
}
