//! Patterns from real programs, and the input that they are timed on.

use anyhow::Result;
use serde::Deserialize;

use crate::matching::Generator;
use crate::text;

/// Too many for the branch predictor to learn by heart.
const SHORT_LINES: usize = 1000;
const WHOLE_TEXT_LINES: usize = 4000;

/// Prose, source code and a log, each with its weight in the mix.
const CORPORA: [(&str, usize); 3] = [
    ("corpora/en-sampled.txt", 14),
    ("corpora/parol-veryl.vl", 5),
    ("corpora/unstructured-to-json.log", 1),
];

/// One line of `wild-patterns.jsonl`.
#[derive(Deserialize)]
pub struct Wild {
    /// `wild-` and the line's index in three digits.
    pub name: String,
    /// The pattern.
    pub pattern: String,
    /// Whether its program searches bytes and not `&str`.
    #[serde(default)]
    pub bytes: bool,
}

/// A wild pattern, compiled for the kind of text that its program searches.
#[derive(Clone, Copy)]
pub enum AnyRegex {
    /// For `&str`.
    Str(&'static ofa::Regex),
    /// For `&[u8]`.
    Bytes(&'static ofa::bytes::Regex),
}

/// Lines drawn from the corpora.
pub struct RealLines(Vec<String>);

impl RealLines {
    /// Reads the corpora. Without the data there are no lines, and no patterns to need them.
    pub fn load() -> Result<Self> {
        let mut rng = text::rng();
        let mut drawn = Vec::new();
        let total_weight: usize = CORPORA.iter().map(|(_, weight)| weight).sum();
        for (file, weight) in CORPORA.into_iter().filter(|_| text::data_folder().is_some()) {
            let corpus = String::from_utf8(text::read(file)?)?;
            let lines: Vec<_> = corpus.lines().filter(|line| !line.is_empty()).collect();
            let count = WHOLE_TEXT_LINES * weight / total_weight;
            drawn
                .extend((0..count).filter_map(|_| rng.choice(&lines).map(|&line| line.to_owned())));
        }
        rng.shuffle(&mut drawn);
        Ok(Self(drawn))
    }

    /// Short inputs, of which a quarter are generated to match one of `patterns`.
    pub fn short_lines(&self, patterns: &[&str]) -> Result<Vec<String>> {
        self.mix(patterns, SHORT_LINES, SHORT_LINES / 4)
    }

    /// Thousands of lines, of which one in `every` has a match. The match lies inside a real line, if it
    /// still matches there.
    pub fn with_matches(&self, pattern: &str, every: usize) -> Result<Vec<String>> {
        let generator = Generator::new(pattern)?;
        let mut rng = text::rng();
        let mut lines = self.0.clone();
        for line in lines.iter_mut().step_by(every) {
            *line = generator.draw_inside(line, &mut rng)?;
        }
        rng.shuffle(&mut lines);
        Ok(lines)
    }

    /// One text, in which a line in a hundred is generated so that there is something to replace.
    pub fn whole_text(&self, pattern: &str) -> Result<String> {
        Ok(self.mix(&[pattern], WHOLE_TEXT_LINES, WHOLE_TEXT_LINES / 100)?.join("\n"))
    }

    /// `total` lines, of which `generated` match one of `patterns`.
    pub fn mix(&self, patterns: &[&str], total: usize, generated: usize) -> Result<Vec<String>> {
        let generators: Vec<_> =
            patterns.iter().map(|pattern| Generator::new(pattern)).collect::<Result<_>>()?;
        let mut rng = text::rng();
        let mut lines: Vec<_> = self.0.iter().take(total - generated).cloned().collect();
        for generator in generators.iter().cycle().take(generated) {
            lines.push(generator.draw(&mut rng)?);
        }
        rng.shuffle(&mut lines);
        Ok(lines)
    }
}
