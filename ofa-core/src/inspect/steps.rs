//! Each search's plan in words. This only names what the plan says, and decides nothing.

use ofa_format::plan::{
    Captures, Ends, EveryEnd, FirstEnd, Matcher, Nfa, Reader, Seek, Span, Sweep, Test, Tries, Whole,
};

use crate::ids::PartId;
use crate::plan::{Built, Part, Plan, Role, Stock};

/// A part of a compiled pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Engine {
    /// Vector code that skips to where a match could start.
    Filter,
    /// Vector code that finds the ends in 64 bytes at once.
    Bits,
    /// The OFA for every end position.
    Ends,
    /// The DFA that stops at the first end of an anchored pattern.
    Tester,
    /// The DFA for the first end of a looser pattern.
    Loose,
    /// The DFA for the match at one position, with tags for its groups.
    Walker,
    /// The same without tags.
    PlainWalker,
    /// The OFA for the end of the leftmost-first match.
    Leftmost,
    /// The DFA from an end back to its start.
    Reverse,
    /// Follows one way at a time, for as long as that is quick.
    Backtracker,
    /// The NFA that steps 64 states in one operation.
    WordNfa,
    /// The NFA that steps one state at a time.
    Nfa,
}

impl Engine {
    /// Its name in reports.
    #[must_use]
    pub fn name(self) -> &'static str {
        match self {
            Self::Filter => "filter",
            Self::Bits => "bit streams",
            Self::Ends => "ends OFA",
            Self::Tester => "tester DFA",
            Self::Loose => "loose DFA",
            Self::Walker => "walker DFA",
            Self::PlainWalker => "plain walker DFA",
            Self::Leftmost => "leftmost OFA",
            Self::Reverse => "reverse DFA",
            Self::Backtracker => "backtracker",
            Self::WordNfa => "word NFA",
            Self::Nfa => "NFA",
        }
    }

    pub(super) fn of(role: Role) -> Self {
        match role {
            Role::Ends => Self::Ends,
            Role::Tester => Self::Tester,
            Role::Loose => Self::Loose,
            Role::Walker => Self::Walker,
            Role::PlainWalker => Self::PlainWalker,
            Role::Leftmost => Self::Leftmost,
            Role::Reverse => Self::Reverse,
        }
    }
}

/// How one method of `Regex` runs.
#[derive(Clone, Debug)]
pub struct Search {
    /// The method, which stands for its `_at` and `_iter` forms too.
    pub method: &'static str,
    /// What it may run, in order.
    pub steps: Vec<Step>,
    /// What about the pattern decided that.
    pub reason: &'static str,
}

/// One engine's share of a search.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// What runs.
    pub engine: Engine,
    /// What it does, as a predicate.
    pub job: &'static str,
}

impl Search {
    /// Whether any input makes it run on an NFA.
    #[must_use]
    pub fn uses_nfa(&self) -> bool {
        self.steps.iter().any(|step| matches!(step.engine, Engine::Nfa | Engine::WordNfa))
    }
}

const AT_START: &str = "every match begins at the start of the input, so nothing is scanned";
const AT_END: &str = "every match touches the end of the input, so the search starts there";
const SKIPS: &str = "skips to where a match could start";

pub fn searches(plan: &Plan) -> Vec<Search> {
    let search = |method, write: &dyn Fn(&mut Printer<'_>) -> &'static str| {
        let mut printer = Printer { stock: &plan.stock, steps: Vec::new() };
        Search { method, reason: write(&mut printer), steps: printer.steps }
    };
    let searches = &plan.searches;
    vec![
        search("end_positions", &|printer| printer.every_end(searches.every_end)),
        search("is_match", &|printer| printer.test(searches.test)),
        search("shortest_match", &|printer| printer.first_end(searches.first_end)),
        search("is_full_match", &|printer| printer.whole(searches.whole)),
        search("find", &|printer| printer.span(searches.span)),
        search("captures", &|printer| printer.captures(searches.captures)),
    ]
}

/// Each method lists the steps of one piece of a plan, and gives the reason that it stands for.
struct Printer<'a> {
    stock: &'a Stock,
    steps: Vec<Step>,
}

impl Printer<'_> {
    fn step(&mut self, id: impl Into<Option<PartId>>, job: &'static str) {
        let engine = match id.into().map(|id| self.stock.part(id)) {
            None | Some(Part::Openers(_)) => return,
            Some(Part::Sieve(_)) => Engine::Filter,
            Some(Part::Bits(_)) => Engine::Bits,
            Some(Part::Machine(role, _) | Part::Walker(role, ..)) => Engine::of(*role),
            Some(Part::Backtracker(_)) => Engine::Backtracker,
            Some(Part::WordNfa(..)) => Engine::WordNfa,
            Some(Part::ThreadNfa(..)) => Engine::Nfa,
        };
        self.steps.push(Step { engine, job });
    }

    fn matcher(&mut self, matcher: Matcher<Built>, job: &'static str) {
        match matcher {
            Matcher::Walker(id)
            | Matcher::Table(id)
            | Matcher::Nfa(Nfa::Words(id) | Nfa::Threads(id)) => self.step(id, job),
            Matcher::Backtracker(id, Nfa::Words(nfa) | Nfa::Threads(nfa)) => {
                self.step(id, job);
                self.step(nfa, "decides where that takes too many steps");
            }
        }
    }

    fn ends(
        &mut self,
        Ends { sieve, bits, reader }: Ends<Built>,
        job: &'static str,
    ) -> &'static str {
        let (Reader::Machine(id) | Reader::Nfa(Nfa::Words(id) | Nfa::Threads(id))) = reader;
        self.step(sieve, SKIPS);
        self.step(bits, "find the ends in long input, 64 bytes at a time");
        self.step(id, job);
        match (sieve, bits) {
            (_, Some(_)) => "the pattern is small and has no assertion, so it fits bit streams",
            (Some(_), None) => "every match holds bytes to filter on, but bit streams do not fit",
            (None, None) => {
                "vector code is turned off, or the pattern is anchored, or none fits it"
            }
        }
    }

    fn every_end(&mut self, plan: EveryEnd<Built>) -> &'static str {
        match plan {
            EveryEnd::AtEnd(test) => {
                self.test(test);
                "only the end of the input can be one, so it runs as `is_match` does"
            }
            EveryEnd::Scan(ends) => self.ends(ends, "finds the ends"),
        }
    }

    fn test(&mut self, plan: Test<Built>) -> &'static str {
        match plan {
            Test::FirstEnd(plan) => self.first_end(plan),
            Test::Span(plan) => {
                self.span(plan);
                "it runs as `find` does, but any match will do"
            }
            Test::Loose(loose, _, span) => {
                self.first_end(loose);
                self.span(span);
                "a looser pattern has a DFA, which decides most short input; the rest runs as `find` does"
            }
        }
    }

    fn first_end(&mut self, plan: FirstEnd<Built>) -> &'static str {
        match plan {
            FirstEnd::AtStart(matcher) => {
                self.matcher(matcher, "stops at the first end");
                AT_START
            }
            FirstEnd::AtEnd(reverse) => {
                self.step(reverse, "stops at the first start");
                AT_END
            }
            FirstEnd::Scan(ends) => {
                self.ends(ends, "finds the first end");
                "any end will do, so it stops at the first"
            }
        }
    }

    fn whole(&mut self, plan: Whole<Built>) -> &'static str {
        match plan {
            Whole::Test(test) => {
                self.test(test);
                "a match in input of the right length spans it"
            }
            Whole::Reverse(reverse) => {
                self.step(reverse, "reads from the end back to the start");
                "both ends of the match are known, so nothing is scanned"
            }
            Whole::LastEnd(ends) => {
                self.ends(ends, "finds the last end");
                "every match begins at the start"
            }
            Whole::Matcher(matcher) => {
                self.matcher(matcher, "passes over the matches that end too soon");
                "there is no DFA for it"
            }
        }
    }

    fn span(&mut self, plan: Span<Built>) -> &'static str {
        match plan {
            Span::AtStart(sieve, matcher) => {
                self.step(sieve, "turns short input away");
                self.matcher(matcher, "finds the match at the start");
                AT_START
            }
            Span::AtEnd(reverse) => {
                self.step(reverse, "finds the earliest start");
                AT_END
            }
            Span::NearEnd(reverse, seek) => {
                self.step(reverse, "finds the earliest start of a looser pattern");
                self.seek(seek);
                AT_END
            }
            Span::Seek(seek) => self.seek(seek),
        }
    }

    fn seek(&mut self, Seek { sieve, tries, matcher, sweep }: Seek<Built>) -> &'static str {
        match tries {
            Tries::Needless(_) => {
                self.step(sieve, "finds the match");
                self.sweep(sweep, "takes over on a CPU without vectors");
                "the filter tests every byte of a match"
            }
            Tries::Never => {
                self.step(sieve, SKIPS);
                self.sweep(sweep, "finds the end of the match");
                if matches!(sweep, Sweep::FirstEnd(..)) {
                    self.matcher(matcher, "finds the preferred end from there");
                }
                "without vector code, or an engine to try starts with, one scan does the least"
            }
            Tries::Each(_) | Tries::Strides(_) => {
                self.step(sieve, SKIPS);
                self.matcher(matcher, "tries each start");
                self.sweep(sweep, "takes over while failed tries cost more than they save");
                "the first start that succeeds is the leftmost match, with no second pass"
            }
        }
    }

    fn sweep(&mut self, plan: Sweep<Built>, job: &'static str) {
        match plan {
            Sweep::Fixed(ends, _) | Sweep::FirstEnd(ends, _) => {
                _ = self.ends(Ends { sieve: None, ..ends }, job);
            }
            Sweep::Leftmost(id, _) | Sweep::Nfa(Nfa::Words(id) | Nfa::Threads(id)) => {
                self.step(id, job);
            }
        }
        if let Sweep::FirstEnd(_, reverse) | Sweep::Leftmost(_, reverse) = plan {
            self.step(reverse, "goes from that end back to the start");
        }
    }

    fn captures(&mut self, plan: Captures<Built>) -> &'static str {
        match plan {
            Captures::Along(span) => {
                self.span(span);
                "it runs as `find` does, and records any groups on the way"
            }
            Captures::After(span, matcher) => {
                self.span(span);
                self.matcher(matcher, "reads the match again for its groups");
                "the span is found without the groups, which only a match then pays for"
            }
        }
    }
}
