//! Draws pieces from the text that will be searched, so that they are as common as real ones.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use fastrand::Rng;
use ofa_bench_texts::Corpus;

/// A line with fewer tokens has too little to build a pattern from.
const FEWEST_TOKENS: usize = 3;

/// A text, as lines of tokens. A token is a word, a run of spaces or one other character.
pub struct Words {
    pub corpus: Corpus,
    lines: Vec<Vec<String>>,
    /// Each word once, so that a draw from here is mostly a rare one.
    distinct: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Token {
    Number,
    Word,
    Space,
    Mark,
}

impl Token {
    pub fn of(token: &str) -> Self {
        if token.chars().all(|c| c.is_ascii_digit()) {
            Self::Number
        } else {
            token.chars().next().map_or(Self::Mark, Self::of_char)
        }
    }

    fn of_char(c: char) -> Self {
        match c {
            _ if c.is_alphanumeric() || c == '_' => Self::Word,
            _ if c.is_whitespace() => Self::Space,
            _ => Self::Mark,
        }
    }
}

impl Words {
    pub fn new(corpus: Corpus, text: &str) -> Self {
        // These two are written without spaces, so their runs of letters are cut at random.
        let lengths = match corpus {
            Corpus::Dna => 3..=12,
            Corpus::Chinese => 1..=4,
            _ => usize::MAX..=usize::MAX,
        };
        let mut rng = Rng::with_seed(0);
        let lines = text.lines().map(|line| tokens(line, &lengths, &mut rng));
        let lines: Vec<_> = lines.filter(|tokens| tokens.len() >= FEWEST_TOKENS).collect();
        let words = lines.iter().flatten().filter(|token| Token::of(token) == Token::Word);
        let distinct = words.collect::<BTreeSet<_>>().into_iter().cloned().collect();
        Self { corpus, lines, distinct }
    }

    pub fn line(&self, rng: &mut Rng) -> &[String] {
        &self.lines[rng.usize(..self.lines.len())]
    }

    pub fn rare(&self, rng: &mut Rng) -> &str {
        &self.distinct[rng.usize(..self.distinct.len())]
    }

    /// A token of this kind, the likelier the more often it occurs. Failing that, a rare word.
    pub fn common(&self, rng: &mut Rng, kind: Token) -> &str {
        let drawn = (0..100).find_map(|_| {
            let line = self.line(rng);
            rng.choice(line).filter(|token| Token::of(token) == kind)
        });
        drawn.map_or_else(|| self.rare(rng), String::as_str)
    }
}

fn tokens(line: &str, lengths: &RangeInclusive<usize>, rng: &mut Rng) -> Vec<String> {
    let mut tokens = Vec::new();
    let mut chars = line.chars().peekable();
    while let Some(first) = chars.next() {
        let kind = Token::of_char(first);
        let more = if kind == Token::Mark { 0 } else { rng.usize(lengths.clone()) - 1 };
        let rest = std::iter::from_fn(|| chars.next_if(|&c| Token::of_char(c) == kind));
        tokens.push([first].into_iter().chain(rest.take(more)).collect());
    }
    tokens
}
