//! What ofa costs a user's build, measured by driving cargo on throwaway projects.

mod builds;
mod compare;
mod growth;
mod program;

use anyhow::Result;
use ofa_bench::duel::Rows;
use ofa_bench::project::{Beside, Library, Project, Step};
use ofa_bench::race::Seconds;
use ofa_bench::report::{Summary, Table, Target, pattern_cell};
use ofa_bench::wild::Wild;
use ofa_bench::{Compiled, Options, Suite, compiled};

use compare::{Cost, Program};
use program::{source, spaced};

static WILD: &[Compiled<()>] = compiled!("cost_wild");
static AGENTS: &[Compiled<()>] = compiled!("cost_agents");

const SLOWEST_SHOWN: usize = 10;

pub(super) fn run(options: Options) -> Result<()> {
    let suite = Suite::start("Build cost", options);
    let wild = patterns(WILD)?;
    let agents = patterns(AGENTS)?;
    let mut summary = Summary::default();
    if suite.options.asks_for("each") {
        check_each(&suite, &[wild, agents], &mut summary)?;
    } else {
        for program in programs(&wild, &agents) {
            program.compare(&suite, &mut summary)?;
        }
        growth::measure(&suite, &wild, &mut summary)?;
    }
    summary.print();
    suite.finish()
}

fn patterns(cases: &[Compiled<()>]) -> Result<Vec<Wild>> {
    cases.iter().map(|case| Ok(serde_json::from_str(case.json)?)).collect()
}

fn programs<'a>(wild: &'a [Wild], agents: &'a [Wild]) -> [Program<'a>; 4] {
    [
        Program {
            name: "wild130",
            beside: Beside::Nothing,
            patterns: spaced(wild, 130),
            targets: &[
                (Cost::Cold(Step::Debug), 2.0),
                (Cost::Cold(Step::Release), 1.5),
                (Cost::StrippedBinary, 0.7),
                (Cost::AfterEdit(Step::Check), 0.1),
                (Cost::AfterEdit(Step::Debug), 0.15),
                (Cost::AfterEdit(Step::Release), 0.7),
            ],
        },
        Program {
            name: "serde130",
            beside: Beside::Serde,
            patterns: spaced(wild, 130),
            targets: &[(Cost::Cold(Step::Debug), 2.0)],
        },
        Program {
            name: "agents",
            beside: Beside::Nothing,
            patterns: agents.iter().collect(),
            targets: &[(Cost::Cold(Step::Release), 2.0), (Cost::StrippedBinary, 1.0)],
        },
        Program {
            name: "wild20",
            beside: Beside::Nothing,
            patterns: spaced(wild, 20),
            targets: &[(Cost::Cold(Step::Release), 1.0), (Cost::StrippedBinary, 0.4)],
        },
    ]
}

/// Times `cargo check` of a program with one pattern, for each pattern.
fn check_each(suite: &Suite, lists: &[Vec<Wild>], summary: &mut Summary) -> Result<()> {
    let project = Project::new(Library::Ofa, "fn main() {}")?;
    project.time(Step::Check)?;
    let mut times = Vec::new();
    for wild in lists.iter().flatten().filter(|wild| suite.options.selects(&wild.name)) {
        project.edit(&source(Library::Ofa, &[wild], 0))?;
        times.push((wild, project.time(Step::Check)?));
    }
    times.sort_by(|a, b| b.1.0.total_cmp(&a.1.0));

    let caption = "`cargo check` of a program with one pattern, slowest first:";
    let mut table = Table::new(caption, ["Case", "Time", "Pattern"]);
    let shown = if suite.options.rows() == Rows::All { usize::MAX } else { SLOWEST_SHOWN };
    for (wild, time) in times.iter().take(shown) {
        table.row(&wild.name, [time.to_string(), pattern_cell(&wild.pattern)]);
    }
    table.print();
    if let Some(&(slowest, time)) = times.first() {
        let name = format!("Slowest pattern in `cargo check` ({})", slowest.name);
        summary.figure(&name, time, Target::AtMost(Seconds(2.0)));
    }
    Ok(())
}
