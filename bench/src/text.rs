//! Text to search: read from the data folder, or generated from a fixed seed.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use fastrand::Rng;

const GENERATED_WORDS: usize = 100_000;
const COMMON_WORDS: &str = "the of and to a in that was it my with had for which as his by not \
    be from were but some their being time after great business printing house little good \
    assembly thought people without afterwards paper friend philadelphia governor";
const RARE_WORDS: &str = "benjamin franklin writing learning arithmetic benches frankly minutes";

/// The folder that `OFA_DATA` named at build time, which is where the patterns came from.
pub(crate) fn data_folder() -> Option<&'static Path> {
    option_env!("OFA_DATA").filter(|folder| !folder.is_empty()).map(Path::new)
}

/// A generator that gives the same numbers in every run.
pub(crate) fn rng() -> Rng {
    Rng::with_seed(0x0FA)
}

pub(crate) fn read(file: impl AsRef<Path>) -> Result<Vec<u8>> {
    let path = data_folder().context("OFA_DATA was not set for the build")?.join(file);
    fs::read(&path).with_context(|| format!("cannot read {}", path.display()))
}

pub(crate) fn random(alphabet: &[u8], length: usize) -> Vec<u8> {
    let mut rng = rng();
    (0..length).filter_map(|_| rng.choice(alphabet).copied()).collect()
}

pub(crate) fn english() -> Result<Vec<u8>> {
    if data_folder().is_some() {
        return read("corpora/franklin.txt");
    }
    let [common, rare] =
        [COMMON_WORDS, RARE_WORDS].map(|words| words.split(' ').collect::<Vec<_>>());
    let mut rng = rng();
    let mut text = Vec::new();
    for _ in 0..GENERATED_WORDS {
        let words = if rng.u32(..300) == 0 { &rare } else { &common };
        text.extend(words[rng.usize(..words.len())].bytes());
        text.push(if rng.u32(..12) == 0 { b'\n' } else { b' ' });
    }
    Ok(text)
}

/// The lines of `text`, without their `\n` or `\r\n`.
pub fn lines(text: &[u8]) -> Vec<&[u8]> {
    let lines = text.strip_suffix(b"\n").unwrap_or(text).split(|&byte| byte == b'\n');
    lines.map(|line| line.strip_suffix(b"\r").unwrap_or(line)).collect()
}
