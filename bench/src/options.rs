//! The command line, which is the same for every suite so that `run` can pass it to all.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail};
use ofa::__private::VectorLevel;

use crate::duel::Rows;

const USAGE: &str =
    "arguments: [NAME]... [--level NAME] [--all] [--work NAME] [--chart FILE] [--spin SECONDS]";

/// What the user asked for.
#[derive(Default)]
pub struct Options {
    filters: Vec<String>,
    pub(crate) level: Option<VectorLevel>,
    works: Vec<String>,
    /// Which rows of a long table to print.
    pub rows: Rows,
    /// How long to repeat each of ofa's searches for a profiler, in place of timing it.
    pub spin: Option<Duration>,
    /// Where to write the chart.
    pub chart: Option<PathBuf>,
}

impl Options {
    pub(crate) fn from_arguments() -> Result<Self> {
        let mut options = Self::default();
        let mut arguments = std::env::args().skip(1);
        while let Some(argument) = arguments.next() {
            let mut value = || arguments.next().context(format!("{argument} needs a value"));
            match argument.as_str() {
                "--all" => options.rows = Rows::All,
                "--work" => options.works.extend(value()?.split(',').map(str::to_owned)),
                "--spin" => options.spin = Some(Duration::try_from_secs_f64(value()?.parse()?)?),
                "--chart" => options.chart = Some(value()?.into()),
                "--level" => options.level = Some(vector_level(&value()?)?),
                flag if flag.starts_with('-') => bail!("unknown option {flag}\n{USAGE}"),
                _ => options.filters.extend(argument.split(',').map(str::to_owned)),
            }
        }
        Ok(options)
    }

    /// Whether the case of this name is to run.
    pub fn selects(&self, name: &str) -> bool {
        self.filters.is_empty() || self.filters.iter().any(|filter| name.contains(filter))
    }

    /// Whether a suite that does several things with each case is to do the one of this name.
    pub fn does(&self, work: &str) -> bool {
        self.works.is_empty() || self.asks_for(work)
    }

    /// Whether `--work` names this work, or the start of its name.
    pub fn asks_for(&self, work: &str) -> bool {
        self.works.iter().any(|asked| work.starts_with(asked))
    }
}

fn vector_level(name: &str) -> Result<VectorLevel> {
    VectorLevel::available()
        .find(|level| format!("{level:?}").eq_ignore_ascii_case(name))
        .with_context(|| {
            let levels: Vec<_> = VectorLevel::available().collect();
            format!("this CPU has no vector level {name}; it has {levels:?}")
        })
}
