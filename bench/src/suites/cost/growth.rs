//! How the time and memory of a build grow with the number of patterns.

use anyhow::Result;
use ofa_bench::Suite;
use ofa_bench::project::{Library, Project, Step};
use ofa_bench::report::{Ratio, Summary, Table, Target, cell, float};
use ofa_bench::wild::Wild;

use super::program::{source, spaced};

const COUNTS: [usize; 2] = [40, 400];
/// Ten times the patterns. The slack is for noise, and for the 40 being only a sample.
const MOST_GROWTH: Target<Ratio> = Target::AtMost(Ratio(12.0));

pub(crate) fn measure(suite: &Suite, wild: &[Wild], summary: &mut Summary) -> Result<()> {
    let mut table = Table::new(
        "A cold build of the program alone, with its dependencies built. Memory needs GNU time.",
        ["Build", "Patterns", "Time", "Peak memory"],
    );
    for step in [Step::Debug, Step::Release] {
        let name = format!("growth/{}", step.name());
        if wild.len() < COUNTS[1] || !suite.options.selects(&name) {
            continue;
        }
        let project = Project::new(Library::Ofa, "fn main() {}")?;
        project.time(step)?;
        let mut usages = Vec::new();
        for count in COUNTS {
            project.forget_program(step)?;
            project.edit(&source(Library::Ofa, &spaced(wild, count), 0))?;
            let usage = project.usage(step)?;
            let memory = cell(usage.peak_bytes.map(|bytes| format!("{} MB", bytes / 1_000_000)));
            table.row(&name, [count.to_string(), usage.time.to_string(), memory]);
            usages.push(usage);
        }
        let few = usages[0];
        let many = usages[1];
        summary.figure(&format!("{name}, time"), Ratio(many.time.0 / few.time.0), MOST_GROWTH);
        if let Some((few, many)) = few.peak_bytes.zip(many.peak_bytes) {
            let growth = Ratio(float(many) / float(few));
            summary.figure(&format!("{name}, peak memory"), growth, MOST_GROWTH);
        }
    }
    table.print();
    Ok(())
}
