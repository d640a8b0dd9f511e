//! The source of a program that calls `captures` with each of its patterns on each line of input.

use ofa_bench::project::Library;
use ofa_bench::wild::Wild;

/// `count` patterns, evenly spaced because neighbours come from one program.
pub(crate) fn spaced(all: &[Wild], count: usize) -> Vec<&Wild> {
    let count = count.min(all.len());
    (0..count).map(|index| &all[index * all.len() / count]).collect()
}

/// One function a pattern, called from `main`. A new `edit` number changes what `main` prints.
pub(crate) fn source(library: Library, patterns: &[&Wild], edit: usize) -> String {
    let mut functions = Vec::new();
    let mut calls = Vec::new();
    for (index, wild) in patterns.iter().enumerate() {
        let regex = declaration(library, wild);
        let view = if wild.bytes { ".as_bytes()" } else { "" };
        functions.push(format!(
            "fn search_{index}(line: &str) -> usize {{
                {regex}
                let Some(groups) = RE.captures(line{view}) else {{ return 0 }};
                groups.get(groups.len() - 1).map_or(1, |group| 2 + group.end())
            }}"
        ));
        calls.push(format!("search_{index}(&line)"));
    }
    let functions = functions.join("\n");
    let calls = calls.join(", ");
    format!(
        "{functions}
        fn main() {{
            for line in std::io::stdin().lines() {{
                let line = line.unwrap();
                println!(\"{edit} {{:?}}\", [{calls}]);
            }}
        }}"
    )
}

fn declaration(library: Library, wild: &Wild) -> String {
    let pattern = &wild.pattern;
    let module = if wild.bytes { "::bytes" } else { "" };
    match library {
        Library::Ofa => format!("static RE: &ofa{module}::Regex = ofa{module}::ofa!({pattern:?});"),
        Library::Regex | Library::RegexFiltered => format!(
            "static RE: std::sync::LazyLock<regex{module}::Regex> = \
             std::sync::LazyLock::new(|| regex{module}::Regex::new({pattern:?}).unwrap());"
        ),
    }
}
