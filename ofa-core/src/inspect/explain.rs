//! A plan as plain data, for people to read.

use ofa_common::filter::{Method, ProbeParts};

use super::arounds::{self, LookAround};
use super::cost::BuildCost;
use super::fallback::{Fallback, fallback};
use super::labels::{self, Labels, Unit};
use super::state::State;
use super::steps::{Engine, Search, Survey};
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::dfa::Dfa;
use crate::plan::{AnchoredDfa, CompiledOfa, DfaPurpose, Form};
use crate::program::Program;
use crate::vector::{Filter, Finder};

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
    /// One for another part of the pattern, which is asked once the first has let a failure pass.
    pub second_filter: Option<FilterSummary>,
    /// How each look-around is evaluated.
    pub look_arounds: Vec<LookAround>,
    /// What the pattern adds to a build.
    pub build_cost: BuildCost,
    /// The size of the NFA, if one is emitted.
    pub nfa_states: Option<usize>,
    /// The static memory of its lazy DFAs. Without `std`, a size that was not given is 0.
    pub cache_bytes: usize,
    /// The length of the expansion as unformatted source, in bytes.
    pub code_bytes: usize,
    /// How each search runs.
    pub searches: Vec<Search>,
    /// Present if any search may run the lazy DFA.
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
pub fn explain(
    pattern: &str,
    haystack: Haystack,
    settings: &Settings,
) -> Result<Explanation, Error> {
    let program = Program::new(pattern, haystack, settings)?;
    let (plan, items) = (&program.0, program.items());
    let alphabet = plan.basis.alphabet.as_ref().ok();
    let labels = alphabet.map(Labels::new);
    let symbols = 0..alphabet.map_or(0, crate::alphabet::Alphabet::end);
    let survey = Survey::new(plan);
    let prefilter = survey.prefilter.as_deref();
    let (ofas, dfas) = (survey.ofas.iter(), survey.dfas.iter());
    let mut machines: Vec<_> =
        ofas.map(|it| Machine::of_ofa(it)).chain(dfas.map(|it| Machine::of_anchored(it))).collect();
    let cache_bytes = survey.lazy_dfas.iter().map(|lazy| {
        plan.basis
            .given_cache_bytes()
            .unwrap_or_else(|| crate::nfa::LazyDfa::default_cache_bytes(&[lazy]))
    });
    machines.sort_by_key(|machine| machine.engine as u8);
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
    fn of_anchored(AnchoredDfa { role, dfa }: &AnchoredDfa) -> Self {
        let machine = Self::of_dfa(Engine::of(*role), dfa, Form::SpareTable);
        let shared =
            (*role == DfaPurpose::Reverse).then_some("run by a loop that all patterns share");
        Self { table_reason: shared.or(machine.table_reason), ..machine }
    }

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
                Form::Cursors(_) | Form::SetCursors => Some("stepped with no branch"),
            },
        }
    }

    fn of_ofa(CompiledOfa { role, dfa, ofa, form }: &CompiledOfa) -> Self {
        let mut lookaheads: Vec<_> =
            ofa.roots().map(|root| (State::of(root.state), root.lookahead)).collect();
        lookaheads.sort_unstable_by_key(|&(state, bytes)| (state, std::cmp::Reverse(bytes)));
        lookaheads.dedup_by_key(|it| it.0);
        let engine = if let Form::Cursors(_) = form { Engine::Cursors } else { Engine::of(*role) };
        Self { nodes: Some(ofa.nodes.len()), lookaheads, ..Self::of_dfa(engine, dfa, *form) }
    }
}

impl FilterSummary {
    fn of(filter: &Filter) -> Self {
        let (method, mut probes) = match &*filter.finder {
            Finder::ShiftOr(_) => ("shift-or", Vec::new()),
            Finder::Probes(finder) => {
                let probes =
                    finder.ranked.iter().map(|probe| (probe.offset.into(), passing(probe)));
                let is_bucketed = finder.exact == Method::Bucket;
                (if is_bucketed { "bucketed probes" } else { "probes" }, probes.collect())
            }
        };
        probes.sort_unstable();
        Self { method, span: filter.span, probes, rate: filter.rate }
    }
}

fn passing(probe: &ProbeParts) -> String {
    labels::bytes((0..=u8::MAX).filter(|&byte| probe.passes(byte)).collect())
}
