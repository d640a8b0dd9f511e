//! The command line, which is the same for every suite so that `run` can pass it to all.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result};
use ofa::__private::VectorLevel;

use crate::duel::Rows;

/// Which cases to run, and how
#[derive(clap::Parser)]
#[command(args_override_self = true)]
pub struct Options {
    /// Run only the cases whose name contains one of these
    #[arg(value_name = "NAME", value_delimiter = ',')]
    filters: Vec<String>,
    /// Cap ofa's vector level
    #[arg(long, value_name = "NAME", value_parser = vector_level)]
    pub(crate) level: Option<VectorLevel>,
    /// Print every case's row, not only the ten worst
    #[arg(long)]
    all: bool,
    /// Do only the works that start with this
    #[arg(long = "work", value_name = "NAME", value_delimiter = ',')]
    works: Vec<String>,
    /// Make `paper` draw its throughput as SVG
    #[arg(long, value_name = "FILE")]
    pub chart: Option<PathBuf>,
    /// Make `hunt` and `try` repeat each of ofa's searches for this long, for a profiler
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub spin: Option<Duration>,
}

impl Options {
    /// Which rows of a long table to print.
    pub fn rows(&self) -> Rows {
        if self.all { Rows::All } else { Rows::Worst }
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

fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

fn vector_level(name: &str) -> Result<VectorLevel> {
    VectorLevel::available()
        .find(|level| format!("{level:?}").eq_ignore_ascii_case(name))
        .with_context(|| {
            let levels: Vec<_> = VectorLevel::available().collect();
            format!("this CPU has no vector level {name}; it has {levels:?}")
        })
}
