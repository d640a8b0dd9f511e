//! Published log formats, as they are written.

use ofa_core::Settings;
use ofa_test_support::data::Data;
use rayon::prelude::*;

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

/// Takes the first spelling that is offered for each `+` that `regex` would read otherwise.
fn load_as_possessive(pattern: &str) -> &'static ofa::Regex {
    let message = match ofa_loader::regex(pattern, &Settings::default()) {
        Ok(regex) => return regex,
        Err(error) => error.to_string(),
    };
    let offer = regex::regex!(r"help: write `(\(\?>(.*?)\))` to make it possessive");
    let (_, [atomic, repeat]) = offer.captures(&message).expect(&message).extract();
    let respelt = pattern.replace(&format!("{repeat}+"), atomic);
    assert_ne!(respelt, pattern, "{message}");
    load_as_possessive(&respelt)
}

#[test]
fn every_log_format_compiles_and_agrees_with_fancy_regex() {
    let Some(data) = Data::or_skip() else { return };
    formats(&data).par_iter().for_each(|(pattern, lines)| {
        let ours = load_as_possessive(pattern);
        assert!(lines.iter().all(|line| ours.is_match(line)), "{pattern}");
        let peer = fancy_regex::RegexBuilder::new(pattern)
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
