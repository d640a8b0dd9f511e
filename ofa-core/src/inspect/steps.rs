//! Each search's plan in words. This only names what the plan says, and decides nothing.

use crate::base::part::Part;
use crate::nfa::LazyDfa;
use crate::plan::{
    self, Anchored, AnchoredDfa, Bulk, Choice, CompiledOfa, DfaPurpose, EndScanner, Ends, EveryEnd,
    FirstEnds, Plan, Reason, Regex, Route, SpanScanner, Unanchored,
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
}

/// How one method of `Regex` runs.
#[derive(Clone, Debug)]
pub struct Search {
    /// The method, which stands for its `_at` and `_iter` forms too.
    pub method: &'static str,
    /// What the method may run, in order.
    pub steps: Vec<Step>,
    /// The fact about the pattern that decided on those steps.
    pub reason: &'static str,
}

/// One engine's share of a search.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// What runs.
    pub engine: Engine,
    /// What the engine does, as the predicate of a sentence.
    pub job: &'static str,
    /// Whether the engine is generated code.
    pub is_code: bool,
}

impl Search {
    /// Whether the search runs the lazy DFA, and so steps an NFA. Taking over one match for which direct code
    /// has no fuel does not count.
    #[must_use]
    pub fn uses_nfa(&self) -> bool {
        self.steps.iter().any(|step| step.engine == Engine::Lazy && step.job != TAKES_OVER)
    }
}

fn in_words(reason: Reason) -> &'static str {
    match reason {
        Reason::StartsWithInput => {
            "every match begins at the start of the input, so nothing is scanned"
        }
        Reason::EndsWithInput => {
            "every match touches the end of the input, so the search starts there"
        }
        Reason::FixedLength => "every match has one length, so its end gives its start",
        Reason::FirstEndLeads => "the match that ends first also starts first",
        Reason::EndsAreNotEnough => "the first end does not tell which match is the leftmost",
        Reason::NoDfa => "a DFA that it needs is not compiled",
        Reason::AnyEnd => "any end will do, so it stops at the first",
        Reason::HasCandidates => {
            "a try at a candidate mostly settles it, so it runs as `find` does"
        }
        Reason::AnyMatchIsWhole => "a match in input of the right length spans it",
        Reason::BothEndsKnown => "both ends of the match are known, so nothing is scanned",
        Reason::GroupsOnTheWay => "it runs as `find` does, and records any groups on the way",
        Reason::GroupsAfterwards => {
            "the span is found without the groups, which only a match then pays for"
        }
        Reason::EveryEnd => "matches may overlap, so one scan reports where each ends",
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
            EveryEnd::Scan(ends) => survey.ends(ends),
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
            if method == "find" && regex.dense.is_some() {
                let job = "finds a chunk's matches at once for an iterator, where they are dense";
                survey.steps.push(Step { engine: Engine::Restarts, job, is_code: false });
            }
            survey.finish(method, *reason);
        }
        survey
    }

    /// Makes a search of the steps so far.
    fn finish(&mut self, method: &'static str, reason: Reason) {
        self.searches.push(Search {
            method,
            steps: std::mem::take(&mut self.steps),
            reason: in_words(reason),
        });
    }

    fn prefilter(&mut self, prefilter: Option<&Part<Prefilter>>, job: &'static str) {
        if let Some(prefilter) = prefilter {
            self.prefilter = Some(prefilter.clone());
            self.steps.push(Step { engine: Engine::Prefilter, job, is_code: false });
        }
    }

    fn bulk(&mut self, bulk: Option<&Bulk>) {
        match bulk {
            Some(Bulk::Bits(_)) => {
                let job = "find the ends in long input, 64 bytes at a time";
                self.steps.push(Step { engine: Engine::Bits, job, is_code: true });
            }
            Some(Bulk::Cursors(ofa)) => {
                note(&mut self.ofas, ofa);
                let job = "step the OFA over several slices of long input at once";
                self.steps.push(Step { engine: Engine::Cursors, job, is_code: false });
            }
            None => {}
        }
    }

    fn ofa(&mut self, ofa: &Part<CompiledOfa>, job: &'static str) {
        note(&mut self.ofas, ofa);
        self.steps.push(Step {
            engine: Engine::of(ofa.purpose),
            job,
            is_code: ofa.form == plan::Form::Match,
        });
    }

    fn dfa(&mut self, dfa: &Part<AnchoredDfa>, job: &'static str) {
        note(&mut self.dfas, dfa);
        self.steps.push(Step { engine: Engine::of(dfa.purpose), job, is_code: false });
    }

    fn lazy(&mut self, lazy: &Part<LazyDfa>, job: &'static str) {
        note(&mut self.lazy_dfas, lazy);
        self.steps.push(Step { engine: Engine::Lazy, job, is_code: false });
    }

    fn direct(&mut self, job: &'static str) {
        self.has_direct_code = true;
        self.steps.push(Step { engine: Engine::Direct, job, is_code: true });
    }

    fn anchored(&mut self, engine: &Anchored, job: &'static str) {
        match engine {
            Anchored::Compiled(dfa) => self.dfa(dfa, job),
            Anchored::Lazy(lazy) => self.lazy(lazy, job),
            Anchored::Direct { linear, .. } => {
                self.direct(job);
                if let Some(linear) = linear {
                    self.anchored(linear, TAKES_OVER);
                }
            }
        }
    }

    fn route(&mut self, Route { code, longest, search, .. }: &Route) {
        let is_tried_later =
            matches!(search, Some(plan::Search::Unanchored(Unanchored { tries: Some(_), .. })));
        if code.is_some() && !is_tried_later {
            self.direct(if longest.is_some() {
                "searches a line"
            } else {
                "matches from the start"
            });
        }
        let first = self.steps.len();
        if let Some(search) = search {
            self.search(search);
        }
        if code.is_some() && longest.is_none() {
            self.steps[first..].iter_mut().for_each(|step| step.job = TAKES_OVER);
        }
    }

    fn search(&mut self, search: &plan::Search) {
        match search {
            plan::Search::AtStart(engine) => self.anchored(engine, "matches from the start"),
            plan::Search::AtEnd(engine) => {
                self.anchored(engine, "reads from the end back to the start");
            }
            plan::Search::ThenGroups(span, engine) => {
                self.search(span);
                self.anchored(engine, GROUPS);
            }
            plan::Search::Unanchored(unanchored) => self.unanchored(unanchored),
            plan::Search::Ends(ends) => self.ends(ends),
        }
    }

    fn unanchored(&mut self, Unanchored { skip, tries, scanner }: &Unanchored) {
        self.prefilter(skip.prefilter.as_ref(), SKIPS);
        if tries.is_some() {
            self.direct("tries each start, while its fuel lasts");
        }
        let groups = match scanner {
            SpanScanner::FixedLength { ends, groups, .. } => {
                self.first_ends(ends);
                groups.as_ref()
            }
            SpanScanner::FirstEnd { ends, reverse, forward, groups } => {
                self.first_ends(ends);
                self.dfa(reverse, GOES_BACK);
                self.anchored(forward, "finds the preferred end from there");
                groups.as_ref()
            }
            SpanScanner::LastEnd { ofa, reverse, groups } => {
                self.ofa(ofa, "scans for the end of the match");
                self.dfa(reverse, GOES_BACK);
                groups.as_ref()
            }
            SpanScanner::Lazy(lazy) => return self.lazy(lazy, "scans for the match"),
        };
        if let Some(engine) = groups {
            self.anchored(engine, GROUPS);
        }
    }

    fn first_ends(&mut self, FirstEnds { ofa, bits }: &FirstEnds) {
        self.bulk(bits.clone().map(Bulk::Bits).as_ref());
        self.ofa(ofa, "scans for the first end");
    }

    fn ends(&mut self, Ends { skip, scanner, bulk }: &Ends) {
        self.prefilter(skip.prefilter.as_ref(), SKIPS);
        self.bulk(bulk.as_ref());
        match scanner {
            EndScanner::Ofa(ofa) => self.ofa(ofa, "scans for ends"),
            EndScanner::Lazy(lazy) => self.lazy(lazy, "scans for ends"),
        }
    }
}

const SKIPS: &str = "skips to where a match could start";
const TAKES_OVER: &str = "takes over if that runs out of fuel";
const GOES_BACK: &str = "goes from that end back to the start";
const GROUPS: &str = "reads the match again for its groups";
