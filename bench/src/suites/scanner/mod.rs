//! A secret scanner's rules as one set, against Hyperscan's scan for their ends.

mod inputs;

use std::time::Duration;

use anyhow::Result;
use ofa::bytes::RegexSet;
use ofa_bench::peers::hyperscan;
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Speedups, Summary, Table, throughput_cell};
use ofa_bench::tally::Ends;
use ofa_bench::{Compiled, Options, Suite, all_spans, compiled, rival};
use regex_automata::hybrid::dfa::{DFA, OverlappingState};
use regex_automata::nfa::thompson;
use regex_automata::util::syntax;
use regex_automata::{Input, MatchKind};
use serde::Deserialize;

static CASES: &[Compiled<&RegexSet>] = compiled!("scanner");

const ALLOWANCE: Duration = Duration::from_millis(600);
const GOAL: Goal = Goal { mean: Some(1.3), worst: Some(0.6), lost: None };
const STREAM_GOAL: Goal = Goal { mean: Some(1.0), worst: Some(0.5), lost: None };
const CHUNK_BYTES: usize = 64 << 10;

#[derive(Deserialize)]
struct Rules {
    patterns: Vec<String>,
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("A secret scanner", options);
    let headings = [
        "Text",
        "all_captures",
        "end_positions",
        "Hyperscan",
        "all_captures / Hyperscan",
        "end_positions / Hyperscan",
        "replace_stream / Hyperscan's stream",
    ];
    let mut table = Table::new("Throughput in GB/s:", headings);
    let mut speedups = Speedups::default();
    let mut in_streams = Speedups::default();
    for case in CASES {
        let Rules { patterns } = serde_json::from_str(case.json)?;
        let set = case.ofa;
        let each = patterns.iter().map(|it| rival::bytes(it)).collect::<Result<Vec<_>>>()?;
        for (name, text) in
            inputs::all(&patterns)?.into_iter().filter(|it| suite.options.selects(it.0))
        {
            let text = text.as_bytes();
            let spans = all_spans!(each.iter().flat_map(|regex| regex.captures_iter(text)));
            let ends = every_end(&patterns, text)?;
            let our_ends = || {
                let mut ends = Ends::default();
                set.end_positions(text).for_each(|(end, rule)| ends.add((end + rule) as u64));
                ends
            };
            let times @ [captures, our_ends, theirs] = race(
                ALLOWANCE,
                [
                    suite.check(name, Engine::Ofa, &spans, || {
                        all_spans!(set.all_captures(text).map(|it| it.1))
                    }),
                    suite.check(name, Engine::Ofa, &ends, our_ends),
                    hyperscan::set(&suite, name, &patterns, text, ends),
                ],
            );
            let ratios = [("all_captures", captures), ("end_positions", our_ends)]
                .map(|(call, ours)| speedups.add(&format!("{name}/{call}"), ours, theirs));
            let replaced = set.find_iter(text).count() as u64;
            let redact = || set.replace_stream(text, std::io::sink(), b"[secret]").ok();
            let [ours, theirs] = race(
                ALLOWANCE,
                [
                    suite.check(name, Engine::Ofa, &Some(replaced), redact),
                    hyperscan::set_stream(&suite, name, &patterns, text.chunks(CHUNK_BYTES), ends),
                ],
            );
            let ratios = ratios.into_iter().chain([in_streams.add(name, ours, theirs)]);
            table.row(
                name,
                times.map(|time| throughput_cell(text.len(), time)).into_iter().chain(ratios),
            );
        }
    }
    table.print();
    let mut summary = Summary::default();
    summary.speedups("ofa / Hyperscan", &speedups, GOAL);
    summary.speedups("Redacting / Hyperscan's stream", &in_streams, STREAM_GOAL);
    summary.print();
    suite.finish()
}

/// The ends of each rule by regex-automata, with the rule's index added.
fn every_end(patterns: &[String], text: &[u8]) -> Result<Ends> {
    let mut ends = Ends::default();
    for (rule, pattern) in patterns.iter().enumerate() {
        let dfa = DFA::builder()
            .configure(DFA::config().match_kind(MatchKind::All))
            .syntax(syntax::Config::new().utf8(false))
            .thompson(thompson::Config::new().utf8(false))
            .build(pattern)?;
        let mut cache = dfa.create_cache();
        let mut state = OverlappingState::start();
        loop {
            dfa.try_search_overlapping_fwd(&mut cache, &Input::new(text), &mut state)?;
            let Some(found) = state.get_match() else { break };
            ends.add((found.offset() + rule) as u64);
        }
    }
    Ok(ends)
}
