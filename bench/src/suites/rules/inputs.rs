//! Input that is made for a table.

use anyhow::Result;
use ofa_bench::matching::plant;
use ofa_bench::text::{self, Corpus};

const HOSTS: usize = 2000;
/// One host in so many has the word of a rule.
const BLOCKED: usize = 5;

/// A text with a few secrets of each kind.
pub(crate) fn with_secrets(corpus: Corpus, patterns: &[String]) -> Result<String> {
    patterns.iter().try_fold(corpus.load(text::WHOLE_TEXT_BYTES)?, |text, rule| plant(rule, &text))
}

/// Host names of English words, one on each line.
pub(crate) fn hosts(patterns: &[String]) -> Result<String> {
    let english = String::from_utf8(text::english()?)?.to_lowercase();
    let mut rng = text::rng();
    let is_label = |word: &&str| word.len() > 3 && word.bytes().all(|it| it.is_ascii_lowercase());
    let words: Vec<_> = english.split(' ').filter(is_label).collect();
    let mut hosts = String::new();
    for index in 0..HOSTS {
        let mut labels: Vec<_> =
            (0..rng.usize(2..=3)).map(|_| words[rng.usize(..words.len())]).collect();
        if index % BLOCKED == 0 {
            let rule =
                patterns[rng.usize(..patterns.len())].split(|it: char| !it.is_ascii_lowercase());
            let place = rng.usize(..labels.len());
            labels[place] = rule.max_by_key(|word| word.len()).unwrap_or_default();
        }
        labels.push(["com\n", "com\n", "net\n", "org\n", "img.io\n"][rng.usize(..5)]);
        hosts += &labels.join(".");
    }
    Ok(hosts)
}

/// Lines of English, of which half have a number of four digits below `count`.
pub(crate) fn numbered(count: usize) -> Result<String> {
    let mut rng = text::rng();
    let english = Corpus::English.load(text::WHOLE_TEXT_BYTES)?;
    let lines: Vec<_> = english.lines().collect();
    let line = |halves: &[&str]| {
        let number = if rng.bool() { format!(" {:04} ", rng.usize(..count)) } else { " ".into() };
        halves.join(&number) + "\n"
    };
    Ok(lines.chunks(2).map(line).collect())
}
