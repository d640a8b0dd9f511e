//! `ofa explain --json`.

use std::io::{self, Write};
use std::slice;

use ofa_core::Haystack;
use ofa_core::inspect::{Explanation, JointSummary, MemberSummary, SetExplanation, printable};
use serde::Serialize;

use crate::arguments::Regex;
use crate::members::Members;

/// The JSON for one pattern.
#[derive(Serialize)]
struct RegexDocument<'a> {
    pattern: &'a str,
    haystack: &'static str,
    #[serde(flatten)]
    explanation: &'a Explanation,
}

/// The JSON for a set.
#[derive(Serialize)]
struct SetDocument<'a> {
    members: Vec<Member<'a>>,
    /// How many pieces of literals the first pass looks for.
    literals: usize,
    find: Find,
    matches: Matches<'a>,
    /// The machines for `end_positions`.
    ends: &'a [JointSummary],
}

#[derive(Serialize)]
struct Member<'a> {
    pattern: &'a str,
    line: Option<usize>,
    always_runs: bool,
    #[serde(flatten)]
    summary: &'a MemberSummary,
}

/// How a set's `find` and `is_match` run.
#[derive(Serialize)]
struct Find {
    by_literals: bool,
}

/// How a set's `matches` runs.
#[derive(Serialize)]
struct Matches<'a> {
    by_literals: bool,
    /// The machines for the members that have no literals.
    machines: &'a [JointSummary],
}

pub fn write(out: &mut impl Write, regex: &Regex, explanation: &Explanation) -> io::Result<()> {
    let haystack = if regex.haystack() == Haystack::Text { "text" } else { "bytes" };
    print(out, RegexDocument { pattern: &regex.pattern, haystack, explanation })
}

pub fn write_set(out: &mut impl Write, members: &Members, set: &SetExplanation) -> io::Result<()> {
    let members = set.members.iter().enumerate().map(|(index, summary)| Member {
        pattern: &members.patterns[index],
        line: members.line(index),
        always_runs: summary.keys.is_empty(),
        summary,
    });
    let has_keys = set.members.iter().any(|member| !member.keys.is_empty());
    let keyless = set.keyless.as_slice();
    let document = SetDocument {
        members: members.collect(),
        literals: set.windows,
        find: Find { by_literals: set.finds_by_index },
        matches: Matches { by_literals: has_keys, machines: keyless },
        ends: if set.ends_by_index { keyless } else { slice::from_ref(&set.all) },
    };
    print(out, document)
}

fn print(out: &mut impl Write, document: impl Serialize) -> io::Result<()> {
    // A `Value` sorts the keys, so the output does not depend on the order of fields.
    let document = serde_json::to_value(document)?;
    // JSON only has to escape the controls below the space, but a terminal obeys others too.
    for c in format!("{document:#}\n").chars() {
        if matches!(c, '\n' | ' '..='~') || printable([c].into_iter()).starts_with(c) {
            write!(out, "{c}")?;
        } else {
            c.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(out, "\\u{unit:04x}"))?;
        }
    }
    Ok(())
}
