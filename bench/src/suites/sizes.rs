//! Throughput from 16 bytes to 100 MB, with `memchr` as the ceiling.

use std::time::Duration;

use anyhow::Result;
use ofa::bytes::Regex;
use ofa_bench::case::Case;
use ofa_bench::oracle::Oracle;
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::report::{Ratio, Table, cell, pattern_cell, throughput_cell};
use ofa_bench::tally::Ends;
use ofa_bench::{Compiled, Options, Suite, compiled};

static CASES: &[Compiled<&Regex>] = compiled!("sizes");

const ALLOWANCE: Duration = Duration::from_millis(200);
const SIZES: [(&str, usize); 9] = [
    ("16 B", 16),
    ("64 B", 64),
    ("256 B", 256),
    ("1 kB", 1_000),
    ("10 kB", 10_000),
    ("100 kB", 100_000),
    ("1 MB", 1_000_000),
    ("10 MB", 10_000_000),
    ("100 MB", 100_000_000),
];
/// Smaller inputs are successive slices of this much text, so that no one slice sets the figure.
const LEAST_TEXT: usize = 100_000;
/// In no English text, so `memchr` reads to the end.
const ABSENT_BYTE: u8 = 0;

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Input sizes", options);
    for (case, regex) in suite.select::<Case, _>(CASES)? {
        let mut table = Table::new(
            &format!("GB/s for {}, {}.", case.name, pattern_cell(&case.pattern)),
            ["Input", "ofa `end_positions`", "ofa `find_iter`", "regex", "memchr", "ofa / regex"],
        );
        for (label, size) in SIZES {
            let text = case.haystack_of(Some(size.max(LEAST_TEXT)))?;
            let slices: Vec<_> = text.chunks_exact(size).collect();
            let times @ [_, ofa, peer, _] = measure(&suite, &case, regex, &slices)?;
            let speeds = times.map(|time| throughput_cell(size * slices.len(), time));
            table.row(label, speeds.into_iter().chain([cell(Ratio::speedup(ofa, peer))]));
        }
        table.print();
    }
    suite.finish()
}

fn measure(
    suite: &Suite,
    case: &Case,
    ours: &Regex,
    slices: &[&[u8]],
) -> Result<[Option<Seconds>; 4]> {
    let oracle = Oracle::new(&case.pattern)?;
    let peer = regex::bytes::Regex::new(&case.pattern)?;
    let end_sum = slices.iter().map(|slice| Ok(oracle.ends(slice)?.sum)).sum::<Result<u64>>()?;
    let peer_count = || slices.iter().map(|slice| peer.find_iter(slice).count()).sum::<usize>();
    let count = peer_count();
    let entries = [
        suite.check(&case.name, Engine::Ofa, &end_sum, || {
            slices.iter().map(|slice| Ends::of(ours, slice).sum).sum()
        }),
        suite.check(&case.name, Engine::Ofa, &count, || {
            slices.iter().map(|slice| ours.find_iter(slice).count()).sum()
        }),
        suite.check(&case.name, Engine::Regex, &count, peer_count),
        suite.check(&case.name, Engine::Memchr, &0, || {
            slices.iter().filter_map(|slice| memchr::memchr(ABSENT_BYTE, slice)).count()
        }),
    ];
    Ok(race(ALLOWANCE, entries))
}
