//! Patterns from real programs, doing what those programs do, against `regex`.

mod searcher;

use std::fmt::Debug;
use std::time::Duration;

use anyhow::Result;
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::report::{Ratio, Speedups, Summary, Table, cell, pattern_cell};
use ofa_bench::wild::{AnyRegex, RealLines, Wild};
use ofa_bench::{Compiled, Suite, compiled};
use regex_syntax::hir::Look;

use searcher::Searcher;

static CASES: &[Compiled<AnyRegex>] = compiled!("wild");

const ALLOWANCE: Duration = Duration::from_millis(30);
const WORST_SHOWN: usize = 10;

/// The times of ofa and of `regex`.
type Times = [Option<Seconds>; 2];

struct Measured {
    wild: Wild,
    /// The pattern starts with `^`, so a search of a whole text is over at once.
    anchored: bool,
    /// In the order of [`Work::ALL`].
    times: [Times; Work::ALL.len()],
}

#[derive(Clone, Copy, PartialEq)]
enum Work {
    ShortLines,
    FindIter,
    ReplaceAll,
}

impl Work {
    const ALL: [Self; 3] = [Self::ShortLines, Self::FindIter, Self::ReplaceAll];

    fn name(self) -> &'static str {
        match self {
            Self::ShortLines => "Short lines",
            Self::FindIter => "`find_iter`",
            Self::ReplaceAll => "`replace_all`",
        }
    }
}

fn main() -> Result<()> {
    let suite = Suite::start("Patterns from real programs")?;
    let real = RealLines::load()?;
    let mut measured = Vec::new();
    for (wild, regex) in suite.select::<Wild, _>(CASES)? {
        let pattern = &wild.pattern;
        let hir = regex_syntax::ParserBuilder::new().utf8(false).build().parse(pattern)?;
        let anchored = hir.properties().look_set_prefix().contains(Look::Start);
        let has_groups = hir.properties().explicit_captures_len() > 0;
        let (lines, text) = (real.short_lines(&[pattern])?, real.whole_text(pattern)?);
        let trial = Trial { suite: &suite, name: &wild.name, has_groups, lines, text };
        let times = match regex {
            AnyRegex::Str(ours) => trial.run(ours, &regex::Regex::new(pattern)?),
            AnyRegex::Bytes(ours) => trial.run(ours, &regex::bytes::Regex::new(pattern)?),
        };
        measured.push(Measured { wild, anchored, times });
    }

    let mut summary = Summary::default();
    for work in Work::ALL {
        print_cases(work, &measured, suite.options.all);
        summarize(work, &measured, &mut summary);
    }
    summary.print();
    suite.finish()
}

/// One pattern's input.
struct Trial<'a> {
    suite: &'a Suite,
    name: &'a str,
    has_groups: bool,
    lines: Vec<String>,
    text: String,
}

impl Trial<'_> {
    fn run(&self, ours: &(impl Searcher + ?Sized), peer: &impl Searcher) -> [Times; 3] {
        let Self { lines, text, .. } = self;
        let short = if self.has_groups {
            self.duel("captures", || ours.capture_each(lines), || peer.capture_each(lines))
        } else {
            self.duel("is_match", || ours.test_each(lines), || peer.test_each(lines))
        };
        let template = if self.has_groups { "<${1}>" } else { "<>" };
        [
            short.map(|time| time.map(|time| time.per(lines.len()))),
            self.duel("find_iter", || ours.spans(text), || peer.spans(text)),
            self.duel(
                "replace_all",
                || ours.rewrite(text, template),
                || peer.rewrite(text, template),
            ),
        ]
    }

    fn duel<R: PartialEq + Debug>(
        &self,
        call: &str,
        ours: impl Fn() -> R,
        peer: impl Fn() -> R,
    ) -> Times {
        let (name, expected) = (format!("{} ({call})", self.name), peer());
        let ours = self.suite.check(&name, Engine::Ofa, &expected, ours);
        race(ALLOWANCE, [ours, self.suite.check(&name, Engine::Regex, &expected, peer)])
    }
}

fn print_cases(work: Work, measured: &[Measured], all: bool) {
    let speedup = |case: &Measured| {
        let [ofa, regex] = case.times[work as usize];
        Ratio::speedup(ofa, regex)
    };
    let mut cases: Vec<_> = measured.iter().collect();
    if !all {
        // A wrong result has no speed-up, and comes first.
        let key = |case| speedup(case).map_or(0.0, |ratio| ratio.0);
        cases.sort_by(|a, b| key(a).total_cmp(&key(b)));
        cases.truncate(WORST_SHOWN);
    }
    let unit = if work == Work::ShortLines { "a line" } else { "the whole text" };
    let which = if all { "every pattern" } else { "the worst patterns" };
    let mut table = Table::new(
        &format!("{}, {which}, time for {unit}:", work.name()),
        ["Case", "ofa", "regex", "ofa / regex", "Pattern"],
    );
    for case in cases {
        let [ofa, regex] = case.times[work as usize].map(cell);
        table.row(
            &case.wild.name,
            [ofa, regex, cell(speedup(case)), pattern_cell(&case.wild.pattern)],
        );
    }
    table.print();
}

fn summarize(work: Work, measured: &[Measured], summary: &mut Summary) {
    let (mut all, mut scanning) = (Speedups::default(), Speedups::default());
    for case in measured {
        let [ofa, regex] = case.times[work as usize];
        all.add(&case.wild.name, ofa, regex);
        if !case.anchored {
            scanning.add(&case.wild.name, ofa, regex);
        }
    }
    if work == Work::ShortLines {
        summary.speedups(work.name(), &all, Some(2.5), Some(0.5));
    } else {
        summary.speedups(work.name(), &all, Some(1.5), None);
        summary.speedups(&format!("{}, unanchored only", work.name()), &scanning, None, None);
    }
}
