//! A plan as plain data, for people to read.

use quote::quote;

use super::fallback::{Fallback, fallback};
use super::graph::State;
use super::labels::{self, Labels, Unit};
use super::searches::{Engine, Search, searches};
use crate::byte_set::ByteSet;
use crate::dfa::Dfa;
use crate::filter::{Filter, Finder, Lookup, Method};
use crate::plan::{Form, Plan, Scanner, Walker};
use crate::{Error, Haystack, Options};

/// What the compiler made of a pattern.
#[derive(Clone, Debug)]
pub struct Explanation {
    /// The length of the shortest match, in bytes.
    pub min_len: usize,
    /// That of the longest, if there is a bound.
    pub max_len: Option<usize>,
    /// Groups, apart from the whole match.
    pub groups: usize,
    /// What the classes hold, unless the pattern has no alphabet.
    pub unit: Option<Unit>,
    /// The equivalence classes, in the syntax of a pattern. Long ones are cut short.
    pub classes: Vec<String>,
    /// The deterministic machines that were built.
    pub machines: Vec<Machine>,
    /// The vector filter.
    pub filter: Option<FilterSummary>,
    /// The size of the NFA, if one is emitted.
    pub nfa_states: Option<usize>,
    /// The length of the expansion as unformatted source, in bytes.
    pub code_bytes: usize,
    /// How each search runs.
    pub searches: Vec<Search>,
    /// Present if any search may run on the NFA.
    pub fallback: Option<Fallback>,
}

/// A DFA or an OFA.
#[derive(Clone, Debug)]
pub struct Machine {
    /// Which one it is.
    pub engine: Engine,
    /// States of the DFA before minimization.
    pub determinized: usize,
    /// States after it.
    pub minimized: usize,
    /// States of the OFA, which are the nodes of its tries.
    pub nodes: Option<usize>,
    /// The lookahead of each state that the OFA stops in.
    pub lookaheads: Vec<(State, usize)>,
    /// `None` if it is emitted as `match` code, and otherwise why it is a table.
    pub table_reason: Option<&'static str>,
}

/// What a vector filter looks for.
#[derive(Clone, Debug)]
pub struct FilterSummary {
    /// How it tests.
    pub method: &'static str,
    /// The length of the stretch that every match holds, in bytes.
    pub span: usize,
    /// Offsets in the stretch, and the bytes that can pass there.
    pub probes: Vec<(usize, String)>,
    /// The share of positions that the compiler expects to pass.
    pub rate: f64,
}

/// Compiles a pattern, and tells what came of it.
///
/// # Errors
///
/// If the pattern is not valid, or is over a limit.
pub fn explain(pattern: &str, haystack: Haystack, options: &Options) -> Result<Explanation, Error> {
    let program = crate::compile(pattern, haystack, options)?;
    let plan = &program.0;
    let alphabet = plan.ends.alphabet.as_ref().ok();
    let labels = alphabet.map(Labels::new);
    let symbols = 0..alphabet.map_or(0, crate::alphabet::Alphabet::end);
    Ok(Explanation {
        min_len: plan.width.min,
        max_len: plan.width.max,
        groups: plan.syntax.names.len() - 1,
        unit: labels.as_ref().map(Labels::unit),
        classes: symbols
            .filter_map(|symbol| Some(labels.as_ref()?.symbols(&[symbol], "")))
            .collect(),
        machines: machines(plan),
        filter: plan.ends.filter.as_ref().map(FilterSummary::of),
        nfa_states: plan.ends.nfa.as_ref().map(|nfa| nfa.states.len()),
        code_bytes: program.expand(&quote!(::ofa)).to_string().len(),
        searches: searches(plan),
        fallback: fallback(plan, options),
    })
}

fn machines(plan: &Plan) -> Vec<Machine> {
    let walker = |engine| move |walker: &Walker| Machine::of_dfa(engine, &walker.dfa, walker.form);
    let scanner = |engine| move |scanner: &Scanner| Machine::of_scanner(engine, scanner);
    let parts = [
        plan.ends.scanner.as_ref().map(scanner(Engine::Ends)),
        plan.tester.as_ref().map(walker(Engine::Tester)),
        plan.walker.as_ref().map(walker(Engine::Walker)),
        plan.plain_walker.as_ref().map(walker(Engine::PlainWalker)),
        plan.leftmost.as_ref().map(scanner(Engine::Leftmost)),
        plan.reverse.as_ref().map(|dfa| Machine {
            table_reason: Some("run by a loop that all patterns share"),
            ..Machine::of_dfa(Engine::Reverse, dfa, Form::SpareTable)
        }),
    ];
    parts.into_iter().flatten().collect()
}

impl Machine {
    fn of_dfa(engine: Engine, dfa: &Dfa, form: Form) -> Self {
        Self {
            engine,
            determinized: dfa.determinized,
            minimized: dfa.states().len(),
            nodes: None,
            lookaheads: Vec::new(),
            table_reason: match form {
                Form::Match => None,
                Form::LargeTable => Some("too large for a quick build"),
                Form::SpareTable => Some("seldom run"),
            },
        }
    }

    fn of_scanner(engine: Engine, Scanner { dfa, ofa, form, .. }: &Scanner) -> Self {
        let mut lookaheads: Vec<_> =
            ofa.roots().map(|root| (State::of(root.state), root.lookahead)).collect();
        lookaheads.sort_unstable();
        Self { nodes: Some(ofa.nodes.len()), lookaheads, ..Self::of_dfa(engine, dfa, *form) }
    }
}

impl FilterSummary {
    fn of(filter: &Filter) -> Self {
        let (method, mut probes) = match &filter.finder {
            Finder::Grams(_) => ("hash", Vec::new()),
            Finder::Probes(finder) => {
                let probes = finder.probes.iter().map(|probe| {
                    (probe.offset, labels::bytes(passing(finder.method, probe.lookup)))
                });
                let is_bucketed = finder.method == Method::Bucket;
                (if is_bucketed { "bucketed probes" } else { "probes" }, probes.collect())
            }
        };
        probes.sort_unstable();
        Self { method, span: filter.span, probes, rate: filter.rate }
    }
}

fn passing(method: Method, lookup: Lookup) -> ByteSet {
    if method == Method::Equal {
        let Lookup([[value, ..], [mask, ..]]) = lookup;
        return (0..=u8::MAX).filter(|byte| byte & mask == value).collect();
    }
    (0..8).map(|bit| lookup.passing(bit)).fold(ByteSet::EMPTY, ByteSet::union)
}
