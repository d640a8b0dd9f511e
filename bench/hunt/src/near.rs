//! Text in which a pattern keeps almost matching.

use fastrand::Rng;
use ofa_bench::matching::Generator;
use ofa_bench::text;
use regex::Regex;

const MATCHES: usize = 40;
const ATTEMPTS_PER_MATCH: usize = 4;
const LONGEST_MATCH_BYTES: usize = 500;
const MOST_MISSES_IN_A_LINE: usize = 4;

/// As much text as `real`, half of whose lines start with near misses. There is none if the
/// pattern matches whatever is done to its matches.
pub fn misses(regex: &Regex, real: &str) -> Option<String> {
    let mut rng = text::rng();
    let mut misses = Vec::new();
    for found in matches(regex, real, &mut rng) {
        let damaged = (0..ATTEMPTS_PER_MATCH).filter_map(|_| damage(&found, &mut rng));
        misses.extend(damaged.filter(|miss| !miss.is_empty() && !regex.is_match(miss)));
    }
    let mut text = String::new();
    for line in real.lines().cycle() {
        if text.len() >= real.len() {
            break;
        }
        if rng.bool() {
            for _ in 0..rng.usize(1..=MOST_MISSES_IN_A_LINE) {
                text += rng.choice(&misses)?;
                text.push(' ');
            }
        }
        text += line;
        text.push('\n');
    }
    Some(text)
}

/// Real matches, or made-up ones if the text has none.
fn matches(regex: &Regex, real: &str, rng: &mut Rng) -> Vec<String> {
    let found = real.lines().filter_map(|line| regex.find(line));
    let short = found.filter(|found| found.len() <= LONGEST_MATCH_BYTES);
    let mut matches: Vec<_> = short.take(MATCHES).map(|found| found.as_str().to_owned()).collect();
    if matches.is_empty()
        && let Ok(generator) = Generator::new(regex.as_str())
    {
        matches.extend((0..MATCHES).map_while(|_| generator.draw(rng).ok()));
    }
    matches
}

/// Cuts off or changes one character, mostly at an end, where a search notices last.
fn damage(found: &str, rng: &mut Rng) -> Option<String> {
    let mut chars: Vec<_> = found.chars().collect();
    let last = chars.len().checked_sub(1)?;
    let at = [0, last, last, rng.usize(..=last)][rng.usize(..4)];
    if rng.bool() {
        chars.remove(at);
    } else {
        chars[at] = '~';
    }
    Some(chars.into_iter().collect())
}
