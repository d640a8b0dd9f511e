//! What a program with the browsers' and the crawlers' rules costs, beside the same on `regex-filtered`.

use anyhow::{Context, Result, ensure};
use ofa_bench::project::{Library, Project, Step};
use ofa_bench::report::{Ratio, Summary, Table, Target, float};
use ofa_bench::text;

/// How often the program is started, for the best time to its first answer.
const STARTS: usize = 5;

/// The end of the program's `main`, which prints the peak memory in KiB after the answers.
const PEAK: &str = r#"
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    print!("{}", peak.unwrap_or("0").trim());
"#;

/// How a program gets to its sets. The linker only drops the searches of one that it can see.
#[derive(Clone, Copy)]
enum Access {
    ByName,
    AsValues,
}

/// The source of a program that prints each line's two rules with their first groups.
fn source(library: Library, access: Access) -> Result<String> {
    let folder = text::data_folder().context("the tables are in OFA_DATA")?.join("tables");
    let [(browsers, browser), (crawlers, crawler)] = ["browsers", "crawlers"].map(|name| {
        let path = folder.join(name).with_extension("txt").display().to_string();
        let file = format!("include_str!({path:?})");
        let table = name.to_uppercase();
        let declaration = match library {
            Library::Ofa => format!("static {table}: &ofa::RegexSet = ofa::set![lines = {file}];"),
            _ => format!(
                "let {table} = regex_filtered::Builder::new_atom_len(3);
                 let {table} = {table}.push_all({file}.lines()).unwrap().build().unwrap();"
            ),
        };
        let found = match (library, access) {
            (Library::Ofa, Access::ByName) => format!("{table}.first(&line)"),
            (Library::Ofa, Access::AsValues) => {
                format!("std::hint::black_box({table}).first(&line)")
            }
            _ => format!(
                "{table}.matching(&line).find_map(|it| Some((it.0, it.1.captures(&line)?)))"
            ),
        };
        (
            declaration,
            format!("{found}.map(|(rule, groups)| (rule, groups.get(1).map(|it| it.as_str())))"),
        )
    });
    Ok(format!(
        "fn main() {{
            {browsers} {crawlers}
            for line in std::io::stdin().lines() {{
                let line = line.unwrap();
                println!(\"{{:?}}\", [{browser}, {crawler}]);
            }}
            {PEAK}
        }}"
    ))
}

/// What the program costs on one library, and what it answers.
struct Measured {
    build_seconds: f64,
    binary_kb: f64,
    /// The size of the binary with [`Access::AsValues`].
    whole_binary_kb: f64,
    peak_memory_kb: f64,
    first_answer_ms: f64,
    answers: String,
}

fn measure(library: Library, input: &str) -> Result<Measured> {
    let project = Project::new(library, &source(library, Access::ByName)?)?;
    let build_seconds = project.time(Step::Release)?.0;
    let output = String::from_utf8(project.output(input)?)?;
    let (answers, peak) = output.rsplit_once('\n').context("the program has given no answer")?;
    let mut first = f64::INFINITY;
    for line in input.lines().take(STARTS) {
        first = first.min(project.run_time(line)?.0);
    }
    let binary_kb = float(project.binary_size()?) / 1000.0;
    project.edit(&source(library, Access::AsValues)?)?;
    project.time(Step::Release)?;
    let whole_binary_kb = float(project.binary_size()?) / 1000.0;
    Ok(Measured {
        build_seconds,
        binary_kb,
        whole_binary_kb,
        peak_memory_kb: peak.parse::<f64>()? * 1.024,
        first_answer_ms: first * 1000.0,
        answers: answers.to_owned(),
    })
}

pub(crate) fn compare(summary: &mut Summary) -> Result<()> {
    let input = String::from_utf8(text::read("corpora/user-agents.txt")?)?;
    let ours = measure(Library::Ofa, &input)?;
    let theirs = measure(Library::RegexFiltered, &input)?;
    ensure!(
        ours.answers == theirs.answers,
        "the program gives other answers on ofa than on regex-filtered"
    );
    let mut table = Table::new("A program with both tables:", ["Cost", "ofa", "regex-filtered"]);
    let both = |cost: fn(&Measured) -> f64| [cost(&ours), cost(&theirs)];
    let costs = [
        ("Cold release build", "s", Some(1.5), both(|it| it.build_seconds)),
        ("Stripped binary", "kB", Some(1.0), both(|it| it.binary_kb)),
        (
            "The same if the sets are passed as values",
            "kB",
            Some(1.0),
            both(|it| it.whole_binary_kb),
        ),
        ("Peak memory", "kB", None, both(|it| it.peak_memory_kb)),
        ("From its start to its first answer", "ms", None, both(|it| it.first_answer_ms)),
    ];
    for (name, unit, most, [ours, theirs]) in costs {
        table.row(name, [ours, theirs].map(|it| format!("{it:.1} {unit}")));
        if let Some(most) = most {
            summary.figure(name, Ratio(ours / theirs), Target::AtMost(Ratio(most)));
        }
    }
    table.print();
    Ok(())
}
