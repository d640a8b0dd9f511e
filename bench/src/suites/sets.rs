//! Sets of wild patterns on short lines, against `regex::RegexSet`, and what a set costs to build.

use std::time::Duration;

use anyhow::Result;
use ofa::RegexSet;
use ofa_bench::project::{Library, Project, Step};
use ofa_bench::race::{Engine, Seconds, race};
use ofa_bench::report::{Ratio, Summary, Table, Target, cell};
use ofa_bench::wild::{RealLines, Wild};
use ofa_bench::{Compiled, Options, Suite, compiled};
use serde::Deserialize;

static CASES: &[Compiled<&RegexSet>] = compiled!("sets");

const ALLOWANCE: Duration = Duration::from_millis(500);
/// The set whose build is timed.
const BUILT_SET: &str = "set50";

#[derive(Deserialize)]
struct Set {
    name: String,
    members: Vec<Wild>,
}

impl Set {
    fn patterns(&self) -> Vec<&str> {
        self.members.iter().map(|member| member.pattern.as_str()).collect()
    }
}

/// The members that match each line, as a mask.
macro_rules! masks {
    ($set:expr, $lines:expr) => {
        $lines
            .iter()
            .map(|line| $set.matches(line).iter().fold(0_u64, |mask, index| mask | 1 << index))
            .collect::<Vec<_>>()
    };
}

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Pattern sets", options);
    let real = RealLines::load()?;
    let mut table =
        Table::new("Time for `matches` on a line:", ["Case", "ofa", "regex", "ofa / regex"]);
    let mut summary = Summary::default();
    for (set, ours) in suite.select::<Set, _>(CASES)? {
        let lines = real.short_lines(&set.patterns())?;
        let peer = regex::RegexSet::new(set.patterns())?;
        let expected = masks!(peer, lines);
        let entries = [
            suite.check(&set.name, Engine::Ofa, &expected, || masks!(ours, lines)),
            suite.check(&set.name, Engine::Regex, &expected, || masks!(peer, lines)),
        ];
        let [ofa, regex] = race(ALLOWANCE, entries).map(|time| Some(time?.per(lines.len())));
        let speedup = Ratio::speedup(ofa, regex);
        table.row(&set.name, [cell(ofa), cell(regex), cell(speedup)]);
        if let Some(speedup) = speedup {
            let name = format!("ofa / regex, {}", set.name);
            summary.figure(&name, speedup, Target::AtLeast(Ratio(1.5)));
        }
    }
    table.print();

    // It has a name of its own, so that a filter can leave this slow step out.
    if suite.options.selects("build") {
        for case in CASES {
            let set: Set = serde_json::from_str(case.json)?;
            if set.name == BUILT_SET {
                let name = format!("Time that {BUILT_SET} adds to a release build");
                summary.figure(&name, added_build_time(&set)?, Target::AtMost(Seconds(10.0)));
            }
        }
    }
    summary.print();
    suite.finish()
}

/// The time to rebuild a program with the set, less the time with an empty one.
fn added_build_time(set: &Set) -> Result<Seconds> {
    let program = |patterns: &[&str]| {
        format!(
            "static SET: &ofa::RegexSet = ofa::set!{patterns:?};
            fn main() {{
                for line in std::io::stdin().lines() {{
                    println!(\"{{}}\", SET.matches(&line.unwrap()).iter().count());
                }}
            }}"
        )
    };
    let project = Project::new(Library::Ofa, "fn main() {}")?;
    project.time(Step::Release)?;
    project.edit(&program(&[]))?;
    let without = project.time(Step::Release)?;
    project.edit(&program(&set.patterns()))?;
    Ok(Seconds((project.time(Step::Release)?.0 - without.0).max(0.0)))
}
