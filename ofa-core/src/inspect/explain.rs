//! A plan as plain data, for people to read.

use std::collections::BTreeMap;

use ofa_common::filter::{Method, ProbeParts};

use super::arounds::{self, LookAround};
use super::cost::BuildCost;
use super::fallback::{Fallback, fallback};
use super::labels::{self, Labels, Unit};
use super::state::State;
use super::steps::{Engine, Search, Survey};
use crate::alphabet::Alphabet;
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::dfa::Dfa;
use crate::nfa::LazyDfa;
use crate::plan::{AnchoredDfa, CompiledOfa, DfaPurpose, Form};
use crate::program::Program;
use crate::vector::{Filter, Finder};

/// What the compiler made of a pattern.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Explanation {
    /// The length of the shortest match, in bytes.
    pub min_len: usize,
    /// The length of the longest match, if there is a bound.
    pub max_len: Option<usize>,
    /// How many groups there are, apart from the whole match.
    pub groups: usize,
    /// What the classes hold, unless the pattern has no alphabet.
    pub unit: Option<Unit>,
    /// The equivalence classes, in the syntax of a pattern. Long ones are cut short.
    pub classes: Vec<String>,
    /// The deterministic machines that were built.
    pub machines: Vec<Machine>,
    /// The vector filter.
    pub filter: Option<FilterSummary>,
    /// A filter for another part of the pattern, which is asked once the first has passed a false candidate.
    pub second_filter: Option<FilterSummary>,
    /// How each look-around is evaluated.
    pub look_arounds: Vec<LookAround>,
    /// What the pattern adds to a build.
    pub build_cost: BuildCost,
    /// The size of the NFA, if one is emitted.
    pub nfa_states: Option<usize>,
    /// The static memory of the lazy DFAs. Without `std`, a size that was not given is 0.
    pub cache_bytes: usize,
    /// The length of the expansion as unformatted source, in bytes.
    pub code_bytes: usize,
    /// How each search runs.
    pub searches: Vec<Search>,
    /// Why the lazy DFA is needed, if any search may run it.
    pub fallback: Option<Fallback>,
}

/// A DFA or an OFA.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Machine {
    /// Which machine it is.
    pub engine: Engine,
    /// States of the DFA before minimization.
    pub determinized: usize,
    /// States of the DFA after minimization.
    pub minimized: usize,
    /// States of the OFA, which are the nodes of its tries.
    pub nodes: Option<usize>,
    /// The lookahead of each state that the OFA stops in.
    pub lookaheads: BTreeMap<State, usize>,
    /// How the machine is emitted.
    pub form: MachineForm,
    /// Why the machine is a table, or `None` if it is emitted as `match` code.
    pub table_reason: Option<&'static str>,
}

/// How a machine is emitted.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize), serde(rename_all = "lowercase"))]
pub enum MachineForm {
    /// As `match` code.
    Match,
    /// As a table of transitions.
    Table,
}

/// What a vector filter looks for.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct FilterSummary {
    /// How the filter tests: by probes, by probes in buckets (Teddy), or by shift-or.
    pub method: &'static str,
    /// The length of the stretch that every match holds, in bytes.
    pub span: usize,
    /// The probes, by their offsets.
    pub probes: Vec<ProbeSummary>,
    /// The share of positions that the compiler expects to pass.
    pub rate: f64,
}

/// A filter's test of one byte.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct ProbeSummary {
    /// The byte's offset in the stretch that every match holds.
    pub offset: usize,
    /// The bytes that pass, in the syntax of a pattern.
    pub bytes: String,
}

/// Compiles a pattern, and tells what came of it.
///
/// # Errors
///
/// If the pattern is not valid, or is over a limit.
pub fn explain(
    pattern: &str,
    haystack: Haystack,
    settings: &Settings,
) -> Result<Explanation, Error> {
    let program = Program::new(pattern, haystack, settings)?;
    let plan = &program.0;
    let items = program.items();
    let alphabet = plan.basis.alphabet.as_ref().ok();
    let labels = alphabet.map(Labels::new);
    let symbols = 0..alphabet.map_or(0, Alphabet::end);
    let survey = Survey::new(plan);
    let prefilter = survey.prefilter.as_deref();
    let ofas = survey.ofas.iter().map(|it| Machine::of_ofa(it));
    let dfas = survey.dfas.iter().map(|it| Machine::of_anchored(it));
    let mut machines: Vec<_> = ofas.chain(dfas).collect();
    machines.sort_by_key(|machine| machine.engine as u8);
    let cache_bytes = survey.lazy_dfas.iter().map(|lazy| {
        plan.basis.given_cache_bytes().unwrap_or_else(|| LazyDfa::default_cache_bytes(&[lazy]))
    });
    Ok(Explanation {
        min_len: plan.subject.lengths.min,
        max_len: Some(plan.subject.lengths.max).filter(|&max| max < usize::MAX),
        groups: plan.subject.syntax.names.len() - 1,
        unit: labels.as_ref().map(Labels::unit),
        classes: symbols
            .filter_map(|symbol| Some(labels.as_ref()?.symbols(&[symbol], "")))
            .collect(),
        machines,
        filter: prefilter.map(|prefilter| FilterSummary::of(&prefilter.first)),
        second_filter: prefilter
            .and_then(|prefilter| prefilter.second.as_ref())
            .map(FilterSummary::of),
        look_arounds: arounds::describe(plan, &survey),
        build_cost: BuildCost::of(items.clone()),
        nfa_states: survey.lazy_dfas.iter().map(|lazy| lazy.states()).max(),
        cache_bytes: cache_bytes.sum(),
        code_bytes: items.to_string().len(),
        fallback: fallback(plan),
        searches: survey.searches,
    })
}

impl Machine {
    fn of_anchored(AnchoredDfa { purpose, dfa }: &AnchoredDfa) -> Self {
        let machine = Self::of_dfa(Engine::of(*purpose), dfa, Form::SeldomRunTable);
        let shared =
            (*purpose == DfaPurpose::Reverse).then_some("run by a loop that all patterns share");
        Self { table_reason: shared.or(machine.table_reason), ..machine }
    }

    fn of_dfa(engine: Engine, dfa: &Dfa, form: Form) -> Self {
        Self {
            engine,
            determinized: dfa.determinized,
            minimized: dfa.states().len(),
            nodes: None,
            lookaheads: BTreeMap::new(),
            form: if matches!(form, Form::Match) { MachineForm::Match } else { MachineForm::Table },
            table_reason: match form {
                Form::Match => None,
                Form::LargeTable => Some("too large for a quick build"),
                Form::SeldomRunTable => Some("seldom run"),
                Form::Cursors(_) | Form::SetCursors => Some("stepped with no branch"),
            },
        }
    }

    fn of_ofa(compiled: &CompiledOfa) -> Self {
        let CompiledOfa { dfa, ofa, form, .. } = compiled;
        let mut lookaheads = BTreeMap::new();
        for root in ofa.roots() {
            // A table for cursors has each state twice. The longer lookahead is the one to show.
            let longest = lookaheads.entry(State::of(root.state)).or_insert(0);
            *longest = root.lookahead.max(*longest);
        }
        let engine = Engine::of_ofa(compiled);
        Self { nodes: Some(ofa.nodes.len()), lookaheads, ..Self::of_dfa(engine, dfa, *form) }
    }
}

impl FilterSummary {
    fn of(filter: &Filter) -> Self {
        let (method, mut probes) = match &*filter.finder {
            Finder::ShiftOr(_) => ("shift-or", Vec::new()),
            Finder::Probes(finder) => {
                let probes = finder.ranked.iter().map(ProbeSummary::of);
                let is_bucketed = finder.exact == Method::Bucket;
                (if is_bucketed { "bucketed probes" } else { "probes" }, probes.collect())
            }
        };
        probes.sort_unstable();
        Self { method, span: filter.span, probes, rate: filter.rate }
    }
}

impl ProbeSummary {
    fn of(probe: &ProbeParts) -> Self {
        let passing = (0..=u8::MAX).filter(|&byte| probe.passes(byte)).collect();
        Self { offset: probe.offset.into(), bytes: labels::bytes(passing) }
    }
}
