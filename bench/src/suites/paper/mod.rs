//! The paper's cases: every end position in 10 MB of English or DNA.

mod chart;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use ofa::bytes::Regex;
use ofa_bench::case::Case;
use ofa_bench::forward_dfa::ForwardDfa;
use ofa_bench::peers::{hyperscan, resharp};
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::report::{
    Goal, Lost, Ratio, Speedups, Summary, Table, Target, cell, float, throughput, throughput_cell,
};
use ofa_bench::tally::Ends;
use ofa_bench::{Compiled, Options, Suite, compiled, reads};

/// The default, `simd = false`, and the paper's setting with its reads counted.
type Machines = [&'static Regex; 3];

static CASES: &[Compiled<Machines>] = compiled!("paper");

const ALLOWANCE: Duration = Duration::from_millis(900);
const ENGINES: [Engine; 6] = [
    Engine::Ofa,
    Engine::Scalar,
    Engine::ForwardDfa,
    Engine::Regex,
    Engine::Resharp,
    Engine::Hyperscan,
];

struct Measured {
    case: Case,
    bytes: usize,
    /// In the order of [`ENGINES`].
    times: [Option<Seconds>; ENGINES.len()],
    percent_read: Option<f64>,
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("The paper's cases", options);
    let cases = suite.select(CASES)?.into_iter();
    let measured = cases.map(|(case, machines)| measure(&suite, case, machines));
    let measured: Vec<_> = measured.collect::<Result<_>>()?;

    let mut summary = Summary::default();
    report_throughput(&measured, &mut summary);
    report_skipping(&measured, &mut summary);
    summary.print();

    if let Some(path) = &suite.options.chart {
        let rows: Vec<_> = measured.iter().map(chart_row).collect();
        std::fs::write(path, chart::draw(&ENGINES, &rows))
            .with_context(|| format!("cannot write {}", path.display()))?;
    }
    suite.finish()
}

fn measure(suite: &Suite, case: Case, machines: Machines) -> Result<Measured> {
    let [default, scalar, counting] = machines;
    let haystack = &case.haystack()?[..];
    let ends = case.ends(haystack)?;
    let ours = |engine, regex: &'static Regex| {
        suite.check(&case.name, engine, &ends, move || Ends::of(regex, haystack))
    };

    let counted_rightly = ours(Engine::Scalar, counting).is_some();
    let reads = reads::take();
    ensure!(reads > 0, "the scan for {} bypasses the runtime that counts reads", case.name);
    let percent_read = counted_rightly.then(|| 100.0 * float(reads) / float(haystack.len()));

    // The data has no count of leftmost-first matches, so ofa and `regex` check each other.
    let regex = regex::bytes::Regex::new(&case.pattern)?;
    let count = || regex.find_iter(haystack).count();
    let matches = count();
    suite.check(&case.name, Engine::Ofa, &matches, || default.find_iter(haystack).count());

    let forward = ForwardDfa::new(&case.pattern)?;
    let entries = [
        ours(Engine::Ofa, default),
        ours(Engine::Scalar, scalar),
        suite.check(&case.name, Engine::ForwardDfa, &ends, || forward.ends(haystack)),
        suite.check(&case.name, Engine::Regex, &matches, count),
        resharp::find_all(suite, &case, haystack)?,
        hyperscan::block(suite, &case, haystack, ends),
    ];
    let times = race(ALLOWANCE, entries);
    Ok(Measured { case, bytes: haystack.len(), times, percent_read })
}

fn report_throughput(measured: &[Measured], summary: &mut Summary) {
    let mut table = Table::new(
        "GB/s. ofa and Hyperscan visit every end position; regex and resharp count their matches.",
        ["Case"].into_iter().chain(ENGINES.map(Engine::label)).chain(["ofa / fastest peer"]),
    );
    let mut speedups = Speedups::default();
    for Measured { case, bytes, times, .. } in measured {
        let [ofa, _, _, peers @ ..] = *times;
        let fastest = peers.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0));
        let speedup = speedups.add(&case.name, ofa, fastest);
        let speeds = times.map(|time| throughput_cell(*bytes, time));
        table.row(&case.name, speeds.into_iter().chain([speedup]));
    }
    table.print();
    summary.speedups("ofa / fastest peer", &speedups, Goal::new(3.5, 0.8, Lost::Cases(2)));
}

fn report_skipping(measured: &[Measured], summary: &mut Summary) {
    let mut table = Table::new(
        "Bytes read with `lookahead = 12, simd = false`, and the speed-up of `simd = false` over \
         the forward DFA.",
        ["Case", "Read", "Read in the paper", "Speed-up", "Speed-up in the paper"],
    );
    let mut speedups = Speedups::default();
    let mut reading_more = None;
    for Measured { case, times, percent_read, .. } in measured {
        let [_, scalar, forward, ..] = *times;
        let cells = [
            cell(percent_read.map(|percent| format!("{percent:.1}%"))),
            cell(case.paper.map(|paper| format!("{}%", paper.percent_read))),
            speedups.add(&case.name, scalar, forward),
            cell(case.paper.map(|paper| Ratio(paper.speedup))),
        ];
        table.row(&case.name, cells);
        if let Some((ours, paper)) = percent_read.zip(case.paper) {
            *reading_more.get_or_insert(0) += usize::from(ours > paper.percent_read + 1.0);
        }
    }
    table.print();
    summary.speedups("no simd / forward DFA", &speedups, Goal::new(2.2, 0.95, Lost::Cases(0)));
    if let Some(cases) = reading_more {
        summary.figure(
            "Cases that read over a point more than the paper",
            cases,
            Target::AtMost(0),
        );
    }
}

fn chart_row(measured: &Measured) -> chart::Row<'_> {
    let speeds = measured.times.map(|time| time.map(|time| throughput(measured.bytes, time)));
    chart::Row { name: &measured.case.name, speeds: speeds.to_vec() }
}
