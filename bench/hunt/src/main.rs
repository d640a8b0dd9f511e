//! Looks for cliffs: generated patterns on real text and on near misses, against the faster of `regex`
//! and PCRE2's JIT.

mod near;
mod search;

use std::collections::HashSet;
use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use clap::Parser;
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::model::Haystack;
use ofa_bench::report::{Goal, Lost, Ratio, Summary, Target, cell};
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled, rival};

use search::{Search, Text};

static CASES: &[Compiled<&ofa::Regex>] = compiled!("hunt");

const TRYING: bool = cfg!(feature = "try");
const ALLOWANCE: Duration = Duration::from_millis(if TRYING { 200 } else { 4 });
/// A search with a speed-up under this is a cliff.
const CLIFF: Ratio = Ratio(0.6);
/// Every cliff is listed, and other patterns up to this number.
const FEWEST_LISTED: usize = 30;

fn main() -> Result<()> {
    let suite = Suite::start("The hunt for cliffs", Options::parse());
    let mut cases = suite.select::<Search, _>(CASES)?;
    cases.sort_by(|a, b| a.0.text.cmp(&b.0.text));
    let mut measured = Vec::new();
    for cases in cases.chunk_by(|a, b| a.0.text == b.0.text) {
        let real = load(&cases[0].0.text)?;
        for (search, ours) in cases {
            measured.extend(measure(&suite, search, ours, &real)?);
        }
    }
    measured.sort_by(|a, b| a.0.name.cmp(&b.0.name));
    report(&suite, &measured)?;
    suite.finish()
}

fn load(name: &str) -> Result<String> {
    match Corpus::named(name) {
        // The build script drew its words from this much of it.
        Some(corpus) => corpus.load(env!("OFA_HUNT_TEXT_BYTES").parse()?),
        None => Ok(String::from_utf8(text::read(name)?)?),
    }
}

fn measure(
    suite: &Suite,
    search: &Search,
    ours: &ofa::Regex,
    real: &str,
) -> Result<Vec<(Search, Duel)>> {
    let peer = rival::text(&search.pattern)?;
    let mut measured = Vec::new();
    for kind in search.texts() {
        let text = match kind {
            Text::Real => Some(real.to_owned()),
            Text::NearMisses => near::misses(&peer, real),
        };
        let Some(haystack) = text.as_deref().map(Haystack::new) else { continue };
        for model in search.models(&peer) {
            let search = search.narrowed(kind, model);
            if let Some(length) = suite.options.spin {
                let start = Instant::now();
                while start.elapsed() < length {
                    black_box(model.on_ofa(ours, black_box(&haystack)));
                }
            } else {
                let duel = model.duel_with_both(
                    suite,
                    &search.label(),
                    ALLOWANCE,
                    ours,
                    &peer,
                    &haystack,
                )?;
                measured.push((search, duel));
            }
        }
    }
    Ok(measured)
}

fn report(suite: &Suite, measured: &[(Search, Duel)]) -> Result<()> {
    if measured.is_empty() {
        return Ok(());
    }
    let duels = || measured.iter().map(|(_, duel)| duel);
    let rows = if TRYING { Rows::All } else { suite.options.rows() };
    duel::print("Time for the whole text", "faster peer", duels(), rows);

    let mut worst: Vec<_> = measured.iter().collect();
    worst.sort_by(|a, b| a.1.worst_first(&b.1));
    let mut seen = HashSet::new();
    worst.retain(|(search, _)| seen.insert(&search.name));
    let cliffs = worst.partition_point(|(_, duel)| duel.speedup().is_none_or(|it| it < CLIFF));
    if !TRYING {
        println!("The worst search of each of the worst patterns, as lines for `bench/run try`:\n");
        println!("```json");
        for (search, duel) in worst.iter().take(cliffs.max(FEWEST_LISTED)) {
            let line = serde_json::to_string(search)?;
            println!("{{\"ratio\":\"{}\",{}", cell(duel.speedup()), &line[1..]);
        }
        println!("```\n");
    }

    let mut summary = Summary::default();
    let goal = Goal::new(3.0, CLIFF.0, Lost::Percent(3));
    summary.speedups("ofa / faster peer", &duel::speedups(duels()), goal);
    let name = format!("Patterns with a search under {CLIFF}, of {}", worst.len());
    summary.figure(&name, cliffs, Target::AtMost(0));
    summary.print();
    Ok(())
}
