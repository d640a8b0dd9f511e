//! What the compiler makes of a set.

use super::labels;
use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::plan::{EndScanner, Joint, MemberEngine, MemberPlan, Plan, SetEnds};
use crate::vector::Sequence;
use crate::vector::keys::{Reach, Trigger};

/// How a set's searches run.
#[derive(Clone, Debug)]
pub struct SetExplanation {
    /// The members, in their order.
    pub members: Vec<MemberSummary>,
    /// How many windows of keys the pass looks for.
    pub windows: usize,
    /// Whether `find` and `is_match` run by the index. Otherwise they run as the alternation would.
    pub finds_by_index: bool,
    /// Whether `end_positions` runs by the index, for the members that have keys.
    pub ends_by_index: bool,
    /// The machine for the ends of all the members.
    pub all: JointSummary,
    /// The machine for the members without keys, if there are any.
    pub keyless: Option<JointSummary>,
}

/// How one member runs.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct MemberSummary {
    /// The member only runs where one of these occurs. With no keys, it runs everywhere.
    pub keys: Vec<String>,
    /// Whether a match can start far before its key, so that `find` reads on for that.
    pub is_far: bool,
    /// What runs for the member: `string`, `lazy DFA` or `compiled`.
    pub engine: &'static str,
}

/// One machine for several members.
#[derive(Clone, Copy, Debug)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct JointSummary {
    /// How many members the machine scans for.
    pub members: usize,
    /// The states of its DFA, unless that is lazy.
    pub states: Option<usize>,
}

/// Describes a set.
///
/// # Errors
///
/// If a pattern is not valid, or the set is over a limit.
pub fn explain_set(
    patterns: &[&str],
    haystack: Haystack,
    settings: &Settings,
) -> Result<SetExplanation, Error> {
    let plan = Plan::set(patterns, haystack, settings)?.subject;
    let summary = |(member, trigger): (&MemberPlan, &Trigger)| {
        let keys = match trigger {
            Trigger::AtStart(keys) => {
                keys.iter().map(|key| format!("^{}", spelt(&key.window))).collect()
            }
            Trigger::Keys { keys, .. } => keys.iter().map(|key| spelt(&key.window)).collect(),
            Trigger::Everywhere => Vec::new(),
        };
        let engine = match member.engine {
            MemberEngine::Verbatim(_) => "string",
            MemberEngine::Lazy(_) => "lazy DFA",
            MemberEngine::Compiled { .. } => "compiled",
        };
        MemberSummary { keys, is_far: trigger.reach().is_some_and(Reach::is_far), engine }
    };
    let keyless = plan.keyless.as_ref().map(|keyless| &keyless.joint);
    Ok(SetExplanation {
        members: plan.members.iter().zip(&plan.index.triggers).map(summary).collect(),
        windows: plan.index.anywhere.keys.len(),
        finds_by_index: !plan.has_code,
        ends_by_index: matches!(plan.ends, SetEnds::Keyed),
        all: JointSummary::new(&plan.all),
        keyless: keyless
            .or((!plan.index.keyless.is_empty()).then_some(&plan.all))
            .map(JointSummary::new),
    })
}

impl JointSummary {
    fn new(joint: &Joint) -> Self {
        let states = match &joint.ends.scanner {
            EndScanner::Ofa(ofa) => Some(ofa.dfa.states().len()),
            EndScanner::Lazy(_) => None,
        };
        Self { members: joint.members.len(), states }
    }
}

/// A key's window in the syntax of a pattern.
fn spelt(window: &Sequence) -> String {
    window.iter().map(|&class| labels::bytes(class)).collect()
}
