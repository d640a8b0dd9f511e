//! Generates the hunt's patterns, or reads them from a file, and writes their macro calls.

mod shapes;
mod words;

use std::fmt::Write;
use std::path::Path;
use std::{env, fs};

use anyhow::{Context, Result};
use fastrand::Rng;
use ofa_bench_texts::{Corpus, data_folder};
use serde_json::{Value, json};

use words::Words;

const DEFAULT_SEED: u64 = 1;
const DEFAULT_COUNT: u64 = 1000;
/// A debug build is there to be linted, not timed.
const DEBUG_COUNT: u64 = 1;
const TEXT_BYTES: usize = 100_000;

fn main() -> Result<()> {
    let trying = env::var_os("CARGO_FEATURE_TRY").is_some();
    let mut source = String::new();
    for row in if trying { from_file()? } else { generated()? } {
        let pattern = row["pattern"].as_str().with_context(|| format!("no pattern in {row}"))?;
        let options = row["options"].as_str().map(|it| format!(", {it}")).unwrap_or_default();
        // Each static gets a module, since rustc optimizes in parallel only across modules.
        let regex = format!("pub(super) static RE: &ofa::Regex = ofa::ofa!({pattern:?}{options});");
        let json = row.to_string();
        writeln!(
            source,
            "Compiled {{ json: {json:?}, ofa: {{ mod case {{ {regex} }} case::RE }} }},"
        )?;
    }
    println!("cargo::rustc-env=OFA_HUNT_TEXT_BYTES={TEXT_BYTES}");
    let folder = env::var_os("OUT_DIR").context("cargo sets OUT_DIR")?;
    Ok(fs::write(Path::new(&folder).join("hunt.rs"), format!("&[\n{source}]"))?)
}

fn variable(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok().filter(|value| !value.is_empty())
}

fn number(name: &str, default: u64) -> Result<u64> {
    variable(name).map_or(Ok(default), |text| text.parse().context(format!("{name} is no number")))
}

fn from_file() -> Result<Vec<Value>> {
    let file = variable("OFA_HUNT_TRY").unwrap_or_else(|| "../cases/try.jsonl".to_owned());
    println!("cargo::rerun-if-changed={file}");
    let text = fs::read_to_string(&file).with_context(|| format!("cannot read {file}"))?;
    let row = |(line, number): (&str, usize)| {
        let row = serde_json::from_str(line).with_context(|| format!("{file}, line {number}"));
        let mut row: serde_json::Map<_, _> = row?;
        row.entry("name").or_insert_with(|| format!("try-{number:03}").into());
        Ok(row.into())
    };
    text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty()).map(row).collect()
}

/// A larger count keeps the patterns of a smaller one, and adds to them.
fn generated() -> Result<Vec<Value>> {
    let release = env::var("PROFILE").is_ok_and(|profile| profile == "release");
    let seed = number("OFA_HUNT_SEED", DEFAULT_SEED)?;
    let count = number("OFA_HUNT_COUNT", if release { DEFAULT_COUNT } else { DEBUG_COUNT })?;
    if data_folder().is_none() {
        return Ok(Vec::new());
    }
    let load = |corpus: Corpus| Ok(Words::new(corpus, &corpus.load(TEXT_BYTES)?));
    let texts = Corpus::ALL.into_iter().map(load).collect::<Result<Vec<_>>>()?;
    let mut rng = Rng::with_seed(seed);
    let row = |(index, words): (u64, &Words)| {
        let pattern = shapes::pattern(&mut rng, words);
        let name = format!("hunt-{seed}-{index:04}");
        json!({ "name": name, "pattern": pattern, "text": words.corpus.name() })
    };
    Ok((0..count).zip(texts.iter().cycle()).map(row).collect())
}
