//! Text to search: read from the data folder, or generated from a fixed seed.

use anyhow::Result;
use fastrand::Rng;
pub use ofa_bench_texts::{Corpus, data_folder, read};

/// How much of a corpus a search of a whole text gets.
pub const WHOLE_TEXT_BYTES: usize = 200_000;

const GENERATED_WORDS: usize = 100_000;
const GENERATED_BASES: usize = 2_000_000;
const COMMON_WORDS: &str = "the of and to a in that was it my with had for which as his by not \
    be from were but some their being time after great business printing house little good \
    assembly thought people without afterwards paper friend philadelphia governor";
const RARE_WORDS: &str = "benjamin franklin writing learning arithmetic benches frankly minutes";

/// A generator that gives the same numbers in every run.
pub fn rng() -> Rng {
    Rng::with_seed(0x0FA)
}

pub(crate) fn random(alphabet: &[u8], length: usize) -> Vec<u8> {
    let mut rng = rng();
    (0..length).filter_map(|_| rng.choice(alphabet).copied()).collect()
}

/// A bacterium's, or else random bases.
pub fn genome() -> Result<Vec<u8>> {
    if data_folder().is_some() {
        read("corpora/h-influenzae.txt")
    } else {
        Ok(random(b"ACGT", GENERATED_BASES))
    }
}

/// A book, or else generated words.
pub fn english() -> Result<Vec<u8>> {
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

/// The whole characters within the first `length` bytes.
pub fn prefix(text: &str, length: usize) -> &str {
    &text[..(0..=length).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0)]
}
