//! Generated tables of rules, each in several sizes.

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};

const HOST_RULES: [usize; 4] = [20, 100, 500, 2000];
/// Numbers of members, on both sides of the size at which a set changes its way of running.
const MEMBERS: [usize; 6] = [2, 16, 17, 65, 250, 1000];
const KEYWORDS: [usize; 3] = [4, 40, 400];

/// All the tables. Those that are made of words need the `english` text.
pub(crate) fn generated(english: Option<&str>) -> Vec<Value> {
    let mut tables = Vec::from(HOST_RULES.map(hosts));
    tables.extend(
        MEMBERS.map(|count| table("numbered", count, (0..count).map(|it| format!(".*{it:04}.*")))),
    );
    let Some(english) = english else { return tables };
    for count in MEMBERS {
        let words = words(english, count);
        tables.push(table("words", count, words.iter().cloned()));
        tables.push(table("phrases", count, words.iter().enumerate().map(phrase)));
        let others = [r"[A-Z][a-z]+".to_owned(), r"[0-9]+".to_owned()];
        let marked = words.iter().skip(others.len()).map(|word| format!(r"\b{word}\b"));
        tables.push(table("mixed", count, marked.chain(others)));
    }
    for count in KEYWORDS {
        let keywords = words(english, count).into_iter().map(|word| format!(r"^{word}\b"));
        let others = ["^[a-z]+", "^[A-Z][a-z]*", "^[0-9]+", r"^\s+", r#"^"[^"\n]*""#, "^."]
            .map(String::from);
        tables.push(table("tokens", count, keywords.chain(others)));
    }
    tables
}

fn table(kind: &str, count: usize, patterns: impl Iterator<Item = String>) -> Value {
    json!({ "name": format!("{kind}{count}"), "patterns": patterns.collect::<Vec<_>>() })
}

/// Different words of the text, of which common ones are the likelier.
pub(crate) fn words(english: &str, count: usize) -> Vec<String> {
    let is_word = |word: &&str| word.len() > 3 && word.bytes().all(|it| it.is_ascii_lowercase());
    let all: Vec<_> = english.split_whitespace().filter(is_word).collect();
    let mut rng = Rng::with_seed(count as u64);
    let mut seen = BTreeSet::new();
    let draws = std::iter::repeat_with(|| all[rng.usize(..all.len())]);
    draws.filter(|&word| seen.insert(word)).take(count).map(str::to_owned).collect()
}

fn phrase((index, word): (usize, &String)) -> String {
    const SHAPES: [&str; 5] = [r"W \w+", r"(?i)\bW\b", r"[A-Z][a-z]+ W", r"W[.!?]", r"W.{0,20}you"];
    SHAPES[index % SHAPES.len()].replace('W', word)
}

/// Rules in the shapes that lists of blocked hosts have, each with a made-up word.
fn hosts(count: usize) -> Value {
    const SHAPES: [&str; 6] = [
        r"^.+\.W\..+$",
        r"^.+\.W\..+$",
        r"^(?:.+[_.-])?W[0-9]*[_.-]",
        r"W.*\.img\.[a-z]{2,3}$",
        r"^W[0-9]{1,3}\.[a-z]+\.(?:com|net)$",
        r"(?:^|\.)W\.com$",
    ];
    let mut rng = Rng::with_seed(count as u64);
    let rule = |shape: &&str| {
        let word: String = (0..rng.usize(4..=9)).map(|_| rng.lowercase()).collect();
        shape.replace('W', &word)
    };
    table("hosts", count, SHAPES.iter().cycle().take(count).map(rule))
}
