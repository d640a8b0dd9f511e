//! `ofa explain` of a set, for people.

use std::io::{self, Write};

use ofa_core::inspect::{JointSummary, MemberSummary, SetExplanation, printable};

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
    field(out, "Keys", &format!("one pass looks for {}", counted(set.windows, "window")))?;
    let engines = ["string", "lazy DFA", "compiled"]
        .map(|name| format!("{name}: {}", count(&|it| it.engine == name)));
    field(out, "Engines", &engines.join(", "))?;
    let by_keys = set
        .keyless
        .map_or("by the keys".to_owned(), |rest| format!("by the keys, and {}", machine(rest)));
    field(
        out,
        "Find",
        if set.finds_by_index { "by the keys" } else { "as the alternation would" },
    )?;
    field(out, "Matches", &by_keys)?;
    field(out, "Ends", &if set.ends_by_index { by_keys } else { machine(set.all) })?;
    list_keyless(out, table, set)
}

fn machine(JointSummary { members, states }: JointSummary) -> String {
    let machine =
        states.map_or("a lazy DFA".to_owned(), |it| format!("an OFA of {}", counted(it, "state")));
    format!("{machine} for {}", counted(members, "member"))
}

fn list_keyless(out: &mut impl Write, table: &Table, set: &SetExplanation) -> io::Result<()> {
    if set.keyless.is_some() {
        let heading =
            "Members that always run. One that spells out a word, or a rare sign, would not";
        writeln!(out, "\n{HEADING}{heading}{HEADING:#}")?;
    }
    for index in (0..set.members.len()).filter(|&index| set.members[index].keys.is_empty()) {
        let pattern = &table.patterns[index];
        let place =
            table.line(index).map_or(index.to_string(), |line| format!("{index}, line {line}"));
        let ellipsis = if pattern.chars().count() > SHOWN_CHARS { "..." } else { "" };
        writeln!(out, "  {place:<18}{}{ellipsis}", printable(pattern.chars().take(SHOWN_CHARS)))?;
    }
    Ok(())
}
