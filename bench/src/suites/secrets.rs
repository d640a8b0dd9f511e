//! The rules of a secret scanner: `captures_iter` over source code and a log.

use std::time::Duration;

use anyhow::{Result, ensure};
use ofa_bench::case::Rule;
use ofa_bench::matching::plant;
use ofa_bench::model::{Haystack, Model};
use ofa_bench::report::{Goal, Lost, Summary};
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled, duel, rival};

static CASES: &[Compiled<&ofa::Regex>] = compiled!("secrets");

const ALLOWANCE: Duration = Duration::from_millis(60);

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Secret-scanning rules", options);
    let rules = suite.select::<Rule, _>(CASES)?;
    let mut duels = Vec::new();
    for corpus in [Corpus::Code, Corpus::Log].into_iter().filter(|_| !rules.is_empty()) {
        let clean = corpus.load(text::WHOLE_TEXT_BYTES)?;
        for (rule, ours) in &rules {
            let name = format!("{}/{}", rule.name, corpus.name());
            let peer = rival::text(&rule.pattern)?;
            let text = plant(&rule.pattern, &clean)?;
            ensure!(peer.is_match(&text), "no secret was planted for {name}");
            let haystack = Haystack::new(&text);
            duels.push(Model::CapturesIter.duel(&suite, &name, ALLOWANCE, ours, &peer, &haystack)?);
        }
    }
    duel::print("`captures_iter`, time for 200 kB", "regex", &duels, suite.options.rows());

    let mut summary = Summary::default();
    summary.speedups("ofa / regex", &duel::speedups(&duels), Goal::new(5.0, 0.7, Lost::Percent(5)));
    summary.print();
    suite.finish()
}
