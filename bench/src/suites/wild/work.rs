//! The things that are done with each pattern, and the input for them.

use std::time::Duration;

use anyhow::{Context, Result};
use ofa_bench::Suite;
use ofa_bench::duel::Duel;
use ofa_bench::peers::pcre2::Pcre2;
use ofa_bench::report::Goal;
use ofa_bench::tally::{Spans, passing};
use ofa_bench::text::{self, Corpus};
use ofa_bench::wild::{RealLines, Wild};

use super::searcher::Searcher;

const ALLOWANCE: Duration = Duration::from_millis(30);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Work {
    /// Lines that each have a match, inside other text where the pattern allows that.
    MatchingLines,
    /// Lines of which one in four has a match.
    MixedLines,
    FindIter,
    ReplaceAll,
    /// `captures_iter` over text into which nothing was planted.
    Text(Corpus),
}

impl Work {
    pub(crate) const ALL: [Self; 8] = [
        Self::MatchingLines,
        Self::MixedLines,
        Self::FindIter,
        Self::ReplaceAll,
        Self::Text(Corpus::Code),
        Self::Text(Corpus::Markdown),
        Self::Text(Corpus::Log),
        Self::Text(Corpus::Russian),
    ];

    /// What `--work` calls it.
    pub(crate) fn name(self) -> String {
        match self {
            Self::MatchingLines => "lines/all".to_owned(),
            Self::MixedLines => "lines/quarter".to_owned(),
            Self::FindIter => "find_iter".to_owned(),
            Self::ReplaceAll => "replace_all".to_owned(),
            Self::Text(corpus) => format!("texts/{}", corpus.name()),
        }
    }

    pub(crate) fn title(self) -> String {
        match self {
            Self::MatchingLines => "Lines that match".to_owned(),
            Self::MixedLines => "Lines of which a quarter match".to_owned(),
            Self::FindIter | Self::ReplaceAll => format!("`{}`", self.name()),
            Self::Text(corpus) => format!("`captures_iter`, {}", corpus.name()),
        }
    }

    pub(crate) fn is_on_lines(self) -> bool {
        matches!(self, Self::MatchingLines | Self::MixedLines)
    }

    /// The work's targets. The works on lines have one goal together, and so have the four texts.
    pub(crate) fn goal(self) -> Goal {
        if self.has_both_peers() { Goal::NONE } else { Goal { mean: Some(1.5), ..Goal::NONE } }
    }

    /// The others meet `regex` alone.
    pub(crate) fn has_both_peers(self) -> bool {
        !matches!(self, Self::FindIter | Self::ReplaceAll)
    }
}

/// The input that all patterns share.
pub(crate) struct Inputs {
    real: RealLines,
    texts: Vec<(Corpus, String)>,
}

impl Inputs {
    pub(crate) fn load(works: &[Work]) -> Result<Self> {
        let mut texts = Vec::new();
        for &work in works {
            if let Work::Text(corpus) = work {
                texts.push((corpus, corpus.load(text::WHOLE_TEXT_BYTES)?));
            }
        }
        Ok(Self { real: RealLines::load()?, texts })
    }
}

/// One pattern, ready for any work.
pub(crate) struct Trial<'a> {
    pub(crate) suite: &'a Suite,
    pub(crate) inputs: &'a Inputs,
    pub(crate) wild: &'a Wild,
    pub(crate) has_groups: bool,
}

impl Trial<'_> {
    pub(crate) fn run(
        &self,
        work: Work,
        ours: &(impl Searcher + ?Sized),
        peer: &impl Searcher,
    ) -> Result<Duel> {
        let Inputs { real, texts } = self.inputs;
        let pattern = &self.wild.pattern;
        let name = format!("{}/{}", self.wild.name, work.name());
        macro_rules! duel {
            ($method:ident($($argument:expr),+)) => {
                self.suite.duel(
                    &name,
                    ALLOWANCE,
                    || ours.$method($($argument),+),
                    || peer.$method($($argument),+),
                )
            };
        }
        let pcre2 = || Pcre2::new(&name, pattern);
        macro_rules! duel_with_both {
            ($method:ident($input:expr), $on_pcre2:expr) => {
                self.suite.duel_with_both(
                    &name,
                    pattern,
                    ALLOWANCE,
                    || ours.$method($input),
                    || peer.$method($input),
                    pcre2().map(|mut pcre2| move || $on_pcre2(&mut pcre2)),
                )
            };
        }
        let times = match work {
            Work::MatchingLines | Work::MixedLines => {
                let lines =
                    &real.with_matches(pattern, if work == Work::MixedLines { 4 } else { 1 })?;
                let bytes = || lines.iter().map(String::as_bytes);
                let duel = if self.has_groups {
                    duel_with_both!(capture_each(lines), |pcre2: &mut Pcre2| {
                        bytes()
                            .fold(Spans::default(), |all, line| all.and(pcre2.groups_at(line, 0)))
                    })
                } else {
                    duel_with_both!(test_each(lines), |pcre2: &mut Pcre2| {
                        passing(bytes(), |line| pcre2.is_match(line))
                    })
                };
                let times = duel.times.map(|time| time.map(|time| time.per(lines.len())));
                return Ok(Duel { times, ..duel });
            }
            Work::FindIter => {
                let text = &real.whole_text(pattern)?;
                duel!(spans(text))
            }
            Work::ReplaceAll => {
                let text = &real.whole_text(pattern)?;
                let template = if self.has_groups { "<${1}>" } else { "<>" };
                duel!(rewrite(text, template))
            }
            Work::Text(corpus) => {
                let (_, text) = texts.iter().find(|it| it.0 == corpus).context("no such text")?;
                let on_pcre2 =
                    |pcre2: &mut Pcre2| pcre2.add_groups(Spans::default(), text.as_bytes());
                return Ok(duel_with_both!(all_groups(text), on_pcre2));
            }
        };
        Ok(Duel { name, pattern: pattern.clone(), times })
    }
}
