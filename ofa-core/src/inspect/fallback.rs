//! Why a pattern needs the NFA, and what would avoid that.

use super::searches::{Search, searches};
use crate::alphabet::Obstacle;
use crate::plan::{Absence, Plan};
use crate::{Budget, Options};

/// Why some searches run on the NFA.
#[derive(Clone, Debug)]
pub struct Fallback {
    /// What kept a DFA from being built.
    pub cause: String,
    /// What to change.
    pub remedy: String,
    /// A `budget` with which no search uses the NFA. It has been tried.
    pub sufficient_budget: Option<usize>,
}

const SMALLER_DFA: &str = "lower the counted repeats, above all one that can match what comes \
    before it, as in `a.{20}`; or anchor the pattern with `^`, or split it";

pub fn fallback(plan: &Plan, options: &Options) -> Option<Fallback> {
    if !uses_nfa(plan) {
        return None;
    }
    let absences = [
        plan.ends.scanner.as_ref().err(),
        plan.walker.as_ref().err(),
        plan.plain_walker.as_ref().err(),
        plan.reverse.as_ref().err(),
        plan.leftmost.as_ref().err(),
    ];
    let absence = absences.into_iter().flatten().copied().find(|&a| a != Absence::NotNeeded);
    let sufficient_budget = sufficient_budget(plan, options);
    let remedy = match (plan.ends.alphabet.as_ref().err(), sufficient_budget) {
        (Some(Obstacle::MixedUnits), _) => {
            r"write `(?-u:\b)` for `\b`, and the like for other word boundaries".to_owned()
        }
        (Some(Obstacle::TooLarge), _) => {
            "use fewer distinct Unicode classes, or ASCII ones such as `[a-z]`".to_owned()
        }
        (None, Some(states)) => {
            format!("set `budget = {states}`, at a cost in build time and size")
        }
        (None, None) => format!("{SMALLER_DFA}. A larger `budget` is not enough"),
    };
    let cause = absence.map_or_else(|| "a walker DFA was cut short at a limit".to_owned(), cause);
    Some(Fallback { cause, remedy, sufficient_budget })
}

pub fn cause(absence: Absence) -> String {
    match absence {
        Absence::NotNeeded => "another machine does the job".to_owned(),
        Absence::OverBudget(states) => {
            format!("a DFA is over the budget of {states} states, or is too much work to build")
        }
        Absence::NoAlphabet(Obstacle::MixedUnits) => {
            "a Unicode word boundary needs whole characters, but the pattern also needs single bytes"
                .to_owned()
        }
        Absence::NoAlphabet(Obstacle::TooLarge) => {
            "the pattern tells too many classes of characters apart".to_owned()
        }
    }
}

fn uses_nfa(plan: &Plan) -> bool {
    searches(plan).iter().any(Search::uses_nfa)
}

/// The least power of two that does, or else the largest budget. Limits on work stop some DFAs
/// whatever the budget, so only compiling again can tell.
fn sufficient_budget(plan: &Plan, options: &Options) -> Option<usize> {
    const LARGEST: usize = 1_000_000;
    let suffices = |&states: &usize| {
        let options = Options { budget: Budget::new(states as u64).ok(), ..*options };
        Plan::new(&plan.pattern, plan.haystack, &options).is_ok_and(|plan| !uses_nfa(&plan))
    };
    let mut powers = (1..=LARGEST.ilog2()).map(|power| 1 << power);
    suffices(&LARGEST).then(|| powers.find(suffices).unwrap_or(LARGEST))
}
