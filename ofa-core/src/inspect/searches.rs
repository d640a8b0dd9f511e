//! Which parts of a plan each search runs, and why.
//!
//! This follows the choices that the runtime makes in `engine/program.rs`, `engine/find.rs` and
//! `engine/ends.rs`, and has to change with them.

use crate::plan::{Anchor, Part, Plan, Seek, Walker};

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
    /// The DFA for the match at one position, with tags for its groups.
    Walker,
    /// The same without tags.
    PlainWalker,
    /// The OFA for the end of the leftmost-first match.
    Leftmost,
    /// The DFA from an end back to its start.
    Reverse,
    /// The NFA.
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
            Self::Walker => "walker DFA",
            Self::PlainWalker => "plain walker DFA",
            Self::Leftmost => "leftmost OFA",
            Self::Reverse => "reverse DFA",
            Self::Nfa => "NFA",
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
    /// Whether any input makes it run on the NFA.
    #[must_use]
    pub fn uses_nfa(&self) -> bool {
        self.steps.iter().any(|step| step.engine == Engine::Nfa)
    }
}

type Strategy = (Vec<Step>, &'static str);

const AT_START: &str = "every match begins at the start of the input, so nothing is scanned";
const AT_END: &str = "every match touches the end of the input, so the search starts there";

pub fn searches(plan: &Plan) -> Vec<Search> {
    let strategies = [
        ("end_positions", end_positions(plan)),
        ("is_match", is_match(plan)),
        ("is_full_match", is_full_match(plan)),
        ("find", find(plan)),
        ("captures", captures(plan)),
    ];
    strategies.map(|(method, (steps, reason))| Search { method, steps, reason }).into()
}

fn step(engine: Engine, job: &'static str) -> Step {
    Step { engine, job }
}

fn filter(plan: &Plan) -> Vec<Step> {
    let skip = step(Engine::Filter, "skips to where a match could start");
    plan.ends.filter.iter().map(|_| skip).collect()
}

fn end_positions(plan: &Plan) -> Strategy {
    let mut steps = filter(plan);
    let scalar = if plan.ends.scanner.is_ok() { Engine::Ends } else { Engine::Nfa };
    if plan.ends.bits.is_some() {
        steps.push(step(Engine::Bits, "find the ends in long input, 64 bytes at a time"));
        steps.push(step(scalar, "finds them in short input, and on a CPU without vectors"));
    } else {
        steps.push(step(scalar, "finds the ends"));
    }
    let reason = match (&plan.ends.filter, &plan.ends.bits, plan.anchor) {
        (_, Some(_), _) => "the pattern is small and has no assertion, so it fits bit streams",
        (Some(_), None, _) => "every match holds bytes to filter on, but bit streams do not fit",
        (None, None, Anchor::Start) => "the scan stops once no match from the start is possible",
        (None, None, Anchor::End) => "an anchored pattern gets no vector code",
        (None, None, Anchor::Neither) => "vector code is turned off, or none fits the pattern",
    };
    (steps, reason)
}

fn is_match(plan: &Plan) -> Strategy {
    if plan.ends.scanner.is_err() {
        return (find(plan).0, "there is no OFA for ends, so it runs as `find` does");
    }
    match (plan.anchor, &plan.tester, &plan.reverse) {
        (Anchor::Start, Ok(_), _) => {
            (vec![step(Engine::Tester, "stops at the first end")], AT_START)
        }
        (Anchor::End, _, Ok(_)) => {
            (vec![step(Engine::Reverse, "stops at the first start")], AT_END)
        }
        _ => (end_positions(plan).0, "any end will do, so it stops at the first"),
    }
}

fn is_full_match(plan: &Plan) -> Strategy {
    if plan.reverse.is_ok() {
        let back = step(Engine::Reverse, "reads from the end back to the start");
        (vec![back], "both ends of the match are known, so nothing is scanned")
    } else if plan.width.fixed().is_some() {
        (is_match(plan).0, "all matches have one length, so input of another fails at once")
    } else if plan.anchor == Anchor::Start && plan.ends.scanner.is_ok() {
        (vec![step(Engine::Ends, "finds the last end")], "every match begins at the start")
    } else {
        (vec![step(Engine::Nfa, "reads the input")], "there is no reverse DFA")
    }
}

fn find(plan: &Plan) -> Strategy {
    let (engine, walker) = match plan.plain_walker {
        Ok(_) => (Engine::PlainWalker, &plan.plain_walker),
        Err(_) => (Engine::Walker, &plan.walker),
    };
    match (plan.anchor, &plan.reverse) {
        (Anchor::Start, _) => (walk(engine, walker, "finds the match at the start"), AT_START),
        (Anchor::End, Ok(_)) => (vec![step(Engine::Reverse, "finds the earliest start")], AT_END),
        _ if walker.is_ok() && plan.seek != Seek::Scan => {
            let mut steps = [filter(plan), walk(engine, walker, "tries each start")].concat();
            let mut scan = scan(plan);
            scan[0].job = "takes over while failed tries cost more than they save";
            steps.append(&mut scan);
            (steps, "the first start that succeeds is the leftmost match, with no second pass")
        }
        _ if walker.is_ok() => {
            ([filter(plan), scan(plan)].concat(), "without vector code, a scan skips the most")
        }
        _ => ([filter(plan), scan(plan)].concat(), "there is no walker DFA to try starts with"),
    }
}

fn scan(plan: &Plan) -> Vec<Step> {
    if plan.leftmost.is_ok() && plan.reverse.is_ok() {
        let back = step(Engine::Reverse, "goes from the OFA's end back to the start");
        vec![step(Engine::Leftmost, "finds the end of the match"), back]
    } else if plan.ends.scanner.is_ok() && plan.width.fixed().is_some() {
        vec![step(Engine::Ends, "finds the first end, and the one length gives the start")]
    } else {
        vec![step(Engine::Nfa, "finds the match")]
    }
}

fn walk(engine: Engine, walker: &Part<Walker>, job: &'static str) -> Vec<Step> {
    match walker {
        Ok(walker) if walker.dfa.gives_up() => {
            vec![step(engine, job), step(Engine::Nfa, "takes over where that DFA was cut short")]
        }
        Ok(_) => vec![step(engine, job)],
        Err(_) => vec![step(Engine::Nfa, job)],
    }
}

fn captures(plan: &Plan) -> Strategy {
    let (mut steps, _) = find(plan);
    if plan.syntax.names.len() == 1 {
        return (steps, "the pattern has no groups, so it runs as `find` does");
    }
    if plan.anchor == Anchor::Start {
        return (walk(Engine::Walker, &plan.walker, "finds the match and its groups"), AT_START);
    }
    if steps.iter().any(|step| step.engine == Engine::Walker) {
        return (steps, "the walker records the groups as it tries a start");
    }
    steps.extend(walk(Engine::Walker, &plan.walker, "reads the match again for its groups"));
    (steps, "the span is found without the groups, which only a match then pays for")
}
