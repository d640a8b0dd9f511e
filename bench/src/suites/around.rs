//! Patterns with look-around: `find_iter`, against the faster of `fancy-regex` and PCRE2's JIT.

use std::time::Duration;

use anyhow::Result;
use ofa_bench::case::Rule;
use ofa_bench::duel::{self, Duel, Rows};
use ofa_bench::peers::backtrackers::Backtrackers;
use ofa_bench::race::{Engine, race};
use ofa_bench::report::{Goal, Lost, Summary};
use ofa_bench::tally::Spans;
use ofa_bench::text::{self, Corpus};
use ofa_bench::wild::RealLines;
use ofa_bench::{Compiled, Options, Suite, compiled};

static CASES: &[Compiled<&ofa::Regex>] = compiled!("around");

const ALLOWANCE: Duration = Duration::from_millis(150);
const LINES: usize = 1000;
const LEAST_PERCENT_KEPT: usize = 90;
const OPENERS: [&str; 4] = ["(?=", "(?!", "(?<=", "(?<!"];

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Look-around", options);
    let real = RealLines::load()?;
    let mut tokenizers = Vec::new();
    let mut others = Vec::new();
    for (Rule { name, pattern }, ours) in suite.select(CASES)? {
        if name.starts_with("tokenizer/") {
            for corpus in [Corpus::English, Corpus::Russian, Corpus::Chinese] {
                let name = format!("{name}/{}", corpus.name());
                let text = corpus.load(text::WHOLE_TEXT_BYTES)?;
                tokenizers.push(measure(&suite, &name, ours, &[text])?);
            }
        } else {
            let lines = real.mix(&[&loosened(&pattern)], LINES, LINES / 5)?;
            others.push(measure(&suite, &name, ours, &lines)?);
        }
    }
    duel::print("Tokenizers, time for 200 kB", "faster peer", &tokenizers, Rows::All);
    duel::print("Other patterns, time for all lines", "faster peer", &others, suite.options.rows());

    let mut summary = Summary::default();
    let [tokenizers, others] = [&tokenizers, &others].map(duel::speedups);
    summary.speedups("Tokenizers", &tokenizers, Goal::new(1.8, 1.0, Lost::Cases(0)));
    summary.speedups("Other patterns", &others, Goal::new(2.5, 0.8, Lost::Percent(5)));
    summary.print();
    suite.finish()
}

/// The pattern with each look-around made an optional group. Some of the strings that it matches
/// satisfy the assertions, and the others are near misses.
fn loosened(pattern: &str) -> String {
    let mut loose = String::new();
    let mut rest = pattern;
    while !rest.is_empty() {
        if let Some(after) = OPENERS.iter().find_map(|opener| rest.strip_prefix(opener)) {
            loose.push_str("(?:|");
            rest = after;
        } else {
            let mut chars = rest.chars();
            loose.extend(chars.by_ref().take(if rest.starts_with('\\') { 2 } else { 1 }));
            rest = chars.as_str();
        }
    }
    loose
}

/// A peer that hits one of its limits comes out short, and fails the check.
fn measure(suite: &Suite, name: &str, ours: &ofa::Regex, texts: &[String]) -> Result<Duel> {
    let Backtrackers { fancy, pcre2 } = &Backtrackers::new(name, ours.as_str())?;

    // PCRE2 may have an older Unicode, and finds empty matches inside characters. It is better to
    // leave out the few lines that show this than the faster peer.
    let agreed = |text: &&str| {
        pcre2.as_ref().is_none_or(|pcre2| {
            let spans = pcre2.spans(text.as_bytes());
            spans.eq(fancy.find_iter(text).map_while(Result::ok).map(|it| it.range()))
        })
    };
    let all: Vec<_> = texts.iter().map(String::as_str).collect();
    let kept: Vec<_> = all.iter().copied().filter(agreed).collect();
    let kept = if 100 * kept.len() >= LEAST_PERCENT_KEPT * all.len() { kept } else { all };

    let texts = || kept.iter().copied();
    let on_fancy = || texts().flat_map(|text| fancy.find_iter(text));
    let expected: Spans = on_fancy().map(|found| Ok(found?.range())).collect::<Result<_>>()?;
    let entries = [
        suite.check(name, Engine::Ofa, &expected, || {
            texts().flat_map(|text| ours.find_iter(text)).map(|found| found.range()).collect()
        }),
        suite.check(name, Engine::FancyRegex, &expected, || {
            on_fancy().map_while(Result::ok).map(|found| found.range()).collect()
        }),
        pcre2.as_ref().and_then(|pcre2| {
            suite.check(name, Engine::Pcre2, &expected, || {
                texts().flat_map(|text| pcre2.spans(text.as_bytes())).collect()
            })
        }),
    ];
    Ok(Backtrackers::duel(name, ours.as_str(), race(ALLOWANCE, entries)))
}
