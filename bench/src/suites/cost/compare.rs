//! Sets the cost of a program on ofa beside that of the same program on `regex`.

use anyhow::{Result, ensure};
use ofa_bench::Suite;
use ofa_bench::project::{Beside, Library, Step};
use ofa_bench::report::{Ratio, Summary, Table, Target, float};
use ofa_bench::wild::{RealLines, Wild};

use super::builds::Builds;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Cost {
    Cold(Step),
    StrippedBinary,
    /// As a share of the cold release build on `regex`.
    AfterEdit(Step),
}

impl Cost {
    fn name(self) -> String {
        match self {
            Self::Cold(step) => format!("cold-{}", step.name()),
            Self::StrippedBinary => "size".to_owned(),
            Self::AfterEdit(step) => format!("edit-{}", step.name()),
        }
    }
}

/// A program, and the most that each of its costs should be.
pub(crate) struct Program<'a> {
    pub(crate) name: &'a str,
    pub(crate) beside: Beside,
    pub(crate) patterns: Vec<&'a Wild>,
    pub(crate) targets: &'a [(Cost, f64)],
}

impl Program<'_> {
    pub(crate) fn compare(&self, suite: &Suite, summary: &mut Summary) -> Result<()> {
        let caption = format!(
            "A program with {} patterns. An edit is set beside the cold release build on regex.",
            self.patterns.len()
        );
        let mut table = Table::new(&caption, ["Cost", "ofa", "regex"]);
        let [mut ofa, mut regex] = [Library::Ofa, Library::Regex]
            .map(|library| Builds::new(library, self.beside, &self.patterns));
        for &(cost, most) in self.targets {
            let name = format!("{}/{}", self.name, cost.name());
            if self.patterns.is_empty() || !suite.options.selects(&name) {
                continue;
            }
            let (cells, ratio) = match cost {
                Cost::Cold(step) => {
                    let times = [ofa.cold(step)?.1, regex.cold(step)?.1];
                    (times.map(|time| time.to_string()), times[0].0 / times[1].0)
                }
                Cost::AfterEdit(step) => {
                    let times = [ofa.after_edit(step)?, regex.cold(Step::Release)?.1];
                    (times.map(|time| time.to_string()), times[0].0 / times[1].0)
                }
                Cost::StrippedBinary => {
                    let [ofa, regex] = [ofa.cold(Step::Release)?.0, regex.cold(Step::Release)?.0];
                    let sizes = [ofa.binary_size()?, regex.binary_size()?];
                    (sizes.map(|it| format!("{} kB", it / 1000)), float(sizes[0]) / float(sizes[1]))
                }
            };
            if matches!(cost, Cost::Cold(Step::Release) | Cost::StrippedBinary) {
                self.check_agreement(&mut ofa, &mut regex)?;
            }
            table.row(&name, cells);
            summary.figure(&name, Ratio(ratio), Target::AtMost(Ratio(most)));
        }
        table.print();
        Ok(())
    }

    fn check_agreement(&self, ofa: &mut Builds, regex: &mut Builds) -> Result<()> {
        let patterns: Vec<_> = self.patterns.iter().map(|wild| wild.pattern.as_str()).collect();
        let input = RealLines::load()?.short_lines(&patterns)?.join("\n");
        let [ofa, regex] = [ofa.cold(Step::Release)?.0, regex.cold(Step::Release)?.0];
        let agree = ofa.output(&input)? == regex.output(&input)?;
        ensure!(agree, "{} gives other answers on ofa than on regex", self.name);
        Ok(())
    }
}
