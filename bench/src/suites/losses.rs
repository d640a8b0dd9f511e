//! Small cases, each standing for a kind of search that tempts ofa to be slower than `regex`.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use ofa_bench::duel::{self, Rows};
use ofa_bench::model::{Haystack, Model, Outcome};
use ofa_bench::race::Engine;
use ofa_bench::report::{Goal, Summary};
use ofa_bench::{Compiled, Options, Suite, compiled, rival, text};
use serde::Deserialize;

static CASES: &[Compiled<&ofa::Regex>] = compiled!("losses");

const ALLOWANCE: Duration = Duration::from_millis(300);

#[derive(Deserialize)]
struct Loss {
    name: String,
    pattern: String,
    model: Model,
    #[serde(flatten)]
    source: Source,
    expect: Option<usize>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Source {
    File { haystack: PathBuf, repeat_to: Option<usize> },
    Pieces { text: Vec<(String, usize)>, times: usize },
}

impl Source {
    fn text(&self) -> Result<String> {
        match self {
            Self::File { haystack, repeat_to } => {
                let file = String::from_utf8(text::read(haystack)?)?;
                let length = repeat_to.unwrap_or(file.len());
                let mut text = file.repeat(length.div_ceil(file.len().max(1)));
                text.truncate(text::prefix(&text, length).len());
                Ok(text)
            }
            Self::Pieces { text, times } => {
                let unit: String = text.iter().map(|(piece, count)| piece.repeat(*count)).collect();
                Ok(unit.repeat(*times))
            }
        }
    }
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Hard kinds of search", options);
    let mut duels = Vec::new();
    for (Loss { name, pattern, model, source, expect }, ours) in suite.select(CASES)? {
        let text = source.text()?;
        let haystack = Haystack::new(&text);
        if let Some(expect) = expect.map(Outcome::Number) {
            suite.check(&name, Engine::Ofa, &expect, || model.on_ofa(ours, &haystack));
        }
        duels.push(model.duel(
            &suite,
            &name,
            ALLOWANCE,
            ours,
            &rival::text(&pattern)?,
            &haystack,
        )?);
    }
    duel::print("Time for the whole text", "regex", &duels, Rows::All);

    let mut summary = Summary::default();
    summary.speedups(
        "ofa / regex",
        &duel::speedups(&duels),
        Goal { mean: Some(2.0), worst: Some(0.8), lost: None },
    );
    summary.print();
    suite.finish()
}
