//! Why a pattern needs the lazy DFA, and what would avoid that.

use super::steps::Survey;
use crate::alphabet::Obstacle;
use crate::base::options::{Budget, Settings};
use crate::plan::{Absence, Plan, Regex};

/// Why some searches run the lazy DFA.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Fallback {
    /// What kept a DFA from being built.
    pub cause: String,
    /// What to change.
    pub remedy: String,
    /// A `budget` with which no search runs the lazy DFA, found by compiling the pattern with it.
    pub sufficient_budget: Option<usize>,
}

const SMALLER_DFA: &str = "lower the counted repeats, above all one that can match what comes \
    before it, as in `a.{20}`; or anchor the pattern with `^`, or split it";

/// Says why some search runs the lazy DFA, if one does for lack of a DFA.
pub fn fallback(plan: &Plan<Regex>) -> Option<Fallback> {
    let absence = plan.basis.absence.filter(|_| uses_nfa(plan))?;
    let sufficient_budget =
        matches!(absence, Absence::OverBudget(_)).then(|| sufficient_budget(plan)).flatten();
    let remedy = match (absence, sufficient_budget) {
        (_, Some(states)) => format!("set `budget = {states}`, at a cost in build time and size"),
        (Absence::NoAlphabet(Obstacle::MixedUnits), _) => {
            r"write `(?-u:\b)` for `\b`, `(?-u:\S)` for `\S` in a look-around, and the like"
                .to_owned()
        }
        (Absence::NoAlphabet(Obstacle::TooLarge), _) => {
            "use fewer distinct Unicode classes, or ASCII ones such as `[a-z]`".to_owned()
        }
        (Absence::LookAround | Absence::TooManyWaiting, _) => {
            "match that text too, and capture the part that you want".to_owned()
        }
        (Absence::DeadLoop, _) => {
            "drop that branch, or write `(?m)` if its `^` or `$` is meant for lines".to_owned()
        }
        (Absence::OverBudget(_), None) => format!("{SMALLER_DFA}. A larger `budget` is not enough"),
    };
    Some(Fallback { cause: cause(absence), remedy, sufficient_budget })
}

/// The reason for a missing DFA, in words.
pub fn cause(absence: Absence) -> String {
    match absence {
        Absence::LookAround | Absence::TooManyWaiting => "a look-around tests more than the character beside it".to_owned(),
        Absence::DeadLoop => "a branch reads on without bound, and can never match".to_owned(),
        Absence::OverBudget(states) => {
            format!("a DFA is over the budget of {states} states, or is too much work to build")
        }
        Absence::NoAlphabet(Obstacle::MixedUnits) => {
            "a Unicode word boundary or look-around needs whole characters, but the pattern can also match inside one"
                .to_owned()
        }
        Absence::NoAlphabet(Obstacle::TooLarge) => {
            "the pattern tells too many classes of characters apart".to_owned()
        }
    }
}

fn uses_nfa(plan: &Plan<Regex>) -> bool {
    Survey::new(plan).searches.iter().any(|search| search.uses_nfa)
}

/// The least power of two that avoids the lazy DFA as a budget, or else the largest budget if that does.
///
/// Limits on work stop some DFAs whatever the budget, so only compiling again can tell.
fn sufficient_budget(plan: &Plan<Regex>) -> Option<usize> {
    const LARGEST: usize = 1_000_000;
    let suffices = |&states: &usize| {
        let budget = Budget::new(states as u64).ok();
        let settings = Settings { budget, ..plan.basis.settings.clone() };
        Plan::regex(&plan.subject.pattern, plan.basis.haystack, &settings)
            .is_ok_and(|plan| !uses_nfa(&plan))
    };
    let mut powers = (1..=LARGEST.ilog2()).map(|power| 1 << power);
    suffices(&LARGEST).then(|| powers.find(suffices).unwrap_or(LARGEST))
}
