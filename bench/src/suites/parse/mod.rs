//! Lines parsed into a struct, against `regex` with `str::parse`, `sscanf` and `parse-display`.

mod format;
mod hit;
mod point;
mod record;

use std::hint::black_box;
use std::time::Duration;

use anyhow::Result;
use fastrand::Rng;
use ofa_bench::race::{Engine, Entry, race};
use ofa_bench::report::{Goal, Speedups, Summary, Table, cell};
use ofa_bench::{Options, Suite};

use self::format::Format;

const ALLOWANCE: Duration = Duration::from_millis(1500);
const LINES: usize = 2000;

struct Results {
    table: Table,
    /// Over `regex`, `sscanf` and `parse-display`.
    speedups: [Speedups; 3],
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Parse", options);
    let table = Table::new(
        "Time to parse one line into a struct.",
        ["Case", "ofa", "regex", "sscanf", "parse-display", "Speed / regex"],
    );
    let mut results = Results { table, speedups: Default::default() };
    measure::<hit::Hit>(&suite, &mut results);
    measure::<point::Point>(&suite, &mut results);
    measure::<record::Record>(&suite, &mut results);
    results.table.print();

    let [regex, sscanf, parse_display] = &results.speedups;
    let mut summary = Summary::default();
    summary.speedups("ofa / regex", regex, Goal { mean: Some(3.0), ..Goal::NONE });
    summary.speedups("ofa / sscanf", sscanf, Goal::NONE);
    summary.speedups("ofa / parse-display", parse_display, Goal::NONE);
    summary.print();
    suite.finish()
}

fn measure<F: Format>(suite: &Suite, results: &mut Results) {
    if !suite.options.selects(F::NAME) {
        return;
    }
    let mut rng = Rng::with_seed(1);
    let (lines, digests): (Vec<_>, Vec<_>) = (0..LINES).map(|_| F::generate(&mut rng)).unzip();
    let work =
        Work { suite, name: F::NAME, lines, sum: digests.into_iter().fold(0, u64::wrapping_add) };
    // Both of the other libraries run on the engine of `regex`.
    let entries = [
        work.entry("derive", Engine::Ofa, F::ofa()),
        work.entry("captures", Engine::Regex, F::regex()),
        work.entry("sscanf", Engine::Regex, F::sscanf()),
        work.entry("parse-display", Engine::Regex, F::parse_display()),
    ];
    let times @ [ours, peers @ ..] = race(ALLOWANCE, entries);
    let ratios = results.speedups.iter_mut().zip(peers);
    let ratios: Vec<_> = ratios.map(|(speedups, peer)| speedups.add(F::NAME, ours, peer)).collect();
    let times = times.map(|time| cell(time.map(|time| time.per(LINES))));
    results.table.row(F::NAME, times.into_iter().chain(ratios.into_iter().take(1)));
}

struct Work<'a> {
    suite: &'a Suite,
    name: &'static str,
    lines: Vec<String>,
    /// Of the lines' digests.
    sum: u64,
}

impl Work<'_> {
    fn entry<'a>(
        &'a self,
        library: &str,
        engine: Engine,
        mut parse: impl FnMut(&'a str) -> Option<u64> + 'a,
    ) -> Option<Entry<'a>> {
        let case = format!("{} ({library})", self.name);
        self.suite.check(&case, engine, &Some(self.sum), move || {
            let mut lines = self.lines.iter();
            lines.try_fold(0, |sum, line| Some(parse(black_box(line))?.wrapping_add(sum)))
        })
    }
}
