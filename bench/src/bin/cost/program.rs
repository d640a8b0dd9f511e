//! The source of a program that applies wild patterns to each line of its input.

use anyhow::Result;
use ofa_bench::project::Library;
use ofa_bench::wild::Wild;

/// One function a pattern, called from `main`. A new `edit` number changes what `main` prints.
pub(crate) fn source(library: Library, patterns: &[&Wild], edit: usize) -> Result<String> {
    let (mut functions, mut calls) = (Vec::new(), Vec::new());
    for (index, wild) in patterns.iter().enumerate() {
        let name = wild.name.replace('-', "_");
        let (regex, call) = (declaration(library, wild), call(index, wild)?);
        let view = if wild.bytes { ".as_bytes()" } else { "" };
        functions.push(format!(
            "fn {name}(line: &str) -> usize {{ {regex} let text = line{view}; {call} }}"
        ));
        calls.push(format!("{name}(&line)"));
    }
    let (functions, calls) = (functions.join("\n"), calls.join(", "));
    Ok(format!(
        "{functions}
        fn main() {{
            for line in std::io::stdin().lines() {{
                let line = line.unwrap();
                println!(\"{edit} {{:?}}\", [{calls}]);
            }}
        }}"
    ))
}

fn declaration(library: Library, wild: &Wild) -> String {
    let (pattern, module) = (&wild.pattern, if wild.bytes { "::bytes" } else { "" });
    match library {
        Library::Ofa => format!("static RE: &ofa{module}::Regex = ofa{module}::ofa!({pattern:?});"),
        Library::Regex => format!(
            "static RE: std::sync::LazyLock<regex{module}::Regex> = \
             std::sync::LazyLock::new(|| regex{module}::Regex::new({pattern:?}).unwrap());"
        ),
    }
}

/// One of the three calls that real programs make most.
fn call(index: usize, wild: &Wild) -> Result<&'static str> {
    let has_groups = regex::bytes::Regex::new(&wild.pattern)?.captures_len() > 1;
    Ok(if index % 4 == 3 {
        "RE.replace_all(text, &text[..0]).len()"
    } else if has_groups {
        "RE.captures(text).and_then(|groups| groups.get(1)).map_or(0, |group| group.end())"
    } else {
        "usize::from(RE.is_match(text))"
    })
}
