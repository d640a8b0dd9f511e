//! `ofa explain`, for people.

use std::io::{self, Write};

use anstyle::Style;
use ofa_core::Haystack;
use ofa_core::inspect::{
    BuildCost, Engine, Explanation, FilterSummary, LookAround, Machine, Search, Unit, printable,
};

use crate::arguments::Regex;
use crate::terminal::{counted, listed};

pub const HEADING: Style = Style::new().bold();
/// Longer lists are cut short. The JSON has them whole.
const LISTED: usize = 16;
/// The columns for the name of a [`field`].
const FIELD_WIDTH: usize = 9;
/// The columns for the name of an item under a heading, such as an engine.
pub const NAME_WIDTH: usize = 18;

pub fn write(out: &mut impl Write, regex: &Regex, explanation: &Explanation) -> io::Result<()> {
    write_verdict(out, explanation)?;
    write_facts(out, regex, explanation)?;
    write_look_arounds(out, &explanation.look_arounds)?;
    write_machines(out, explanation)?;
    write_searches(out, &explanation.searches)
}

fn write_facts(out: &mut impl Write, regex: &Regex, explanation: &Explanation) -> io::Result<()> {
    let haystack = if regex.haystack() == Haystack::Text { "&str" } else { "&[u8]" };
    let length = length(explanation);
    let groups = counted(explanation.groups, "group");
    field(out, "Pattern", &printable(regex.pattern.chars()))?;
    field(out, "Matches", &format!("{length} of {haystack}, with {groups}"))?;
    field(out, "Classes", &classes(explanation))?;
    field(out, "Filter", &explanation.filter.as_ref().map_or("none".to_owned(), filter))?;
    if let Some(second) = &explanation.second_filter {
        field(out, "Second", &filter(second))?;
    }
    field(out, "Size", &format!("{} of generated code", counted(explanation.code_bytes, "byte")))?;
    field(out, "Build", &build_cost(explanation.build_cost))
}

fn write_look_arounds(out: &mut impl Write, look_arounds: &[LookAround]) -> io::Result<()> {
    if !look_arounds.is_empty() {
        writeln!(out, "\n{HEADING}Look-arounds{HEADING:#}")?;
    }
    for LookAround { offset, opener, evaluation } in look_arounds {
        let place = format!("{} at byte {offset}", printable(opener.chars()));
        writeln!(out, "  {place:<NAME_WIDTH$}{evaluation}")?;
    }
    Ok(())
}

fn write_machines(out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
    writeln!(out, "\n{HEADING}Machines{HEADING:#}")?;
    for machine in &explanation.machines {
        write_machine(out, machine)?;
    }
    if let Some(states) = explanation.nfa_states {
        let states = counted(states, "state");
        let cache = counted(explanation.cache_bytes, "byte");
        let name = Engine::Lazy.name();
        writeln!(out, "  {name:<NAME_WIDTH$}an NFA of {states}, and a cache of {cache}")?;
    }
    Ok(())
}

fn write_searches(out: &mut impl Write, searches: &[Search]) -> io::Result<()> {
    writeln!(out, "\n{HEADING}Searches{HEADING:#}")?;
    for Search { method, steps, reason, .. } in searches {
        writeln!(out, "  {method}: {reason}")?;
        for step in steps {
            writeln!(out, "    {:<NAME_WIDTH$}{}", step.engine.name(), step.job)?;
        }
    }
    Ok(())
}

/// Writes one line of the form `Name     value`.
pub fn field(out: &mut impl Write, name: &str, value: &str) -> io::Result<()> {
    writeln!(out, "{HEADING}{name:<FIELD_WIDTH$}{HEADING:#}{value}")
}

fn build_cost(cost: BuildCost) -> String {
    let measured = format!("{} tokens and {} bytes of tables", cost.tokens, cost.table_bytes);
    let debug = format!("{:.0} ms of a debug build", cost.debug_ms);
    let release = format!("{:.0} ms of a release build", cost.release_ms);
    let binary = format!("{:.1} kB of a binary", cost.binary_bytes / 1000.0);
    format!("{measured}\n{:FIELD_WIDTH$}roughly {debug}, {release}, {binary}", "")
}

fn length(explanation: &Explanation) -> String {
    match (explanation.min_len, explanation.max_len) {
        (min, None) => format!("{min} or more bytes"),
        (min, Some(max)) if min == max => counted(min, "byte"),
        (min, Some(max)) => format!("{min} to {max} bytes"),
    }
}

fn classes(Explanation { unit, classes, .. }: &Explanation) -> String {
    let unit = match unit {
        Some(Unit::Byte) => "bytes",
        Some(Unit::Character) => "characters",
        None => return "none".to_owned(),
    };
    let list = listed(classes.iter().cloned(), LISTED, classes.len(), "  ");
    format!("{} of {unit}:  {list}", classes.len())
}

fn filter(FilterSummary { method, span, probes, rate }: &FilterSummary) -> String {
    let passing = match rate.recip() {
        ..10.0 => format!("{:.0}% of positions", 100.0 * rate),
        one_in @ ..1e6 => format!("1 position in {one_in:.0}"),
        _ => "under 1 position in a million".to_owned(),
    };
    let mut text = format!("{method} over {}, expected to pass {passing}", counted(*span, "byte"));
    if !probes.is_empty() {
        let tests = probes.iter().map(|probe| format!("{}:{}", probe.offset, probe.bytes));
        text = format!("{text}\n{:FIELD_WIDTH$}{}", "", listed(tests, LISTED, probes.len(), "  "));
    }
    text
}

fn write_machine(out: &mut impl Write, machine: &Machine) -> io::Result<()> {
    let name = machine.engine.name();
    let states = counted(machine.determinized, "state");
    write!(out, "  {name:<NAME_WIDTH$}{states}, {} after minimization", machine.minimized)?;
    if let Some(nodes) = machine.nodes {
        write!(out, ", {}", counted(nodes, "trie node"))?;
    }
    match machine.table_reason {
        Some(reason) => writeln!(out, "; table, as it is {reason}")?,
        None => writeln!(out, "; `match` code")?,
    }
    let lookaheads = &machine.lookaheads;
    if lookaheads.is_empty() {
        return Ok(());
    }
    let summary = if lookaheads.values().all(|&bytes| bytes == 1) {
        "1 in every state".to_owned()
    } else {
        let each = lookaheads.iter().map(|(state, bytes)| format!("{state}:{bytes}"));
        listed(each, LISTED, lookaheads.len(), " ")
    };
    writeln!(out, "  {:NAME_WIDTH$}lookahead {summary}", "")
}

/// Says what runs, whether it is compiled or lazy, and how to avoid the lazy DFA.
fn write_verdict(out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
    let lazy = explanation.searches.iter().filter(|search| search.uses_nfa);
    let lazy: Vec<_> = lazy.map(|search| search.method).collect();
    let verdict = match lazy.len() {
        0 => "Compiled: every search runs machines that are built with the program.".to_owned(),
        count if count == explanation.searches.len() => {
            "Lazy: every search can need the lazy DFA.".to_owned()
        }
        _ => format!("Partly compiled: the lazy DFA serves {}.", lazy.join(", ")),
    };
    writeln!(out, "{HEADING}{verdict}{HEADING:#}")?;
    for search in explanation.searches.iter().filter(|it| matches!(it.method, "find" | "captures"))
    {
        let mut engines = Vec::new();
        for step in &search.steps {
            let form = if step.is_code { " (code)" } else { "" };
            let engine = format!("{}{form}", step.engine.name());
            if !engines.contains(&engine) {
                engines.push(engine);
            }
        }
        writeln!(out, "  `{}` runs: {}.", search.method, engines.join(", "))?;
    }
    if let Some(fallback) = &explanation.fallback {
        writeln!(
            out,
            "  The lazy DFA gives the same results in linear time. It builds its states as the input needs them."
        )?;
        writeln!(out, "  Why: {}.", fallback.cause)?;
        writeln!(out, "  To avoid it: {}.", fallback.remedy)?;
    }
    writeln!(out)
}
