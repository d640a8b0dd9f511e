//! The texts that a scanner meets, each with a few secrets in it.

use anyhow::Result;
use fastrand::Rng;
use ofa_bench::matching::Generator;
use ofa_bench::text::{self, Corpus};

const TEXT_BYTES: usize = 1_000_000;
/// So many secrets are planted in each text.
const SECRETS: usize = 20;
const BASE64_LINE: usize = 76;

/// The names that minified code keeps, of which most are words that the rules look for.
const NAMES: &str = "key token secret password apiKey accessToken client_secret user username keys \
    length prototype call exports then Authorization credentials value";
/// Pieces of JavaScript. `N` stands for such a name, and `v` for a variable of one letter.
const PIECES: [&str; 9] = [
    "function(v,v){return v.N}",
    "if(v.N===v){v=v.N}",
    "var v={N:v,N:\"N\"};",
    "v.N=v.N||v;",
    "v.N(v.N,v),",
    "this.N=v.N?v:null;",
    "for(v in v.N)v[v]=v.N[v];",
    "new v(\"N: \"+v.N);",
    "v&&v.N.N(v);",
];

/// Each with its name.
pub(crate) fn all(patterns: &[String]) -> Result<Vec<(&'static str, String)>> {
    let mut rng = text::rng();
    let mut texts = Vec::new();
    for corpus in [Corpus::Code, Corpus::Markdown, Corpus::Log, Corpus::Russian] {
        texts.push((corpus.name(), corpus.load(TEXT_BYTES)?));
    }
    texts.push(("base64", base64(&mut rng)));
    texts.push(("javascript", javascript(&mut rng)));
    for (_, text) in &mut texts {
        for _ in 0..SECRETS {
            let secret = Generator::new(&patterns[rng.usize(..patterns.len())])?.draw(&mut rng)?;
            text.insert_str(
                text::prefix(text, rng.usize(..text.len())).len(),
                &format!(" {secret} "),
            );
        }
    }
    Ok(texts)
}

fn base64(rng: &mut Rng) -> String {
    let digits: Vec<_> = ('A'..='Z').chain('a'..='z').chain('0'..='9').chain(['+', '/']).collect();
    let sign = |at: usize| {
        if at % (BASE64_LINE + 1) == BASE64_LINE { '\n' } else { digits[rng.usize(..digits.len())] }
    };
    (0..TEXT_BYTES).map(sign).collect()
}

/// One line, in the manner of minified code.
fn javascript(rng: &mut Rng) -> String {
    let names: Vec<_> = NAMES.split_whitespace().collect();
    let mut text = String::new();
    while text.len() < TEXT_BYTES {
        let piece = PIECES[rng.usize(..PIECES.len())];
        for word in piece.split_inclusive(|it: char| !it.is_ascii_alphabetic()) {
            match word.split_at(word.len() - 1) {
                ("N", sign) => text.extend([names[rng.usize(..names.len())], sign]),
                ("v", sign) => text.extend([rng.char('a'..='t')].into_iter().chain(sign.chars())),
                _ => text.push_str(word),
            }
        }
    }
    text
}
