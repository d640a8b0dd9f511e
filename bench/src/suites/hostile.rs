//! Input chosen to hurt: text on which a filter fires constantly, and patterns that tempt an
//! engine into more than linear time.

use std::fmt::Debug;
use std::time::Duration;

use anyhow::Result;
use ofa::bytes::Regex;
use ofa_bench::case::Case;
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::report::{Goal, Ratio, Speedups, Summary, Table, Target, cell, throughput_cell};
use ofa_bench::tally::Ends;
use ofa_bench::{Compiled, Options, Suite, compiled, group_spans, match_spans};

/// Each pattern by default and with `simd = false`.
static FILTERS: &[Compiled<[&Regex; 2]>] = compiled!("filters");
static LINEAR: &[Compiled<&Regex>] = compiled!("linear");

const ALLOWANCE: Duration = Duration::from_millis(200);
/// Linear time gives 10 and quadratic 100. The slack is for caches and noise.
const MOST_GROWTH: Ratio = Ratio(15.0);

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Hostile input", options);
    let mut summary = Summary::default();
    false_alarms(&suite, &mut summary)?;
    growth(&suite, &mut summary)?;
    summary.print();
    suite.finish()
}

fn false_alarms(suite: &Suite, summary: &mut Summary) -> Result<()> {
    let mut table = Table::new(
        "GB/s on text that a filter cannot reject.",
        ["Case", "Search", "ofa", "ofa, no simd", "ofa / no simd"],
    );
    let mut searches = ["`end_positions`", "`find_iter`"].map(|name| (name, Speedups::default()));
    for (case, machines) in suite.select::<Case, _>(FILTERS)? {
        let haystack = &case.haystack()?[..];
        let ends = case.ends(haystack)?;
        let spans = match_spans!(regex::bytes::Regex::new(&case.pattern)?, haystack);
        let sides = [(Engine::Ofa, machines[0]), (Engine::Scalar, machines[1])];
        let times = [
            compare(suite, &case, sides, &[ends; 2], |regex| Ends::of(regex, haystack)),
            compare(suite, &case, sides, &[spans; 2], |regex| match_spans!(regex, haystack)),
        ];
        for ((search, speedups), times) in searches.iter_mut().zip(times) {
            let [ofa, scalar] = times.map(|time| throughput_cell(haystack.len(), time));
            let ratio = speedups.add(&case.name, times[0], times[1]);
            table.row(&case.name, [(*search).to_owned(), ofa, scalar, ratio]);
        }
    }
    table.print();
    for (search, speedups) in &searches {
        summary.speedups(
            &format!("{search}, ofa / no simd"),
            speedups,
            Goal { worst: Some(0.5), ..Goal::NONE },
        );
    }
    Ok(())
}

fn growth(suite: &Suite, summary: &mut Summary) -> Result<()> {
    let mut table = Table::new(
        "Time for one search, and for one of ten times the input. A small `budget` puts the `nfa` \
         cases on the NFA.",
        ["Case", "Search", "1x", "10x", "Growth"],
    );
    let mut growths = Vec::new();
    for (case, ours) in suite.select::<Case, _>(LINEAR)? {
        let short = case.haystack()?;
        let long = case.haystack_of(case.repeat_to.map(|n| 10 * n))?;
        let texts = [(Engine::Ofa, &short[..]), (Engine::Ofa, &long[..])];
        let peer = regex::bytes::Regex::new(&case.pattern)?;
        let ends = [case.ends(&short)?, case.ends(&long)?];
        let spans = texts.map(|(_, text)| peer.find(text).map(|found| found.range()));
        let groups = texts.map(|(_, text)| group_spans!(peer, text));
        let find = |text| ours.find(text).map(|found| found.range());
        let searches = [
            ("`end_positions`", compare(suite, &case, texts, &ends, |text| Ends::of(ours, text))),
            ("`find`", compare(suite, &case, texts, &spans, find)),
            ("`captures`", compare(suite, &case, texts, &groups, |text| group_spans!(ours, text))),
        ];
        for (search, [short, long]) in searches {
            let growth = Ratio::speedup(short, long);
            table.row(&case.name, [search.to_owned(), cell(short), cell(long), cell(growth)]);
            growths.extend(growth.map(|growth| (format!("{}, {search}", case.name), growth)));
        }
    }
    table.print();
    if let Some((name, most)) = growths.iter().max_by(|a, b| a.1.0.total_cmp(&b.1.0)) {
        summary.figure(&format!("Most growth ({name})"), *most, Target::AtMost(MOST_GROWTH));
    }
    Ok(())
}

/// Races one search on two arguments: two machines, or two texts.
fn compare<A: Copy, R: PartialEq + Debug>(
    suite: &Suite,
    case: &Case,
    sides: [(Engine, A); 2],
    expected: &[R; 2],
    search: impl Fn(A) -> R,
) -> [Option<Seconds>; 2] {
    let search = &search;
    let entry = |side: usize| {
        let (engine, argument) = sides[side];
        suite.check(&case.name, engine, &expected[side], move || search(argument))
    };
    race(ALLOWANCE, [0, 1].map(entry))
}
