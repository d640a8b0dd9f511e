//! `ofa explain` of a set, for people.

use std::io::{self, Write};

use ofa_core::inspect::{JointSummary, MemberSummary, SetExplanation, printable};

use crate::explain::{HEADING, NAME_WIDTH, field};
use crate::members::Members;
use crate::terminal::counted;

/// A longer pattern is cut short. The JSON has it whole.
const SHOWN_CHARS: usize = 100;

pub fn write(out: &mut impl Write, members: &Members, set: &SetExplanation) -> io::Result<()> {
    let count =
        |test: &dyn Fn(&MemberSummary) -> bool| set.members.iter().filter(|it| test(it)).count();
    let size = counted(set.members.len(), "member");
    let verdict = match count(&|member| member.keys.is_empty()) {
        0 => "each runs only where one of its literals occurs".to_owned(),
        1 => "1 has no required literal, and so always runs".to_owned(),
        keyless => format!("{keyless} have no required literal, and so always run"),
    };
    let engines = ["string", "lazy DFA", "compiled"]
        .map(|name| format!("{name}: {}", count(&|member| member.engine == name)));
    let find = if set.finds_by_index { "by the keys" } else { "as the alternation would" };
    let matches = match set.keyless {
        Some(keyless) => format!("by the keys, and {}", machine(keyless)),
        None => "by the keys".to_owned(),
    };
    let ends = if set.ends_by_index { &matches } else { &machine(set.all) };

    writeln!(out, "{HEADING}A set of {size}: {verdict}.{HEADING:#}\n")?;
    field(out, "Keys", &format!("one pass looks for {}", counted(set.windows, "window")))?;
    field(out, "Engines", &engines.join(", "))?;
    field(out, "Find", find)?;
    field(out, "Matches", &matches)?;
    field(out, "Ends", ends)?;
    write_keyless(out, members, set)
}

fn machine(JointSummary { members, states }: JointSummary) -> String {
    let machine = match states {
        Some(states) => format!("an OFA of {}", counted(states, "state")),
        None => "a lazy DFA".to_owned(),
    };
    format!("{machine} for {}", counted(members, "member"))
}

/// Lists the members that have no required literal.
fn write_keyless(out: &mut impl Write, members: &Members, set: &SetExplanation) -> io::Result<()> {
    if set.keyless.is_some() {
        let heading =
            "Members that always run. One that spells out a word, or a rare sign, would not";
        writeln!(out, "\n{HEADING}{heading}{HEADING:#}")?;
    }
    for index in (0..set.members.len()).filter(|&index| set.members[index].keys.is_empty()) {
        let place = match members.line(index) {
            Some(line) => format!("{index}, line {line}"),
            None => index.to_string(),
        };
        let pattern = &members.patterns[index];
        let shown = printable(pattern.chars().take(SHOWN_CHARS));
        let ellipsis = if pattern.chars().count() > SHOWN_CHARS { "..." } else { "" };
        writeln!(out, "  {place:<NAME_WIDTH$}{shown}{ellipsis}")?;
    }
    Ok(())
}
