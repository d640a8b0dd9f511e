//! Three tokenizers' patterns, against two crates that were written by hand for just those.

use std::time::Duration;

use anyhow::{Result, bail};
use bitcannon::Span;
use ofa_bench::case::Rule;
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Summary};
use ofa_bench::tally::Spans;
use ofa_bench::text::{self, Corpus};
use ofa_bench::{Compiled, Options, Suite, compiled, match_spans};

static CASES: &[Compiled<&ofa::Regex>] = compiled!("tokenizers");
/// Each possessive pattern, with its plain twin.
static POSSESSIVE: &[Compiled<[&ofa::Regex; 2]>] = compiled!("possessive");

const CORPORA: [Corpus; 4] = [Corpus::English, Corpus::Russian, Corpus::Chinese, Corpus::Code];
const ALLOWANCE: Duration = Duration::from_millis(200);

/// A splitter of `bitcannon`, which takes the text, its classes, three masks to work in, and room for spans.
type Cannon = fn(&[u8], &[u8], &mut [Vec<u64>; 3], &mut [Span]) -> usize;

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Tokenizers", options);
    let mut duels = Vec::new();
    for (Rule { name, pattern }, ours) in suite.select(CASES)? {
        let (cannon, pieces): (Cannon, fn(&str) -> Spans) = match name.as_str() {
            "tokenizer/gpt2" => (
                |text, tags, [a, b, _], out| bitcannon::bitcannon_byte_level(text, tags, a, b, out),
                |text| spans(text, pretokie::Gpt2::new(text)),
            ),
            "tokenizer/cl100k" => (
                |text, tags, [a, b, _], out| bitcannon::bitcannon_cl100k(text, tags, a, b, out),
                |text| spans(text, pretokie::Cl100k::new(text)),
            ),
            "tokenizer/o200k" => (
                |text, tags, [a, b, c], out| bitcannon::bitcannon_o200k(text, tags, a, b, c, out),
                |text| spans(text, pretokie::O200k::new(text)),
            ),
            _ => bail!("no crate has {name}"),
        };
        let judge = fancy_regex::Regex::new(&pattern)?;
        for corpus in CORPORA {
            let name = format!("{name}/{}", corpus.name());
            let text = &corpus.load(text::WHOLE_TEXT_BYTES)?;
            let expected =
                judge.find_iter(text).map(|it| Ok(it?.range())).collect::<Result<_>>()?;
            let mut tags = vec![0; text.len()];
            let mut masks = [0; 3].map(|_| vec![0; text.len() / 32 + 2]);
            let mut found = vec![Span::default(); text.len()];
            let on_cannon = || {
                bitcannon::classify::classify(text.as_bytes(), &mut tags);
                let count = cannon(text.as_bytes(), &tags, &mut masks, &mut found);
                found[..count].iter().map(|span| span.range()).collect()
            };
            // `pretokie` differs from the patterns in rare cases, and is timed all the same.
            let entries = [
                suite.check(&name, Engine::Ofa, &expected, || match_spans!(ours, text)),
                suite.check(&name, Engine::Bitcannon, &expected, on_cannon),
                suite.check(&name, Engine::Pretokie, &pieces(text), || pieces(text)),
            ];
            let [ofa, cannon, pretokie] = race(ALLOWANCE, entries);
            duels.push(Duel::with_faster(
                &name,
                &pattern,
                ofa,
                [(Engine::Bitcannon, cannon), (Engine::Pretokie, pretokie)],
            ));
        }
    }
    duel::print("Time for 200 kB", "faster peer", &duels, Rows::All);
    let twins = twins(&suite)?;
    duel::print("Possessive patterns", "plain twin", &twins, Rows::All);
    let mut summary = Summary::default();
    summary.speedups(
        "ofa / faster peer",
        &duel::speedups(&duels),
        Goal { mean: Some(0.9), worst: Some(0.5), lost: None },
    );
    summary.speedups(
        "Possessive / plain",
        &duel::speedups(&twins),
        Goal { mean: Some(0.97), worst: Some(0.9), lost: None },
    );
    summary.print();
    suite.finish()
}

fn twins(suite: &Suite) -> Result<Vec<Duel>> {
    let mut duels = Vec::new();
    for (Rule { name, pattern }, both) in suite.select(POSSESSIVE)? {
        let judge = fancy_regex::Regex::new(&pattern)?;
        for corpus in CORPORA {
            let name = format!("{name}/{}", corpus.name());
            let text = &corpus.load(text::WHOLE_TEXT_BYTES)?;
            let expected =
                judge.find_iter(text).map(|it| Ok(it?.range())).collect::<Result<Spans>>()?;
            let entries = both.map(|regex| {
                suite.check(&name, Engine::Ofa, &expected, move || match_spans!(regex, text))
            });
            let [possessive, plain] = race(ALLOWANCE, entries);
            duels.push(Duel { name, pattern: pattern.clone(), times: [possessive, plain] });
        }
    }
    Ok(duels)
}

fn spans<'a>(text: &str, pieces: impl Iterator<Item = &'a str>) -> Spans {
    let start = |piece: &str| piece.as_ptr().addr() - text.as_ptr().addr();
    pieces.map(|piece| start(piece)..start(piece) + piece.len()).collect()
}
