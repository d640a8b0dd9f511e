//! The things that are done with each pattern, and the input for them.

use std::time::Duration;

use anyhow::{Context, Result};
use ofa_bench::Suite;
use ofa_bench::duel::Duel;
use ofa_bench::report::{Goal, Lost};
use ofa_bench::text::{self, Corpus};
use ofa_bench::wild::{RealLines, Wild};

use crate::searcher::Searcher;

const ALLOWANCE: Duration = Duration::from_millis(30);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Work {
    ShortLines,
    FindIter,
    ReplaceAll,
    /// `captures_iter` over text into which nothing was planted.
    Text(Corpus),
}

impl Work {
    pub(crate) const ALL: [Self; 7] = [
        Self::ShortLines,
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
            Self::ShortLines => "lines".to_owned(),
            Self::FindIter => "find_iter".to_owned(),
            Self::ReplaceAll => "replace_all".to_owned(),
            Self::Text(corpus) => format!("texts/{}", corpus.name()),
        }
    }

    pub(crate) fn title(self) -> String {
        match self {
            Self::ShortLines => "Short lines".to_owned(),
            Self::FindIter | Self::ReplaceAll => format!("`{}`", self.name()),
            Self::Text(corpus) => format!("`captures_iter`, {}", corpus.name()),
        }
    }

    pub(crate) fn goal(self) -> Goal {
        match self {
            Self::ShortLines => Goal::new(3.2, 0.7, Lost::Percent(5)),
            Self::FindIter | Self::ReplaceAll => Goal { mean: Some(1.5), ..Goal::NONE },
            // The four texts have one goal together.
            Self::Text(_) => Goal::NONE,
        }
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
        let (Inputs { real, texts }, pattern) = (self.inputs, &self.wild.pattern);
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
        let times = match work {
            Work::ShortLines => {
                let lines = &real.short_lines(&[pattern])?;
                let times = if self.has_groups {
                    duel!(capture_each(lines))
                } else {
                    duel!(test_each(lines))
                };
                times.map(|time| time.map(|time| time.per(lines.len())))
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
                duel!(all_groups(text))
            }
        };
        Ok(Duel { name, pattern: pattern.clone(), times })
    }
}
