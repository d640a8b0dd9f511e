//! `ofa explain` of a set, for people.

use std::io::{self, Write};

use ofa_core::inspect::{MemberSummary, SetExplanation, ShareSummary, printable};

use crate::explain::{HEADING, field};
use crate::table::Table;
use crate::terminal::counted;

/// A longer pattern is cut short. The JSON has it whole.
const SHOWN_CHARS: usize = 100;

pub fn write(out: &mut impl Write, table: &Table, set: &SetExplanation) -> io::Result<()> {
    let count =
        |test: &dyn Fn(&MemberSummary) -> bool| set.members.iter().filter(|it| test(it)).count();
    let (members, always) = (counted(set.members.len(), "member"), count(&|it| it.keys.is_empty()));
    let verdict = match always {
        0 => "each runs only where one of its literals occurs".to_owned(),
        1 => "1 has no required literal, and so always runs".to_owned(),
        _ => format!("{always} have no required literal, and so always run"),
    };
    writeln!(out, "{HEADING}A set of {members}: {verdict}.{HEADING:#}\n")?;
    field(out, "Literals", &format!("one pass looks for {}", counted(set.literals, "piece")))?;
    let engines = ["string", "lazy DFA", "compiled"]
        .map(|name| format!("{name}: {}", count(&|it| it.engine == name)));
    field(out, "Engines", &engines.join(", "))?;
    let pass = set.tests_by_literals.then(|| "the pass for literals".to_owned());
    field(out, "Matches", &machines(pass, &set.testing))?;
    field(out, "Ends", &machines(None, &set.ends))?;

    let heading = "Members that always run. One that spells out a word, or a rare sign, would not";
    list(out, table, set, heading, |member| member.keys.is_empty())?;
    let heading = "Members that `find` runs everywhere in long input, as a match can start far before its literal";
    list(out, table, set, heading, |member| member.is_far)
}

fn machines(first: Option<String>, shares: &[ShareSummary]) -> String {
    let shares = shares.iter().map(|ShareSummary { members, states }| {
        let machine = states
            .map_or("a lazy DFA".to_owned(), |it| format!("an OFA of {}", counted(it, "state")));
        format!("{machine} for {}", counted(*members, "member"))
    });
    let all: Vec<_> = first.into_iter().chain(shares).collect();
    if all.is_empty() { "nothing".to_owned() } else { all.join("; ") }
}

fn list(
    out: &mut impl Write,
    table: &Table,
    set: &SetExplanation,
    heading: &str,
    is_listed: fn(&MemberSummary) -> bool,
) -> io::Result<()> {
    if set.members.iter().any(is_listed) {
        writeln!(out, "\n{HEADING}{heading}{HEADING:#}")?;
    }
    for index in (0..set.members.len()).filter(|&index| is_listed(&set.members[index])) {
        let pattern = &table.patterns[index];
        let place =
            table.line(index).map_or(index.to_string(), |line| format!("{index}, line {line}"));
        let ellipsis = if pattern.chars().count() > SHOWN_CHARS { "..." } else { "" };
        writeln!(out, "  {place:<18}{}{ellipsis}", printable(pattern.chars().take(SHOWN_CHARS)))?;
    }
    Ok(())
}
