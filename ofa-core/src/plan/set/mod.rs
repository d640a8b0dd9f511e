//! The plan of a set: that of its alternation, an engine for each member, and the index that says which to run.

mod index;
mod member;

use ofa_format::cost::{Cost, FUEL_PER_BYTE, Price};
use ofa_format::filter::Unit;
use ofa_format::plan::{ALTERNATION_TAGS, Context};

pub use self::index::{Index, Keys};
use self::member::SetSize;
pub use self::member::{MemberEngine, MemberPlan};
use super::automata::{self, Anchor};
use super::choose;
use super::engines::Basis;
use super::facts::Facts;
use super::searches::{
    Anchored, Choice, EndScanner, Ends, Floating, MatchStreaming, Reason, Route, Search, Skip,
    SpanScanner,
};
use crate::ambiguity;
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::base::part::Part;
use crate::nfa::{LazyDfa, Scratch};
use crate::syntax::{self, Groups, Sets, Source, Syntax};
use crate::vector::keys::Calling;

/// Direct code tries the members one after another, so with more than these the index is quicker.
const FEW_MEMBERS: usize = 16;
/// A run of a member costs about what the lazy DFA of the alternation takes for so many bytes.
const RUN_BYTES: u32 = 30;
/// The members may read the input so many times in vain before the alternation takes over.
const PASSES: u32 = 8;
/// If the pass is expected to stop more often than this, as on DNA, one machine finds the ends sooner.
const BLUNT_PASS: f64 = 0.5;

/// The runtime's `SetProgram` says what most of these are.
pub struct SetPlan {
    pub members: Vec<MemberPlan>,
    pub index: Index,
    pub find: Route,
    pub slow_way: Option<Part<LazyDfa>>,
    pub match_stream: Option<MatchStreaming>,
    pub tags: usize,
    pub price: Price,
    pub needs_heap: bool,
    /// There is one if the alternation has direct code. Otherwise the index runs first, and serves this too.
    pub is_match: Option<Route>,
    /// The scan for the ends of all the members.
    pub all: Joint,
    /// Whether that also serves `matches`, since the index would run members all the time.
    pub scans_for_matches: bool,
    pub ends: SetEnds,
    /// What a stream keeps for the look-arounds.
    pub context: Context,
    /// That of the alternation.
    pub basis: Basis,
    /// The scan for the members that have no keys, if there are any and they are not all.
    pub keyless: Option<(Joint, Basis)>,
}

pub struct Joint {
    pub ends: Ends,
    pub members: Vec<Member>,
}

pub enum SetEnds {
    Joint(Unit),
    /// By the index.
    Keyed,
}

impl SetPlan {
    pub fn new(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let syntaxes = parse(patterns, haystack, settings, &mut sets)?;
        let exprs: Vec<_> = syntaxes.iter().map(|syntax| &syntax.expr).collect();
        let index = Index::new(&exprs, &sets, settings.simd);
        let numbers: Vec<_> = (0..syntaxes.len()).map(Member::new).collect();
        let mut keyless = numbers.clone();
        keyless.retain(|it| matches!(index.callings[it.index()], Calling::Everywhere));
        let has_keys = keyless.len() < numbers.len();

        let may_run_together = exprs.iter().map(|expr| expr.size()).sum::<usize>()
            <= limits::HEAPLESS_NFA_STATES
            && (numbers.len() <= FEW_MEMBERS || !keyless.is_empty());
        // Members share their tags there, so a tag would not tell which look-around it belongs to.
        let has_plain_groups =
            |it: &Syntax| it.tags() <= ALTERNATION_TAGS && !it.expr.has_groups_in_look_around();
        let groups = if may_run_together && syntaxes.iter().all(has_plain_groups) {
            Groups::Wanted
        } else {
            Groups::Unwanted
        };
        let whole = Syntax::of_members(&Vec::from_iter(&syntaxes), groups, &mut sets);
        let facts = Facts::new(&whole, sets.clone(), haystack, settings);

        let needs_heap = facts.lazy_dfa().scratch == Scratch::Heap;
        let has_code = may_run_together
            && (!needs_heap || !keyless.is_empty())
            && facts.direct_code().is_some();
        let find = if has_code { choose::find(&facts, Groups::Wanted) } else { lazy_find(&facts) };
        let is_match = has_code.then(|| choose::is_match(&facts, &find).plan);
        let slow_way = choose::slow_way(&facts, &find.plan);
        let match_stream =
            choose::match_stream(&facts, has_code.then(|| choose::prefilter(&facts)).flatten());
        let context = facts.stream_context.unwrap_or(Context::NONE);
        // The lazy DFA of a long count may miss its cache all the time, so it does not pay for dense matches.
        let run_bytes = if automata::has_long_count(&whole.expr) { 0 } else { RUN_BYTES };
        let price = Price { retry: run_bytes * FUEL_PER_BYTE, byte: FUEL_PER_BYTE / PASSES };

        let all = Joint::new(&facts, numbers.clone(), context);
        let is_keyed = matches!(&all.ends.scanner, EndScanner::Lazy(lazy) if lazy.scratch == Scratch::Heap)
            && has_keys
            && index.anywhere.finder.rate < BLUNT_PASS;
        let is_busy = index.anywhere.finder.rate * f64::from(RUN_BYTES) > 1.0;
        let scans_for_matches = !has_keys || (is_busy && !facts.is_huge());
        let unit = all.ends.unit(facts.symbol_unit());
        let tags = 1 + if has_code { facts.tags } else { 0 };
        let basis = facts.into_basis();

        let keyless = (!keyless.is_empty() && has_keys).then(|| {
            let members: Vec<_> = keyless.iter().map(|it| &syntaxes[it.index()]).collect();
            let syntax = Syntax::of_members(&members, Groups::Unwanted, &mut sets);
            let facts = Facts::new(&syntax, sets.clone(), haystack, settings);
            (Joint::new(&facts, keyless, context), facts.into_basis())
        });
        let size = if may_run_together && numbers.len() <= FEW_MEMBERS {
            SetSize::Small
        } else {
            SetSize::Large
        };
        let members: Vec<_> = (patterns.iter().zip(syntaxes))
            .map(|(pattern, syntax)| {
                MemberPlan::new(pattern, syntax, &sets, size, haystack, settings)
            })
            .collect();
        let ends = if is_keyed { SetEnds::Keyed } else { SetEnds::Joint(unit) };
        Ok(Self {
            members,
            index,
            find: find.plan,
            slow_way,
            match_stream,
            context,
            tags,
            price,
            needs_heap,
            is_match,
            all,
            scans_for_matches,
            ends,
            basis,
            keyless,
        })
    }
}

/// The lazy DFA alone, which names the member in the one pass that finds the span.
fn lazy_find(facts: &Facts<'_>) -> Choice<Route> {
    let search = if facts.anchor == Anchor::Start {
        Search::AtStart(Anchored::Lazy(facts.lazy_dfa()))
    } else {
        let skip = Skip { prefilter: None, pace: Cost::LAZY_BYTE };
        Search::Floating(Floating {
            skip,
            tries: None,
            scanner: SpanScanner::Lazy(facts.lazy_dfa()),
        })
    };
    Choice { plan: search.into(), reason: Reason::NoDfa }
}

impl Joint {
    fn new(facts: &Facts<'_>, members: Vec<Member>, context: Context) -> Self {
        let lazy = || EndScanner::Lazy(facts.naming_lazy_dfa());
        // A stream's scan stays short of the end for look-aheads, which a prefilter does not allow for.
        let ends = if context != Context::NONE {
            Ends::new(None, lazy(), None)
        } else if members.len() <= 1 {
            choose::ends(facts)
        } else if facts.is_huge() && members.len() > FEW_MEMBERS {
            Ends::new(None, lazy(), None)
        } else {
            choose::filtered_ends(
                facts,
                facts.naming_ofa().map_or_else(lazy, EndScanner::Ofa),
                None,
            )
        };
        Self { ends, members }
    }
}

fn parse(
    patterns: &[&str],
    haystack: Haystack,
    settings: &Settings,
    sets: &mut Sets,
) -> Result<Vec<Syntax>, Error> {
    let (mut size, mut shared) = (0, syntax::Shared::default());
    let mut parse = |pattern| {
        let syntax = ambiguity::parse(Source::new(pattern, haystack, settings), sets, &mut shared)?;
        size += syntax.expr.size();
        if size > limits::NFA_STATES { Err(syntax::too_large()) } else { Ok(syntax) }
    };
    patterns
        .iter()
        .enumerate()
        .map(|(index, &pattern)| parse(pattern).map_err(|error| error.in_member(index)))
        .collect()
}
