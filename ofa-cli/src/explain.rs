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

pub fn write(out: &mut impl Write, regex: &Regex, explanation: &Explanation) -> io::Result<()> {
    let haystack = if regex.haystack() == Haystack::Text { "&str" } else { "&[u8]" };
    let (length, groups) = (length(explanation), counted(explanation.groups, "group"));
    write_verdict(out, explanation)?;
    field(out, "Pattern", &printable(regex.pattern.chars()))?;
    field(out, "Matches", &format!("{length} of {haystack}, with {groups}"))?;
    field(out, "Classes", &classes(explanation))?;
    field(out, "Filter", &explanation.filter.as_ref().map_or("none".to_owned(), filter))?;
    if let Some(second) = &explanation.second_filter {
        field(out, "Second", &filter(second))?;
    }
    field(out, "Size", &format!("{} of generated code", counted(explanation.code_bytes, "byte")))?;
    field(out, "Build", &build_cost(explanation.build_cost))?;

    if !explanation.look_arounds.is_empty() {
        writeln!(out, "\n{HEADING}Look-arounds{HEADING:#}")?;
    }
    for LookAround { offset, opener, evaluation } in &explanation.look_arounds {
        writeln!(
            out,
            "  {:<18}{evaluation}",
            format!("{} at byte {offset}", printable(opener.chars()))
        )?;
    }

    writeln!(out, "\n{HEADING}Machines{HEADING:#}")?;
    for machine in &explanation.machines {
        write_machine(out, machine)?;
    }
    if let Some(states) = explanation.nfa_states {
        let (states, cache) = (counted(states, "state"), counted(explanation.cache_bytes, "byte"));
        writeln!(out, "  {:<18}an NFA of {states}, and a cache of {cache}", Engine::Lazy.name())?;
    }

    writeln!(out, "\n{HEADING}Searches{HEADING:#}")?;
    for Search { method, steps, reason } in &explanation.searches {
        writeln!(out, "  {method}: {reason}")?;
        for step in steps {
            writeln!(out, "    {:<18}{}", step.engine.name(), step.job)?;
        }
    }
    Ok(())
}

pub fn field(out: &mut impl Write, name: &str, value: &str) -> io::Result<()> {
    writeln!(out, "{HEADING}{name:<9}{HEADING:#}{value}")
}

fn build_cost(cost: BuildCost) -> String {
    let (debug, release, binary) =
        (cost.debug_ms(), cost.release_ms(), cost.binary_bytes() / 1000.0);
    format!(
        "{} tokens and {} bytes of tables\n{:9}roughly {debug:.0} ms of a debug build, {release:.0} ms of a release build, {binary:.1} kB of a binary",
        cost.tokens, cost.table_bytes, "",
    )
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
        let tests = probes.iter().map(|(offset, bytes)| format!("{offset}:{bytes}"));
        text = format!("{text}\n{:9}{}", "", listed(tests, LISTED, probes.len(), "  "));
    }
    text
}

fn write_machine(out: &mut impl Write, machine: &Machine) -> io::Result<()> {
    let (name, states) = (machine.engine.name(), counted(machine.determinized, "state"));
    write!(out, "  {name:<18}{states}, {} after minimization", machine.minimized)?;
    if let Some(nodes) = machine.nodes {
        write!(out, ", {}", counted(nodes, "trie node"))?;
    }
    match machine.table_reason {
        Some(reason) => writeln!(out, "; table, as it is {reason}")?,
        None => writeln!(out, "; `match` code")?,
    }
    let (all, indent) = (&machine.lookaheads, "");
    if !all.is_empty() && all.iter().all(|&(_, bytes)| bytes == 1) {
        writeln!(out, "  {indent:18}lookahead 1 in every state")?;
    } else if !all.is_empty() {
        let each = all.iter().map(|(state, bytes)| format!("{state}:{bytes}"));
        writeln!(out, "  {indent:18}lookahead {}", listed(each, LISTED, all.len(), " "))?;
    }
    Ok(())
}

/// What runs, whether it is compiled or lazy, and what to do about that.
fn write_verdict(out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
    let lazy = explanation.searches.iter().filter(|search| search.uses_nfa());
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
            let engine =
                format!("{}{}", step.engine.name(), if step.is_code { " (code)" } else { "" });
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
