//! `ofa explain --json`.

use std::io::{self, Write};

use ofa_core::Haystack;
use ofa_core::inspect::{
    BuildCost, Explanation, FilterSummary, JointSummary, LookAround, Machine, Search,
    SetExplanation, Step, Unit, printable,
};
use serde_json::{Value, json};

use crate::arguments::Regex;
use crate::members::Members;

pub fn write(out: &mut impl Write, regex: &Regex, explanation: &Explanation) -> io::Result<()> {
    print(out, &document(regex, explanation))
}

pub fn write_set(out: &mut impl Write, table: &Members, set: &SetExplanation) -> io::Result<()> {
    let members =
        set.members.iter().zip(&table.patterns).enumerate().map(|(index, (member, pattern))| {
            json!({
                "pattern": pattern,
                "line": table.line(index),
                "keys": member.keys,
                "always_runs": member.keys.is_empty(),
                "is_far": member.is_far,
                "engine": member.engine,
            })
        });
    let machines = |joint: Option<JointSummary>| {
        let machine = |it: JointSummary| json!({ "members": it.members, "states": it.states });
        joint.into_iter().map(machine).collect::<Value>()
    };
    let has_keys = set.members.iter().any(|member| !member.keys.is_empty());
    let document = json!({
        "members": members.collect::<Value>(),
        "literals": set.windows,
        "find": { "by_literals": set.finds_by_index },
        "matches": { "by_literals": has_keys, "machines": machines(set.keyless) },
        "ends": machines(if set.ends_by_index { set.keyless } else { Some(set.all) }),
    });
    print(out, &document)
}

fn print(out: &mut impl Write, document: &Value) -> io::Result<()> {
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

fn document(regex: &Regex, explanation: &Explanation) -> Value {
    let unit = explanation.unit.map(|unit| if unit == Unit::Byte { "byte" } else { "character" });
    let fallback = explanation.fallback.as_ref().map(|fallback| {
        json!({
            "cause": fallback.cause,
            "remedy": fallback.remedy,
            "sufficient_budget": fallback.sufficient_budget,
        })
    });
    json!({
        "pattern": regex.pattern,
        "haystack": if regex.haystack() == Haystack::Text { "text" } else { "bytes" },
        "min_len": explanation.min_len,
        "max_len": explanation.max_len,
        "groups": explanation.groups,
        "unit": unit,
        "classes": explanation.classes,
        "machines": explanation.machines.iter().map(machine).collect::<Value>(),
        "filter": explanation.filter.as_ref().map(filter),
        "second_filter": explanation.second_filter.as_ref().map(filter),
        "look_arounds": explanation.look_arounds.iter().map(look_around).collect::<Value>(),
        "build_cost": build_cost(explanation.build_cost),
        "nfa_states": explanation.nfa_states,
        "cache_bytes": explanation.cache_bytes,
        "code_bytes": explanation.code_bytes,
        "searches": explanation.searches.iter().map(search).collect::<Value>(),
        "fallback": fallback,
    })
}

fn machine(machine: &Machine) -> Value {
    let lookaheads = machine.lookaheads.iter().map(|(state, bytes)| (state.to_string(), *bytes));
    json!({
        "engine": machine.engine.name(),
        "determinized": machine.determinized,
        "minimized": machine.minimized,
        "nodes": machine.nodes,
        "lookaheads": lookaheads.collect::<Value>(),
        "form": machine.table_reason.map_or("match", |_| "table"),
        "table_reason": machine.table_reason,
    })
}

fn filter(FilterSummary { method, span, probes, rate }: &FilterSummary) -> Value {
    let probes = probes.iter().map(|(offset, bytes)| json!({ "offset": offset, "bytes": bytes }));
    json!({ "method": method, "span": span, "probes": probes.collect::<Value>(), "rate": rate })
}

fn look_around(LookAround { offset, opener, evaluation }: &LookAround) -> Value {
    json!({ "offset": offset, "opener": opener, "evaluation": evaluation })
}

fn build_cost(cost: BuildCost) -> Value {
    json!({
        "tokens": cost.tokens,
        "table_bytes": cost.table_bytes,
        "debug_ms": cost.debug_ms().round(),
        "release_ms": cost.release_ms().round(),
        "binary_bytes": cost.binary_bytes().round(),
    })
}

fn search(search: &Search) -> Value {
    let step = |step: &Step| json!({ "engine": step.engine.name(), "job": step.job, "is_code": step.is_code });
    json!({
        "method": search.method,
        "steps": search.steps.iter().map(step).collect::<Value>(),
        "reason": search.reason,
        "uses_nfa": search.uses_nfa(),
    })
}
