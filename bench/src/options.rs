//! The command line, which is the same for every suite so that `run` can pass it to all.

use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use ofa::__private::VectorLevel;

const USAGE: &str = "arguments: [NAME]... [--level NAME] [--all] [--chart FILE]";

/// What the user asked for.
#[derive(Default)]
pub struct Options {
    filters: Vec<String>,
    pub(crate) level: Option<VectorLevel>,
    /// Print every row of a long table.
    pub all: bool,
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
                "--all" => options.all = true,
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
}

fn vector_level(name: &str) -> Result<VectorLevel> {
    VectorLevel::available()
        .find(|level| format!("{level:?}").eq_ignore_ascii_case(name))
        .with_context(|| {
            let levels: Vec<_> = VectorLevel::available().collect();
            format!("this CPU has no vector level {name}; it has {levels:?}")
        })
}
