//! The plan of a set.
//!
//! Beside the searches of its alternation, a set has an engine for each member, and an index that says which
//! of those to run.

mod index;
mod member;

use ofa_common::cost::{FUEL_PER_BYTE, Price};
use ofa_common::filter::Unit;
use ofa_common::plan::{ALTERNATION_TAGS, Context};

pub use self::index::{Index, Keys};
use self::member::SetSize;
pub use self::member::{MemberEngine, MemberPlan};
use super::automata;
use super::choose::{self, AllowedEngines, FEW_MEMBERS};
use super::engines::Basis;
use super::facts::Facts;
use super::searches::{EndScanner, Ends, Searches};
use super::whole::{Patterns, Plan};
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::nfa::Scratch;
use crate::syntax::{Groups, Syntax};
use crate::vector::keys::Trigger;

/// A run of a member costs about what the lazy DFA of the alternation takes for so many bytes.
const RUN_BYTES: u32 = 30;
/// The members may read the input so many times in vain before the alternation takes over.
const PASSES: u32 = 8;
/// If the pass for keys is expected to stop more often than this, as on DNA, one machine finds the ends sooner.
const BLUNT_PASS: f64 = 0.5;

/// What the plan of a set has beside the [`Searches`] of its alternation.
pub struct Set {
    pub members: Vec<MemberPlan>,
    pub index: Index,
    /// Whether the alternation has direct code. Otherwise the index runs first, and serves `is_match` too.
    pub has_code: bool,
    /// How many tags the alternation takes, with the one for its member.
    pub tags: usize,
    /// The fuel that the index pays for its runs of members.
    pub price: Price,
    /// Whether the lazy DFA of the alternation needs a heap.
    pub needs_heap: bool,
    /// The scan for the ends of all the members.
    pub all: Joint,
    /// The scan for the members that have no keys, if some have keys and some have none.
    pub keyless: Option<Keyless>,
    pub matches: Matches,
    pub ends: SetEnds,
    /// What a stream keeps for the look-arounds.
    pub context: Context,
}

/// One scan for the ends of several members.
pub struct Joint {
    pub ends: Ends,
    pub members: Vec<Member>,
}

/// The scan for the members that have no keys. It has an alphabet of its own.
pub struct Keyless {
    pub joint: Joint,
    pub basis: Basis,
}

/// How `matches` runs.
#[derive(Clone, Copy)]
pub enum Matches {
    /// By the direct code of each member, as `first` then does too.
    Each,
    /// By the scan for all the members, since the index would run some all the time.
    Joint,
    /// By the index.
    Index,
}

/// How `end_positions` runs.
pub enum SetEnds {
    /// By the scan for all the members, to which a stream has to hand such units whole.
    Joint(Unit),
    /// By the index.
    Keyed,
}

impl Plan<Set> {
    pub fn set(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let mut parser = Patterns::new(haystack, settings);
        let parse = |(index, pattern): (usize, &&str)| {
            parser.parse(pattern).map_err(|error| error.in_member(index))
        };
        let syntaxes: Vec<_> = patterns.iter().enumerate().map(parse).collect::<Result<_, _>>()?;
        let mut sets = parser.sets;

        let exprs: Vec<_> = syntaxes.iter().map(|syntax| &syntax.expr).collect();
        let index = Index::new(&exprs, &sets, settings.simd);
        let numbers: Vec<_> = (0..syntaxes.len()).map(Member::new).collect();
        let mut keyless = numbers.clone();
        keyless.retain(|it| matches!(index.triggers[it.index()], Trigger::Everywhere));
        let has_keyless = !keyless.is_empty();
        let has_keys = keyless.len() < numbers.len();

        let is_few = numbers.len() <= FEW_MEMBERS;
        let states: usize = exprs.iter().map(|expr| expr.size()).sum();
        let may_run_together = states <= limits::HEAPLESS_NFA_STATES && (is_few || has_keyless);
        let has_groups = may_run_together && syntaxes.iter().all(has_plain_groups);
        let groups = if has_groups { Groups::Wanted } else { Groups::Unwanted };
        let whole = Syntax::of_members(&Vec::from_iter(&syntaxes), groups, &mut sets);
        let facts = Facts::new(&whole, sets.clone(), haystack, settings);
        let needs_heap = facts.lazy_dfa().scratch == Scratch::Heap;
        let has_code =
            may_run_together && (!needs_heap || has_keyless) && facts.direct_code().is_some();

        let keyless = (has_keyless && has_keys).then(|| {
            let members: Vec<_> = keyless.iter().map(|it| &syntaxes[it.index()]).collect();
            let syntax = Syntax::of_members(&members, Groups::Unwanted, &mut sets);
            let mut own = Facts::new(&syntax, sets.clone(), haystack, settings);
            // One stream serves all the members, so this scan too stays short of the end for a look-ahead.
            own.stream_context = facts.stream_context;
            let joint = Joint { ends: choose::joint_ends(&own), members: keyless };
            Keyless { joint, basis: own.into_basis() }
        });
        let size = if may_run_together && is_few { SetSize::Small } else { SetSize::Large };
        let member = |(pattern, syntax): (&&str, Syntax)| {
            MemberPlan::new(pattern, syntax, &sets, size, haystack, settings)
        };
        let members = patterns.iter().zip(syntaxes).map(member).collect();

        let set = |facts: &Facts<'_>, _: &Searches| {
            let all = Joint { ends: choose::joint_ends(facts), members: numbers };
            let key_rate = has_keys.then_some(index.anywhere.finder.rate);
            Set {
                members,
                has_code,
                tags: 1 + if has_code { facts.tags } else { 0 },
                price: price(&whole),
                needs_heap,
                matches: matches(facts, size, key_rate),
                ends: ends(facts, &all, key_rate),
                context: facts.stream_context.unwrap_or(Context::NONE),
                index,
                all,
                keyless,
            }
        };
        Ok(Self::of(
            facts,
            if has_code { AllowedEngines::Needed } else { AllowedEngines::BehindIndex },
            set,
        ))
    }
}

/// Whether the alternation can find the groups of this member.
///
/// Members share their tags there, so a tag would not tell which look-around it belongs to.
fn has_plain_groups(member: &Syntax) -> bool {
    member.tags() <= ALTERNATION_TAGS && !member.expr.has_groups_in_look_around()
}

/// What the index pays for its runs of members.
fn price(whole: &Syntax) -> Price {
    // The lazy DFA of a long count may miss its cache all the time, so it does not pay for dense matches.
    let run_bytes = if automata::has_long_count(&whole.expr) { 0 } else { RUN_BYTES };
    Price { retry: run_bytes * FUEL_PER_BYTE, byte: FUEL_PER_BYTE / PASSES }
}

/// Chooses how `matches` runs.
///
/// `key_rate` is the share of positions at which a key is expected, if any member has one.
fn matches(facts: &Facts<'_>, size: SetSize, key_rate: Option<f64>) -> Matches {
    let is_busy = |rate: f64| rate * f64::from(RUN_BYTES) > 1.0 && !facts.is_huge();
    match size {
        SetSize::Small => Matches::Each,
        SetSize::Large if key_rate.is_none_or(is_busy) => Matches::Joint,
        SetSize::Large => Matches::Index,
    }
}

/// Chooses how `end_positions` runs: by the index only if the joint scan needs a heap, and keys are rare enough.
fn ends(facts: &Facts<'_>, all: &Joint, key_rate: Option<f64>) -> SetEnds {
    let is_large =
        matches!(&all.ends.scanner, EndScanner::Lazy(lazy) if lazy.scratch == Scratch::Heap);
    if is_large && key_rate.is_some_and(|rate| rate < BLUNT_PASS) {
        SetEnds::Keyed
    } else {
        SetEnds::Joint(all.ends.unit(facts.symbol_unit()))
    }
}
