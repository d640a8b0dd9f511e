//! rebar's curated cases, against `regex` and PCRE2.

mod model;
mod pcre;

use std::time::Duration;

use anyhow::Result;
use ofa::bytes::Regex;
use ofa_bench::case::Case;
use ofa_bench::peers::pcre2::Pcre2;
use ofa_bench::race::{Engine, Entry, race};
use ofa_bench::report::{Goal, Lost, Speedups, Summary, Table, throughput_cell};
use ofa_bench::{Compiled, Options, Suite, compiled, text};
use serde::Deserialize;

use model::{Model, RegexCrate, Searcher};

static CASES: &[Compiled<&Regex>] = compiled!("rebar");

const ALLOWANCE: Duration = Duration::from_millis(500);

#[derive(Deserialize)]
struct RebarCase {
    #[serde(flatten)]
    case: Case,
    model: Model,
    #[serde(default)]
    substituted: bool,
}

/// A case with its haystack, split into lines beforehand so that only searching is timed.
struct Work<'a> {
    suite: &'a Suite,
    case: &'a Case,
    model: Model,
    haystack: &'a [u8],
    lines: Vec<&'a [u8]>,
}

impl Work<'_> {
    fn entry(&self, engine: Engine, mut searcher: impl Searcher + 'static) -> Option<Entry<'_>> {
        self.suite.check(&self.case.name, engine, &self.case.expect, move || {
            Some(self.model.run(&mut searcher, self.haystack, &self.lines) as u64)
        })
    }
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("rebar's cases", options);
    let mut table = Table::new(
        "GB/s. A case marked * has another haystack than in rebar's published results.",
        ["Case", "ofa", "regex", "PCRE2 JIT", "ofa / regex", "ofa / PCRE2"],
    );
    let mut over_regex = Speedups::default();
    let mut over_pcre2 = Speedups::default();
    for (RebarCase { case, model, substituted }, regex) in suite.select(CASES)? {
        let haystack = &case.haystack()?[..];
        let work =
            Work { suite: &suite, case: &case, model, haystack, lines: text::lines(haystack) };
        let pcre2 = Pcre2::new(&case.name, &case.pattern)
            .and_then(|pcre2| work.entry(Engine::Pcre2, pcre2));
        let peer = RegexCrate::new(&case.pattern)?;
        let entries = [work.entry(Engine::Ofa, regex), work.entry(Engine::Regex, peer), pcre2];
        let times @ [ofa, regex, pcre2] = race(ALLOWANCE, entries);

        let speeds = times.map(|time| throughput_cell(haystack.len(), time));
        let ratios =
            [over_regex.add(&case.name, ofa, regex), over_pcre2.add(&case.name, ofa, pcre2)];
        let mark = if substituted { " *" } else { "" };
        table.row(&format!("{}{mark}", case.name), speeds.into_iter().chain(ratios));
    }
    table.print();

    let mut summary = Summary::default();
    summary.speedups("ofa / regex", &over_regex, Goal::new(2.8, 0.8, Lost::Percent(5)));
    summary.speedups("ofa / PCRE2", &over_pcre2, Goal::NONE);
    summary.print();
    suite.finish()
}
