//! Each search's plan in words. This only lists the engines and jobs that the plan describes, and decides nothing.

use crate::base::part::Part;
use crate::nfa::LazyDfa;
use crate::plan::{
    self, AnchoredDfa, Choice, CompiledOfa, Describe, DfaPurpose, EveryEnd, Fields, Form,
    MATCHES_FROM_START, Plan, Reason, Regex, Route, TAKES_OVER, Unanchored, Value,
};
use crate::vector::Prefilter;

/// A part of a compiled pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Vector code that skips to where a match could start.
    Prefilter,
    /// Vector code that finds the ends in 64 bytes at once.
    Bits,
    /// The OFA for every end position.
    Ends,
    /// The OFA for the end of the leftmost-first match.
    Leftmost,
    /// The pattern as straight-line code, for the match at one position and its groups.
    Direct,
    /// The DFA for the match at one position.
    Anchored,
    /// The DFA from an end back to its start.
    Reverse,
    /// The lazy DFA, which determinizes an NFA as the input asks for it.
    Lazy,
    /// The OFA for every end position, as a table that several cursors step together.
    Cursors,
    /// The anchored DFA with the restart in its table.
    Restarts,
}

impl Engine {
    /// The engine's name in reports.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Prefilter => "prefilter",
            Self::Bits => "bit streams",
            Self::Ends => "ends OFA",
            Self::Leftmost => "leftmost OFA",
            Self::Direct => "direct code",
            Self::Anchored => "anchored DFA",
            Self::Reverse => "reverse DFA",
            Self::Lazy => "lazy DFA",
            Self::Cursors => "cursors",
            Self::Restarts => "restarting DFA",
        }
    }

    pub(super) fn of(purpose: DfaPurpose) -> Self {
        match purpose {
            DfaPurpose::Ends => Self::Ends,
            DfaPurpose::Leftmost => Self::Leftmost,
            DfaPurpose::Anchored => Self::Anchored,
            DfaPurpose::Reverse => Self::Reverse,
        }
    }

    pub(super) fn of_ofa(ofa: &CompiledOfa) -> Self {
        if let Form::Cursors(_) = ofa.form { Self::Cursors } else { Self::of(ofa.purpose) }
    }
}

/// How one method of `Regex` runs.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Search {
    /// The method, which stands for its `_at` and `_iter` forms too.
    pub method: &'static str,
    /// What the method may run, in order.
    pub steps: Vec<Step>,
    /// The fact about the pattern that decided on those steps.
    pub reason: &'static str,
    /// Whether the search runs the lazy DFA, and so steps an NFA. Taking over one match for which direct code
    /// has no fuel does not count.
    pub uses_nfa: bool,
}

/// One engine's share of a search.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Step {
    /// What runs.
    pub engine: Engine,
    /// What the engine does, as the predicate of a sentence.
    pub job: &'static str,
    /// Whether the engine is generated code.
    pub is_code: bool,
}

impl Search {
    fn new(method: &'static str, steps: Vec<Step>, reason: &'static str) -> Self {
        let uses_nfa =
            steps.iter().any(|step| step.engine == Engine::Lazy && step.job != TAKES_OVER);
        Self { method, steps, reason, uses_nfa }
    }
}

/// The searches of a plan, and each engine that they use.
#[derive(Default)]
pub struct Survey {
    pub searches: Vec<Search>,
    pub prefilter: Option<Part<Prefilter>>,
    pub ofas: Vec<Part<CompiledOfa>>,
    pub dfas: Vec<Part<AnchoredDfa>>,
    pub lazy_dfas: Vec<Part<LazyDfa>>,
    pub has_direct_code: bool,
    /// The steps of the search that is being surveyed.
    steps: Vec<Step>,
}

/// Adds an engine to a list, unless it is there.
fn note<T>(all: &mut Vec<Part<T>>, part: &Part<T>) {
    if !all.contains(part) {
        all.push(part.clone());
    }
}

impl Survey {
    pub fn new(plan: &Plan<Regex>) -> Self {
        let Plan { subject: regex, searches, .. } = plan;
        let mut survey = Self::default();
        match &searches.end_positions.plan {
            EveryEnd::AtEnd(route) => survey.route(route),
            EveryEnd::Scan(ends) => survey.walk(&ends.describe(), None),
        }
        survey.finish("end_positions", searches.end_positions.reason);
        for (method, Choice { plan, reason }) in [
            ("is_match", &searches.is_match),
            ("shortest_match", &regex.shortest_match),
            ("is_full_match", &regex.is_full_match),
            ("find", &searches.find),
            ("captures", &regex.captures),
        ] {
            survey.route(plan);
            if method == "find" {
                survey.walk(&regex.dense.describe(), None);
            }
            survey.finish(method, *reason);
        }
        survey
    }

    /// Makes a search of the steps so far.
    fn finish(&mut self, method: &'static str, reason: Reason) {
        let steps = std::mem::take(&mut self.steps);
        self.searches.push(Search::new(method, steps, reason.0));
    }

    /// What a route's code and search do depends on one another, so their words are chosen here.
    fn route(&mut self, Route { code, longest, search, .. }: &Route) {
        let runs_on_any_input = code.is_some() && *longest == usize::MAX;
        let is_tried_later =
            matches!(search, Some(plan::Search::Unanchored(Unanchored { tries: Some(_), .. })));
        if !is_tried_later {
            let job = if runs_on_any_input { MATCHES_FROM_START } else { "searches a line" };
            self.walk(&code.describe(), Some(job));
        }
        let first = self.steps.len();
        self.walk(&search.describe(), None);
        if runs_on_any_input {
            self.steps[first..].iter_mut().for_each(|step| step.job = TAKES_OVER);
        }
    }

    /// Adds a step for each engine in a value that has a job. `job` is the nearest one around the value.
    fn walk(&mut self, value: &Value, job: Option<&'static str>) {
        match value {
            Value::Number(_) | Value::Length(_) | Value::Optional(None) => {}
            Value::Optional(Some(inner)) => self.walk(inner, job),
            Value::Job(job, inner) => self.walk(inner, Some(job)),
            Value::Compound(compound) => match &compound.fields {
                Fields::Named(fields) => fields.iter().for_each(|(_, it)| self.walk(it, job)),
                Fields::Positional(fields) => fields.iter().for_each(|it| self.walk(it, job)),
            },
            Value::Engine(engine) => {
                if let Some(job) = job {
                    self.step(engine, job);
                }
            }
        }
    }

    fn step(&mut self, engine: &plan::Engine, job: &'static str) {
        let is_code = match engine {
            plan::Engine::Bits(_) | plan::Engine::Direct(_) => true,
            plan::Engine::Ofa(ofa) => ofa.form == Form::Match,
            _ => false,
        };
        let engine = match engine {
            plan::Engine::Prefilter(prefilter) => {
                self.prefilter = Some(prefilter.clone());
                Engine::Prefilter
            }
            plan::Engine::Ofa(ofa) => {
                note(&mut self.ofas, ofa);
                Engine::of_ofa(ofa)
            }
            plan::Engine::Dfa(dfa) => {
                note(&mut self.dfas, dfa);
                Engine::of(dfa.purpose)
            }
            plan::Engine::Lazy(lazy) => {
                note(&mut self.lazy_dfas, lazy);
                Engine::Lazy
            }
            plan::Engine::Direct(_) => {
                self.has_direct_code = true;
                Engine::Direct
            }
            plan::Engine::Bits(_) => Engine::Bits,
            plan::Engine::Restarts(_) => Engine::Restarts,
        };
        self.steps.push(Step { engine, job, is_code });
    }
}
