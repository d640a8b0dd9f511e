//! What ofa costs a user's build, measured by driving cargo on throwaway projects.

mod program;

use anyhow::{Result, ensure};
use ofa_bench::project::{Library, Project};
use ofa_bench::race::Seconds;
use ofa_bench::report::{Ratio, Summary, Table, Target, float, pattern_cell};
use ofa_bench::wild::{RealLines, Wild};
use ofa_bench::{Compiled, Suite, compiled};

use program::source;

static CASES: &[Compiled<()>] = compiled!("cost");

const PATTERNS: usize = 20;
const EDITS: usize = 3;
const SLOWEST_SHOWN: usize = 10;

fn main() -> Result<()> {
    let suite = Suite::start("Build cost")?;
    let wild = CASES.iter().map(|case| serde_json::from_str(case.json));
    let wild: Vec<Wild> = wild.collect::<Result<_, _>>()?;
    let mut summary = Summary::default();
    if wild.len() >= PATTERNS {
        // Evenly spaced, because neighbouring patterns come from one program.
        let used: Vec<_> = wild.iter().step_by(wild.len() / PATTERNS).take(PATTERNS).collect();
        compare_programs(&suite, &used, &mut summary)?;
    }
    let selected: Vec<_> = wild.iter().filter(|wild| suite.options.selects(&wild.name)).collect();
    if !selected.is_empty() {
        check_each(&selected, suite.options.all, &mut summary)?;
    }
    summary.print();
    suite.finish()
}

fn compare_programs(suite: &Suite, used: &[&Wild], summary: &mut Summary) -> Result<()> {
    let caption = format!("A program that uses {PATTERNS} wild patterns:");
    let mut table = Table::new(&caption, ["Cost", "ofa", "regex"]);
    if suite.options.selects("build") {
        let patterns: Vec<_> = used.iter().map(|wild| wild.pattern.as_str()).collect();
        let input = RealLines::load()?.short_lines(&patterns)?.join("\n");
        let ofa = ColdBuild::measure(Library::Ofa, used, &input)?;
        let regex = ColdBuild::measure(Library::Regex, used, &input)?;
        ensure!(ofa.output == regex.output, "the programs on ofa and on regex disagree");

        table.row("Cold `cargo build --release`", [ofa.time, regex.time].map(|it| it.to_string()));
        table.row("Stripped binary", [ofa.size, regex.size].map(|it| format!("{} kB", it / 1000)));
        let (time, size) = (ofa.time.0 / regex.time.0, float(ofa.size) / float(regex.size));
        summary.figure("Cold build, ofa / regex", Ratio(time), Target::AtMost(Ratio(1.5)));
        summary.figure("Stripped binary, ofa / regex", Ratio(size), Target::AtMost(Ratio(0.4)));
    }
    if suite.options.selects("check") {
        let times =
            [check_after_edit(Library::Ofa, used)?, check_after_edit(Library::Regex, used)?];
        table.row("`cargo check` after an edit", times.map(|time| time.to_string()));
        let name = "`cargo check` after an edit, a pattern";
        summary.figure(name, times[0].per(used.len()), Target::AtMost(Seconds(0.05)));
    }
    table.print();
    Ok(())
}

struct ColdBuild {
    time: Seconds,
    size: usize,
    output: Vec<u8>,
}

impl ColdBuild {
    fn measure(library: Library, used: &[&Wild], input: &str) -> Result<Self> {
        let project = Project::new(library, &source(library, used, 0)?)?;
        let time = project.build()?;
        Ok(Self { time, size: project.binary_size()?, output: project.output(input)? })
    }
}

fn check_after_edit(library: Library, used: &[&Wild]) -> Result<Seconds> {
    let project = Project::new(library, &source(library, used, 0)?)?;
    project.check()?;
    let mut best = f64::INFINITY;
    for edit in 1..=EDITS {
        project.edit(&source(library, used, edit)?)?;
        best = best.min(project.check()?.0);
    }
    Ok(Seconds(best))
}

/// Times `cargo check` of a program with one pattern, for each pattern.
fn check_each(patterns: &[&Wild], all: bool, summary: &mut Summary) -> Result<()> {
    let project = Project::new(Library::Ofa, "fn main() {}")?;
    project.check()?;
    let mut times = Vec::new();
    for &wild in patterns {
        project.edit(&source(Library::Ofa, &[wild], 0)?)?;
        times.push((wild, project.check()?));
    }
    times.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));

    let caption = "`cargo check` of a program with one pattern, slowest first:";
    let mut table = Table::new(caption, ["Case", "Time", "Pattern"]);
    for (wild, time) in times.iter().take(if all { usize::MAX } else { SLOWEST_SHOWN }) {
        table.row(&wild.name, [time.to_string(), pattern_cell(&wild.pattern)]);
    }
    table.print();
    let (slowest, time) = times[0];
    let name = format!("Slowest pattern in `cargo check` ({})", slowest.name);
    summary.figure(&name, time, Target::AtMost(Seconds(2.0)));
    Ok(())
}
