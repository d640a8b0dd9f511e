//! Lexers, against `logos`.

use std::ops::Range;
use std::time::Duration;

use anyhow::{Result, bail};
use fastrand::Rng;
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Summary};
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled};
use serde::Deserialize;
use serde_json::{Value, json};

/// The number of tokens, and a sum of their kinds and spans.
type Tally = (usize, usize);

#[allow(
    clippy::pedantic,
    clippy::duplicated_attributes,
    clippy::identity_op,
    clippy::type_complexity,
    clippy::needless_lifetimes
)]
static CASES: &[Compiled<[[fn(&str) -> Tally; 2]; USES.len()]>] = compiled!("lexers");

const USES: [&str; 2] = ["in one loop", "peeking"];
const ALLOWANCE: Duration = Duration::from_millis(300);
const RECORDS: usize = 1800;

#[derive(Deserialize)]
struct Language {
    name: String,
    corpus: String,
}

/// Tallies the tokens in a plain loop. Errors are left out, since ofa and `logos` give them other spans.
#[inline]
fn in_one_loop<T, E>(
    tokens: impl Iterator<Item = (Result<T, E>, Range<usize>)>,
    weight: impl Fn(T) -> usize,
) -> Tally {
    let mut tally = (0, 0);
    for (token, span) in tokens {
        if let Ok(token) = token {
            tally = add(tally, weight(token), span);
        }
    }
    tally
}

/// Tallies the tokens as a parser reads them: it asks in several places, and keeps one waiting.
#[inline]
fn peeking<T, E>(
    tokens: impl Iterator<Item = (Result<T, E>, Range<usize>)>,
    weight: impl Fn(T) -> usize,
) -> Tally {
    let mut tokens = tokens.peekable();
    let mut tally = (0, 0);
    while let Some((token, span)) = tokens.next() {
        if let Ok(token) = token {
            let next = tokens.peek().map_or(0, |(_, next)| next.start);
            tally = add(tally, weight(token) + next, span);
        }
    }
    tally
}

#[inline]
fn add((count, sum): Tally, weight: usize, span: Range<usize>) -> Tally {
    (count + 1, sum.wrapping_add((weight ^ span.start) + span.end))
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Lexers", options);
    let mut duels = USES.map(|_| Vec::new());
    for (Language { name, corpus }, uses) in suite.select(CASES)? {
        let texts = match corpus.as_str() {
            "code" => vec![Corpus::Code.load(text::WHOLE_TEXT_BYTES)?],
            "english" => vec![Corpus::English.load(text::WHOLE_TEXT_BYTES)?],
            "russian" => vec![Corpus::Russian.load(text::WHOLE_TEXT_BYTES)?],
            "log" => vec![Corpus::Log.load(text::WHOLE_TEXT_BYTES)?],
            "veryl" => vec![std::fs::read_to_string(
                std::env::var("OFA_DATA")? + "/corpora/parol-veryl.vl",
            )?],
            "sql" => vec![statements()?],
            "json" => {
                let records = records()?;
                vec![records.to_string(), serde_json::to_string_pretty(&records)?, quoted(&records)]
            }
            _ => bail!("there is no corpus {corpus}"),
        };
        for (text, layout) in texts.iter().zip(["", "/indented", "/quoted"]) {
            for (duels, [ours, theirs]) in duels.iter_mut().zip(uses) {
                let name = format!("{name}{layout}");
                let expected = theirs(text);
                let entries = [(Engine::Ofa, ours), (Engine::Logos, theirs)]
                    .map(|(engine, lex)| suite.check(&name, engine, &expected, move || lex(text)));
                duels.push(Duel {
                    name,
                    pattern: format!("{} tokens in {} bytes", expected.0, text.len()),
                    times: race(ALLOWANCE, entries),
                });
            }
        }
    }
    let mut summary = Summary::default();
    for (usage, duels) in USES.iter().zip(&duels) {
        duel::print(&format!("Time for the text, {usage}"), "logos", duels, Rows::All);
        summary.speedups(
            &format!("ofa / logos, {usage}"),
            &duel::speedups(duels),
            Goal { mean: Some(1.3), worst: Some(1.0), lost: None },
        );
    }
    summary.print();
    suite.finish()
}

/// Words of English, of which the long ones are mostly keywords, among numbers, strings and signs.
fn statements() -> Result<String> {
    let prose = Corpus::English.load(text::WHOLE_TEXT_BYTES)?;
    let mut rng = text::rng();
    let words = prose.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
    let piece = |word: &str| match rng.u8(..12) {
        0..3 => format!("{} ", word.to_uppercase()),
        3 => format!("t.{word}_id = {}, ", rng.u16(..)),
        4 => format!("'{word}', "),
        5 => format!("({word});\n"),
        _ => format!("{word} "),
    };
    Ok(words.map(piece).collect())
}

/// Records with numbers, lists and lines of English.
fn records() -> Result<Value> {
    let prose = Corpus::English.load(text::WHOLE_TEXT_BYTES)?;
    let mut rng = text::rng();
    let lines: Vec<_> = prose.lines().collect();
    let words: Vec<_> = prose.split_whitespace().collect();
    let record = |rng: &mut Rng| {
        let tags: Vec<_> = (0..rng.usize(..5)).map(|_| words[rng.usize(..words.len())]).collect();
        json!({
            "id": rng.u32(..) >> rng.u32(..24),
            "text": lines[rng.usize(..lines.len())],
            "tags": tags,
            "is_public": rng.bool(),
            "place": rng.bool().then(|| json!({ "latitude": f64::from(rng.i32(-900_000..900_000)) / 1e4, "floor": rng.u8(..30) })),
        })
    };
    Ok((0..RECORDS).map(|_| record(&mut rng)).collect())
}

/// The records, each quoted as a JSON string, which makes a text that is dense in escapes.
fn quoted(records: &Value) -> String {
    let records = records.as_array().into_iter().flatten();
    records.map(Value::to_string).collect::<Value>().to_string()
}
