//! Makes up strings that a pattern matches.

use anyhow::{Result, bail};
use fastrand::Rng;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::rival;

/// The walk ignores assertions, so some of its strings do not match and are drawn again.
const ATTEMPTS: usize = 1000;
/// How far a repeat goes past its minimum: about a word.
const MOST_EXTRA_REPEATS: u32 = 6;
/// One draw in this many is from a whole class, and the others from its printable ASCII.
const EXOTIC_ODDS: u32 = 100;

/// A source of matching strings for one pattern.
pub struct Generator {
    hir: Hir,
    regex: regex::bytes::Regex,
}

impl Generator {
    /// The source for `pattern`.
    pub fn new(pattern: &str) -> Result<Self> {
        let hir = regex_syntax::ParserBuilder::new().utf8(false).build().parse(pattern)?;
        Ok(Self { hir, regex: rival::bytes(pattern)? })
    }

    /// A string in which the pattern finds a match.
    pub fn draw(&self, rng: &mut Rng) -> Result<String> {
        for _ in 0..ATTEMPTS {
            let mut text = String::new();
            walk(&self.hir, rng, &mut text);
            // A boundary at either edge may need a neighbour.
            for candidate in [text.clone(), format!("a{text}"), format!("{text}a")] {
                if self.regex.is_match(candidate.as_bytes()) {
                    return Ok(candidate);
                }
            }
        }
        bail!("found no string that matches {}", self.regex)
    }

    /// A matching string at a random place in `line`, with as much of the line around it as the pattern allows.
    pub fn draw_inside(&self, line: &str, rng: &mut Rng) -> Result<String> {
        let drawn = self.draw(rng)?;
        let (before, after) =
            line.split_at(crate::text::prefix(line, rng.usize(..=line.len())).len());
        let framed = [
            format!("{before} {drawn} {after}"),
            format!("{drawn} {after}"),
            format!("{before} {drawn}"),
        ];
        Ok(framed.into_iter().find(|it| self.regex.is_match(it.as_bytes())).unwrap_or(drawn))
    }
}

fn walk(hir: &Hir, rng: &mut Rng, text: &mut String) {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => text.push_str(&String::from_utf8_lossy(&literal.0)),
        HirKind::Class(Class::Unicode(class)) => text.extend(member(class, rng)),
        HirKind::Class(Class::Bytes(class)) => {
            let ranges =
                class.iter().map(|it| ClassUnicodeRange::new(it.start().into(), it.end().into()));
            text.extend(member(&ClassUnicode::new(ranges), rng));
        }
        HirKind::Repetition(repeat) => {
            let most = repeat.max.unwrap_or(u32::MAX).min(repeat.min + MOST_EXTRA_REPEATS);
            for _ in 0..rng.u32(repeat.min..=most) {
                walk(&repeat.sub, rng, text);
            }
        }
        HirKind::Capture(group) => walk(&group.sub, rng, text),
        HirKind::Concat(parts) => parts.iter().for_each(|part| walk(part, rng, text)),
        HirKind::Alternation(choices) => walk(&choices[rng.usize(..choices.len())], rng, text),
    }
}

/// Mostly ASCII, as real input is. An even draw from `\w` would be nearly all Chinese.
fn member(class: &ClassUnicode, rng: &mut Rng) -> Option<char> {
    let ascii = class.iter().flat_map(|range| range.start().max(' ')..=range.end().min('~'));
    let printable: Vec<_> = ascii.collect();
    if printable.is_empty() || rng.u32(..EXOTIC_ODDS) == 0 {
        rng.choice(class.ranges()).map(|range| rng.char(range.start()..=range.end()))
    } else {
        rng.choice(printable)
    }
}

/// `text` with a few more lines, which match `pattern`. Secrets are rare, but a scan that finds none
/// checks little.
pub fn plant(pattern: &str, text: &str) -> Result<String> {
    const PLANTED: usize = 4;
    let generator = Generator::new(pattern)?;
    let mut rng = crate::text::rng();
    let mut lines: Vec<_> = text.lines().map(str::to_owned).collect();
    for _ in 0..PLANTED {
        lines.insert(rng.usize(..lines.len()), generator.draw(&mut rng)?);
    }
    Ok(lines.join("\n"))
}
