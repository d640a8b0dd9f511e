//! Published log formats and grok libraries, as they are written.

use std::sync::Arc;

use ofa_core::{Fragments, Settings};
use ofa_test_support::data::Data;
use rayon::prelude::*;

const LIBRARIES: [&str; 10] = [
    "grok-patterns",
    "aws",
    "bind",
    "exim",
    "haproxy",
    "httpd",
    "java",
    "mongodb",
    "rails",
    "ruby",
];

fn formats(data: &Data) -> Vec<(String, Vec<String>)> {
    let format = |line: &str| {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        (
            row["pattern"].as_str().unwrap().to_owned(),
            serde_json::from_value(row["lines"].clone()).unwrap(),
        )
    };
    data.text("benchmarks/log-formats.jsonl").lines().map(format).collect()
}

#[test]
fn every_log_format_compiles_and_agrees_with_fancy_regex() {
    let Some(data) = Data::or_skip() else { return };
    formats(&data).par_iter().for_each(|(pattern, lines)| {
        let ours = ofa_loader::regex(pattern, &Settings::default())
            .unwrap_or_else(|error| panic!("{error}"));
        assert!(lines.iter().all(|line| ours.is_match(line)), "{pattern}");
        // It takes a `[` in a class as `regex` does.
        let peer = fancy_regex::RegexBuilder::new(&pattern.replace("[^[(", r"[^\[("))
            .delegate_size_limit(1 << 30)
            .build()
            .unwrap_or_else(|error| panic!("{pattern}: {error}"));
        for line in lines
            .iter()
            .flat_map(|line| [line.clone(), line.replacen(' ', "  ", 1), line.replace('0', "")])
        {
            let Ok(theirs) = peer.captures(&line) else { continue };
            let theirs = theirs.map(|it| it.iter().map(|it| Some(it?.range())).collect::<Vec<_>>());
            let ours =
                ours.captures(&line).map(|it| it.iter().map(|it| Some(it?.range())).collect());
            assert_eq!(ours, theirs, "{pattern} on {line:?}");
        }
    });
}

#[test]
fn every_grok_definition_compiles_unless_a_look_around_has_a_field() {
    let Some(data) = Data::or_skip() else { return };
    let text = LIBRARIES.map(|name| data.text(&format!("grok/{name}"))).join("\n");
    let settings =
        Settings { fragments: Some(Arc::new(Fragments::new(text.clone()))), ..Settings::default() };
    let names: Vec<_> = text
        .lines()
        .filter_map(|line| line.split_whitespace().next())
        .filter(|name| !name.starts_with('#'))
        .collect();
    let fault = |name: &&str| {
        Some(format!("{name}: {}", ofa_loader::regex(&format!("%{{{name}}}"), &settings).err()?))
    };
    let faults: Vec<_> = names.par_iter().filter_map(fault).collect();
    assert!(
        faults.iter().all(|fault| fault.contains("a look-around cannot hold a capturing group")),
        "{}",
        faults.join("\n")
    );
    assert!(names.len() > 100 && faults.len() <= 1, "{} of {}", faults.join("\n"), names.len());
}
