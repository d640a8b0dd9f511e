//! Kinds of search in which one peer is at its best: PCRE2's JIT where a pattern backtracks, and
//! `regex` where a long line fails.

use std::time::Duration;

use anyhow::{Context, Result};
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::matching::Generator;
use ofa_bench::model::{Haystack, Model};
use ofa_bench::report::{Goal, Summary};
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled, rival};
use serde::Deserialize;

static CASES: &[Compiled<&ofa::Regex>] = compiled!("kinds");

const ALLOWANCE: Duration = Duration::from_millis(300);
/// Too many for the branch predictor to learn by heart.
const LINES: usize = 3000;

#[derive(Deserialize)]
struct Case {
    name: String,
    pattern: String,
    model: Model,
    peer: Peer,
    #[serde(flatten)]
    source: Source,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Peer {
    Pcre2,
    Regex,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Source {
    Corpus(String),
    /// A pattern from which each line is drawn.
    Lines(String),
}

impl Source {
    fn text(&self) -> Result<String> {
        match self {
            Self::Corpus(name) => {
                Corpus::named(name).context("there is no such corpus")?.load(text::WHOLE_TEXT_BYTES)
            }
            Self::Lines(pattern) => {
                let generator = Generator::new(pattern)?;
                let mut rng = text::rng();
                (0..LINES).map(|_| Ok(generator.draw(&mut rng)? + "\n")).collect()
            }
        }
    }
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Where a peer is at its best", options);
    let mut with_pcre2 = Vec::new();
    let mut with_regex = Vec::new();
    for (Case { name, pattern, model, peer, source }, ours) in suite.select(CASES)? {
        let text = source.text()?;
        let haystack = &Haystack::new(&text);
        match peer {
            Peer::Pcre2 => {
                with_pcre2.push(model.duel_with_pcre2(&suite, &name, ALLOWANCE, ours, haystack)?);
            }
            Peer::Regex => {
                let peer = rival::text(&pattern)?;
                with_regex.push(model.duel(&suite, &name, ALLOWANCE, ours, &peer, haystack)?);
            }
        }
    }
    let mut summary = Summary::default();
    let mut report = |peer: &str, duels: &[Duel], goal: Goal| {
        duel::print("Time for the whole text", peer, duels, Rows::All);
        summary.speedups(&format!("ofa / {peer}"), &duel::speedups(duels), goal);
    };
    report("PCRE2", &with_pcre2, Goal { mean: None, worst: Some(1.0), lost: None });
    report("regex", &with_regex, Goal { mean: Some(1.5), worst: Some(0.8), lost: None });
    summary.print();
    suite.finish()
}
