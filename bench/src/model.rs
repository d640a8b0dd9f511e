//! What a case for `&str` computes, with the same calls on ofa and on `regex`.

use std::time::Duration;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::duel::Duel;
use crate::match_spans;
use crate::oracle::Oracle;
use crate::peers::pcre2::Pcre2;
use crate::race::{Engine, race};
use crate::suite::Suite;
use crate::tally::{Spans, passing};

/// A search and what is kept of it. The first seven are the data's, and give its numbers. The
/// others are named after their method, and keep every position.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Model {
    /// The number of positions at which a match ends. `regex` counts its matches instead.
    Ends,
    /// The number of matches.
    Count,
    /// The sum of the lengths of the matches.
    CountSpans,
    /// The groups that took part, group 0 included, over all matches.
    CountCaptures,
    /// The number of lines that match.
    Grep,
    /// [`Self::CountCaptures`], summed over lines.
    GrepCaptures,
    /// The sum of the ends of the groups of each line's first match.
    LineCaptures,
    /// `find_iter` over the whole text.
    #[serde(rename = "find_iter")]
    FindIter,
    /// `captures_iter` over the whole text.
    #[serde(rename = "captures_iter")]
    CapturesIter,
    /// `is_match` on each line.
    #[serde(rename = "is_match")]
    IsMatch,
    /// `captures` on each line.
    Captures,
}

/// What a model gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The number that the data would record.
    Number(usize),
    /// A digest of positions.
    Spans(Spans),
}

/// A text that is split into lines beforehand, so that only searching is timed.
pub struct Haystack<'t> {
    text: &'t str,
    lines: Vec<&'t str>,
}

impl<'t> Haystack<'t> {
    /// Splits `text`.
    pub fn new(text: &'t str) -> Self {
        Self { text, lines: text.lines().collect() }
    }
}

/// Runs a model with either library. It is a macro, because ofa and `regex` share names but no trait.
macro_rules! run {
    ($model:expr, $regex:ident, $haystack:expr) => {{
        let Haystack { text, lines } = $haystack;
        let lines = lines.iter().copied();
        let count_groups = |text: &str| -> usize {
            $regex.captures_iter(text).map(|groups| groups.iter().flatten().count()).sum()
        };
        match $model {
            Model::Ends | Model::Count => Outcome::Number($regex.find_iter(text).count()),
            Model::CountSpans => Outcome::Number($regex.find_iter(text).map(|it| it.len()).sum()),
            Model::CountCaptures => Outcome::Number(count_groups(text)),
            Model::Grep => Outcome::Number(lines.filter(|line| $regex.is_match(line)).count()),
            Model::GrepCaptures => Outcome::Number(lines.map(count_groups).sum()),
            Model::LineCaptures => Outcome::Number(
                lines
                    .filter_map(|line| $regex.captures(line))
                    .map(|groups| groups.iter().flatten().map(|it| it.end()).sum::<usize>())
                    .sum(),
            ),
            Model::FindIter => Outcome::Spans(match_spans!($regex, text)),
            Model::CapturesIter => Outcome::Spans($crate::all_spans!($regex.captures_iter(text))),
            Model::IsMatch => Outcome::Spans(passing(lines, |line| $regex.is_match(line))),
            Model::Captures => {
                Outcome::Spans($crate::all_spans!(lines.filter_map(|line| $regex.captures(line))))
            }
        }
    }};
}

impl Model {
    /// Searches with ofa. It stays a function of its own, for a profiler to name.
    #[inline(never)]
    pub fn on_ofa(self, regex: &ofa::Regex, haystack: &Haystack) -> Outcome {
        if self == Self::Ends {
            return Outcome::Number(regex.end_positions(haystack.text).count());
        }
        run!(self, regex, haystack)
    }

    /// Searches with `regex`.
    #[inline(never)]
    pub fn on_regex(self, regex: &regex::Regex, haystack: &Haystack) -> Outcome {
        run!(self, regex, haystack)
    }

    /// Searches with PCRE2, if this is a model that keeps every position.
    fn on_pcre2(self, pcre2: &mut Pcre2, Haystack { text, lines }: &Haystack) -> Option<Spans> {
        let lines = lines.iter().map(|line| line.as_bytes());
        Some(match self {
            Self::FindIter => pcre2.spans(text.as_bytes()).collect(),
            Self::CapturesIter => pcre2.add_groups(Spans::default(), text.as_bytes()),
            Self::IsMatch => passing(lines, |line| pcre2.is_match(line)),
            Self::Captures => {
                lines.fold(Spans::default(), |all, line| all.and(pcre2.groups_at(line, 0)))
            }
            _ => return None,
        })
    }

    /// Checks ofa's result, and times it beside the faster of `regex` and PCRE2. A model that gives a
    /// number is timed beside `regex` alone.
    pub fn duel_with_both(
        self,
        suite: &Suite,
        name: &str,
        allowance: Duration,
        ours: &ofa::Regex,
        peer: &regex::Regex,
        haystack: &Haystack,
    ) -> Result<Duel> {
        if let Outcome::Number(_) = self.on_regex(peer, &Haystack::new("")) {
            return self.duel(suite, name, allowance, ours, peer, haystack);
        }
        let spans =
            |outcome| if let Outcome::Spans(spans) = outcome { spans } else { Spans::default() };
        let on_pcre2 = Pcre2::new(name, peer.as_str())
            .map(|mut pcre2| move || self.on_pcre2(&mut pcre2, haystack).unwrap_or_default());
        let on_ofa = || spans(self.on_ofa(ours, haystack));
        let on_regex = || spans(self.on_regex(peer, haystack));
        Ok(suite.duel_with_both(name, peer.as_str(), allowance, on_ofa, on_regex, on_pcre2))
    }

    /// Checks ofa's result against PCRE2's, and times it beside that. The model has to be one that
    /// keeps every position.
    pub fn duel_with_pcre2(
        self,
        suite: &Suite,
        name: &str,
        allowance: Duration,
        ours: &ofa::Regex,
        haystack: &Haystack,
    ) -> Result<Duel> {
        let mut pcre2 = Pcre2::new(name, ours.as_str()).context("PCRE2 refuses the pattern")?;
        let on_pcre2 = || Outcome::Spans(self.on_pcre2(&mut pcre2, haystack).unwrap_or_default());
        let times = suite.duel(name, allowance, || self.on_ofa(ours, haystack), on_pcre2);
        Ok(Duel { name: name.to_owned(), pattern: ours.as_str().to_owned(), times })
    }

    /// Checks ofa's result, and times it beside `regex` for about `allowance`.
    pub fn duel(
        self,
        suite: &Suite,
        name: &str,
        allowance: Duration,
        ours: &ofa::Regex,
        peer: &regex::Regex,
        haystack: &Haystack,
    ) -> Result<Duel> {
        let on_ofa = || self.on_ofa(ours, haystack);
        let on_regex = || self.on_regex(peer, haystack);
        let times = if self == Self::Ends {
            let ends = Oracle::new(peer.as_str())?.ends(haystack.text.as_bytes())?;
            let ends = Outcome::Number(ends.count.try_into()?);
            let ours = suite.check(name, Engine::Ofa, &ends, on_ofa);
            race(allowance, [ours, suite.check(name, Engine::Regex, &on_regex(), on_regex)])
        } else {
            suite.duel(name, allowance, on_ofa, on_regex)
        };
        Ok(Duel { name: name.to_owned(), pattern: peer.as_str().to_owned(), times })
    }
}
