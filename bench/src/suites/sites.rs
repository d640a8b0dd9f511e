//! Every end of DNA motifs with gaps or a mismatch, in a genome.

use std::time::Duration;

use anyhow::Result;
use ofa::bytes::Regex;
use ofa_bench::case::Case;
use ofa_bench::peers::{hyperscan, resharp};
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Speedups, Summary, Table, throughput_cell};
use ofa_bench::tally::Ends;
use ofa_bench::{Compiled, Options, Suite, compiled};

static CASES: &[Compiled<&Regex>] = compiled!("sites");

const ALLOWANCE: Duration = Duration::from_millis(400);

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Sites in a genome", options);
    let mut speedups = Speedups::default();
    let mut table = Table::new(
        "GB/s. ofa and Hyperscan visit every end position; regex and resharp count their matches.",
        ["Case", "ofa", "regex", "resharp", "Hyperscan", "ofa / fastest peer"],
    );
    for (case, ours) in suite.select::<Case, _>(CASES)? {
        let name = &case.name;
        let haystack = &case.haystack()?[..];
        let ends = case.ends(haystack)?;
        let regex = regex::bytes::Regex::new(&case.pattern)?;
        let count = || regex.find_iter(haystack).count();
        let entries = [
            suite.check(name, Engine::Ofa, &ends, || Ends::of(ours, haystack)),
            suite.check(name, Engine::Regex, &ours.find_iter(haystack).count(), count),
            resharp::find_all(&suite, &case, haystack)?,
            hyperscan::block(&suite, &case, haystack, ends),
        ];
        let times @ [ofa, peers @ ..] = race(ALLOWANCE, entries);
        let fastest = peers.into_iter().flatten().min_by(|a, b| a.0.total_cmp(&b.0));
        let speeds = times.map(|time| throughput_cell(haystack.len(), time));
        table.row(name, speeds.into_iter().chain([speedups.add(name, ofa, fastest)]));
    }
    table.print();
    let mut summary = Summary::default();
    summary.speedups(
        "ofa / fastest peer",
        &speedups,
        Goal { mean: Some(3.0), worst: Some(0.8), lost: None },
    );
    summary.print();
    suite.finish()
}
