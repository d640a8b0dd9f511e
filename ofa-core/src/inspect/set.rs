//! What the compiler makes of a set.

use ofa_format::literals::FOLD;

use crate::base::error::Error;
use crate::base::options::{Haystack, Settings};
use crate::literals::Reach;
use crate::plan::{
    Anchored, EndScanner, MemberEngine, MemberPlan, Screen, SetPlan, Share, SpanScanner,
};

/// How a set's searches run.
#[derive(Clone, Debug)]
pub struct SetExplanation {
    /// In their order.
    pub members: Vec<MemberSummary>,
    /// How many pieces of literals the first pass looks for.
    pub literals: usize,
    /// Whether `is_match` and `matches` make that pass.
    pub tests_by_literals: bool,
    /// The joint machines of those two, and those of `end_positions`.
    pub testing: Vec<ShareSummary>,
    /// See `testing`.
    pub ends: Vec<ShareSummary>,
}

/// How one member runs.
#[derive(Clone, Debug)]
pub struct MemberSummary {
    /// It only runs where one of these occurs, in either case. With none, it always does.
    pub keys: Vec<String>,
    /// Whether `find` has to run it everywhere in long input, as a match can start far before its key.
    pub is_far: bool,
    /// `string`, `lazy DFA` or `compiled`.
    pub engine: &'static str,
}

/// One machine for several members.
#[derive(Clone, Copy, Debug)]
pub struct ShareSummary {
    /// How many.
    pub members: usize,
    /// The states of its DFA, unless that is lazy.
    pub states: Option<usize>,
}

/// Describes a set.
///
/// # Errors
///
/// Where `set!` gives one.
pub fn explain_set(
    patterns: &[&str],
    haystack: Haystack,
    settings: &Settings,
) -> Result<SetExplanation, Error> {
    let plan = SetPlan::new(patterns, haystack, settings)?;
    let summary = |(member, reach): (&MemberPlan, &Option<Reach>)| MemberSummary {
        keys: Vec::new(),
        is_far: reach.is_some_and(|reach| reach.is_far())
            && matches!(member.engine, MemberEngine::Floating(..)),
        engine: match member.engine {
            MemberEngine::Verbatim(_) => "string",
            MemberEngine::AtStart(Anchored::Lazy(_))
            | MemberEngine::Floating(SpanScanner::Lazy(_), _) => "lazy DFA",
            _ => "compiled",
        },
    };
    let mut members: Vec<_> = plan.members.iter().zip(&plan.index.reaches).map(summary).collect();
    for (atom, meaning) in plan.index.literals.atoms.iter().zip(&plan.index.meanings) {
        let mut bytes: Vec<_> = atom.bytes().collect();
        bytes.reverse();
        for entry in &plan.index.entries[meaning.entries[0] as usize..meaning.entries[1] as usize] {
            members[entry.member as usize]
                .keys
                .push(as_written(&bytes, patterns[entry.member as usize]));
        }
    }
    for member in &mut members {
        member.keys.sort_unstable();
    }
    let shares = |shares: &[Share]| shares.iter().map(ShareSummary::new).collect();
    Ok(SetExplanation {
        members,
        literals: plan.index.literals.atoms.len(),
        tests_by_literals: matches!(plan.which.screen, Screen::Index { .. }),
        testing: shares(&plan.which.shares),
        ends: shares(&plan.ends),
    })
}

impl ShareSummary {
    fn new(share: &Share) -> Self {
        let states = match &share.ends.scanner {
            EndScanner::Ofa(ofa) => Some(ofa.dfa.states().len()),
            EndScanner::Lazy(_) => None,
        };
        Self { members: share.members.len(), states }
    }
}

/// A key has lost a bit of each byte. The pattern mostly shows which it was.
fn as_written(folded: &[u8], pattern: &str) -> String {
    let pattern = pattern.replace(r"\n", "\n").replace(r"\r", "\r").replace(r"\t", "\t");
    let is_same =
        |window: &&[u8]| window.iter().zip(folded).all(|(byte, folded)| byte | FOLD == *folded);
    let guess = |&byte: &u8| {
        if pattern.as_bytes().contains(&byte) || !pattern.as_bytes().contains(&(byte & !FOLD)) {
            byte
        } else {
            byte & !FOLD
        }
    };
    let bytes = pattern
        .as_bytes()
        .windows(folded.len())
        .find(is_same)
        .map_or_else(|| folded.iter().map(guess).collect(), <[u8]>::to_vec);
    String::from_utf8(bytes).unwrap_or_else(|error| error.as_bytes().escape_ascii().to_string())
}
