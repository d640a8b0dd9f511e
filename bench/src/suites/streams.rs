//! The paper's cases fed in chunks, against a scan of the whole buffer and against Hyperscan.

use std::time::Duration;

use anyhow::Result;
use ofa::bytes::Regex;
use ofa_bench::case::Case;
use ofa_bench::peers::hyperscan;
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Speedups, Summary, Table, throughput_cell};
use ofa_bench::tally::Ends;
use ofa_bench::{Compiled, Options, Suite, compiled};

static CASES: &[Compiled<&Regex>] = compiled!("streams");

const ALLOWANCE: Duration = Duration::from_millis(500);
const CHUNK_BYTES: usize = 64 << 10;
/// As in a FASTA file.
const LINE_BYTES: usize = 60;

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Streams", options);
    let mut table = Table::new(
        "GB/s, with every end position visited. Streams get chunks of 64 KiB, or lines of 60 bytes.",
        [
            "Case",
            "Stream",
            "Whole",
            "Hyperscan stream",
            "Stream / whole",
            "Stream / Hyperscan",
            "In lines / joined first",
        ],
    );
    let mut over_whole = Speedups::default();
    let mut over_hyperscan = Speedups::default();
    let mut over_joined = Speedups::default();
    for (case, regex) in suite.select::<Case, _>(CASES)? {
        let name = &case.name;
        let haystack = &case.haystack()?[..];
        let chunks: Vec<_> = haystack.chunks(CHUNK_BYTES).collect();
        let ends = case.ends(haystack)?;
        let entries = [
            suite.check(&format!("{name} (stream)"), Engine::Ofa, &ends, || feed(regex, &chunks)),
            suite.check(name, Engine::Ofa, &ends, || Ends::of(regex, haystack)),
            hyperscan::stream(&suite, &case, &chunks, ends),
        ];
        let times @ [stream, whole, peer] = race(ALLOWANCE, entries);
        let speeds = times.map(|time| throughput_cell(haystack.len(), time));
        let lines: Vec<_> = haystack[..haystack.len() / 5].chunks(LINE_BYTES).collect();
        let joined = || Ends::of(regex, &lines.concat());
        let ends = feed(regex, &lines);
        let entries = [
            suite.check(name, Engine::Ofa, &joined(), || feed(regex, &lines)),
            suite.check(name, Engine::Ofa, &ends, joined),
        ];
        let [in_lines, joined] = race(ALLOWANCE / 4, entries);
        let ratios = [
            over_whole.add(name, stream, whole),
            over_hyperscan.add(name, stream, peer),
            over_joined.add(name, in_lines, joined),
        ];
        table.row(name, speeds.into_iter().chain(ratios));
    }
    table.print();

    let mut summary = Summary::default();
    summary.speedups(
        "Stream / whole",
        &over_whole,
        Goal { mean: Some(0.9), worst: Some(0.7), lost: None },
    );
    summary.speedups("In lines / joined first", &over_joined, Goal::NONE);
    summary.speedups("Stream / Hyperscan", &over_hyperscan, Goal { mean: Some(1.0), ..Goal::NONE });
    summary.print();
    suite.finish()
}

fn feed(regex: &'static Regex, chunks: &[&[u8]]) -> Ends {
    let mut ends = Ends::default();
    let mut stream = regex.stream();
    for chunk in chunks {
        stream.feed(chunk, |end| ends.add(end));
    }
    stream.finish(|end| ends.add(end));
    ends
}
