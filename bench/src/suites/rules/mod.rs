//! Tables of rules as sets: which rule matches, where, and with what groups.

mod cost;
mod inputs;
mod works;

use anyhow::Result;
use ofa::RegexSet;
use ofa_bench::race::Seconds;
use ofa_bench::report::{Goal, Speedups, Summary, Table, cell};
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled};
use serde::Deserialize;

use works::Work;

static CASES: &[Compiled<&RegexSet>] = compiled!("rules");

/// How much text is cut into tokens.
const TOKEN_BYTES: usize = 20_000;

#[derive(Deserialize)]
struct Rules {
    name: String,
    patterns: Vec<String>,
}

/// Each work, its peer, and the mean and the worst case that it is to have.
const WORKS: [(&str, &str, Option<f64>, Option<f64>); 6] = [
    ("first", "regex-filtered", Some(5.0), Some(3.0)),
    ("which", "the faster of RegexSet and a loop", Some(2.0), Some(0.8)),
    ("all_captures", "a loop over regex", Some(10.0), Some(5.0)),
    ("end_positions", "Hyperscan", Some(2.0), None),
    ("find_iter", "regex on the alternation", Some(2.0), Some(0.8)),
    ("first for tokens", "a loop over regex", Some(2.0), Some(0.8)),
];

struct Results {
    table: Table,
    speedups: [Speedups; WORKS.len()],
}

impl Results {
    fn add(&mut self, work: &str, case: &str, [ours, theirs]: [Option<Seconds>; 2]) {
        let place = WORKS.iter().position(|known| known.0 == work).expect("the work is listed");
        self.table
            .row(case, [cell(ours), cell(theirs), self.speedups[place].add(case, ours, theirs)]);
    }
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Tables of rules", options);
    let table =
        Table::new("Time for a line, or for a whole text:", ["Case", "ofa", "Peer", "ofa / peer"]);
    let mut results = Results { table, speedups: Default::default() };
    for (rules, set) in suite.select::<Rules, _>(CASES)? {
        measure(&Work::new(&suite, &rules.name, set, &rules.patterns)?, &mut results)?;
    }
    results.table.print();
    let mut summary = Summary::default();
    for ((work, peer, mean, worst), speedups) in WORKS.into_iter().zip(&results.speedups) {
        summary.speedups(&format!("`{work}` / {peer}"), speedups, Goal { mean, worst, lost: None });
    }
    // It has a name of its own, so that a filter can leave this slow step out.
    if suite.options.selects("build") && text::data_folder().is_some() {
        cost::compare(&mut summary)?;
    }
    summary.print();
    suite.finish()
}

fn measure(work: &Work<'_>, results: &mut Results) -> Result<()> {
    let name = work.name;
    let mut add = |kind, call: &str, times| results.add(kind, &format!("{name}/{call}"), times);
    match name.trim_end_matches(|it: char| it.is_ascii_digit()) {
        "enzymes" => {
            add("end_positions", "end_positions", work.ends(&String::from_utf8(text::genome()?)?));
        }
        "veryl" => {
            let source = String::from_utf8(text::read("corpora/parol-veryl.vl")?)?;
            add("find_iter", "find_iter", work.find_iter(&source)?);
        }
        "numbered" => {
            add("find_iter", "find_iter", work.find_iter(&inputs::numbered(work.patterns.len())?)?);
        }
        "words" | "phrases" | "mixed" => {
            add(
                "find_iter",
                "find_iter",
                work.find_iter(&Corpus::English.load(text::WHOLE_TEXT_BYTES)?)?,
            );
        }
        "tokens" => {
            add("first for tokens", "first", work.tokens(&Corpus::English.load(TOKEN_BYTES)?));
        }
        "secrets" => {
            for corpus in [Corpus::Code, Corpus::Log] {
                let text = inputs::with_secrets(corpus, work.patterns)?;
                add(
                    "all_captures",
                    &format!("all_captures/{}", corpus.name()),
                    work.all_captures(&text),
                );
                add("find_iter", &format!("find_iter/{}", corpus.name()), work.find_iter(&text)?);
            }
        }
        _ => {
            let text = if name.starts_with("hosts") {
                inputs::hosts(work.patterns)?
            } else {
                String::from_utf8(text::read("corpora/user-agents.txt")?)?
            };
            let lines: Vec<_> = text.lines().collect();
            if matches!(name, "browsers" | "devices") {
                add("first", "first", work.first(&lines)?);
            }
            add("which", "is_match", work.is_match(&lines)?);
            add("which", "matches", work.matches(&lines)?);
        }
    }
    Ok(())
}
