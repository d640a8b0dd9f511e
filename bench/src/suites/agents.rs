//! The rules of a user-agent parser: `captures` on each of 1,500 real lines.

use std::time::Duration;

use anyhow::Result;
use ofa_bench::case::Rule;
use ofa_bench::model::{Haystack, Model};
use ofa_bench::report::{Goal, Lost, Summary};
use ofa_bench::{Compiled, Options, Suite, compiled, duel, rival, text};

static CASES: &[Compiled<&ofa::Regex>] = compiled!("agents");

const ALLOWANCE: Duration = Duration::from_millis(60);

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("User-agent rules", options);
    let mut duels = Vec::new();
    for (Rule { name, pattern }, ours) in suite.select(CASES)? {
        let text = String::from_utf8(text::read("corpora/user-agents.txt")?)?;
        let peer = rival::text(&pattern)?;
        duels.push(Model::Captures.duel_with_both(
            &suite,
            &name,
            ALLOWANCE,
            ours,
            &peer,
            &Haystack::new(&text),
        )?);
    }
    duel::print("`captures`, time for all lines", "faster peer", &duels, suite.options.rows());

    let mut summary = Summary::default();
    summary.speedups(
        "ofa / faster peer",
        &duel::speedups(&duels),
        Goal::new(2.8, 0.9, Lost::Percent(1)),
    );
    summary.print();
    suite.finish()
}
