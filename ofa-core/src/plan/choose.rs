//! Chooses the plan of each search, from the facts about a pattern.
//!
//! Asking [`Facts`] for an engine builds it, and all DFAs share one limit on work. So the order of the
//! questions matters, and an engine is only asked for where the plan would use it.

use ofa_common::cost::{Cost, FUEL_FOR_ANY_MATCH, FUEL_FOR_GROUPS, FUEL_PER_BYTE, SHORT_INPUT};
use ofa_common::plan::Context;

use super::automata::Anchor;
use super::facts::Facts;
use super::reason::{Choice, Reason};
use super::searches::{
    Anchored, AtOneStart, Bulk, Dense, DirectTries, EndScanner, Ends, EveryEnd, ExactOfa, FirstEnd,
    FirstEnds, FixedLength, LastEnd, MatchStreaming, Route, Search, Searches, Skip, SpanScanner,
    Streaming, Unanchored,
};
use crate::base::ids::to_u32;
use crate::base::part::Part;
use crate::dfa::{self, Restarts};
use crate::direct::{Code, Starts};
use crate::nfa::LazyDfa;
use crate::syntax::Groups;
use crate::vector::Prefilter;

/// Matches cannot be dense where a prefilter is expected to pass fewer positions than this.
const DENSE_RATE: f64 = 0.002;
/// Finding one match with a prefilter costs about what a batch of dense matches takes for so many bytes.
const SKIPPED_GAP: usize = 32;
/// Finding one match with bit streams costs about what a batch takes for so many bytes.
const BITS_GAP: usize = 96;
/// Finding one match with an OFA alone costs about what a batch takes for so many bytes. The OFA also
/// pays more for each byte.
const SCANNED_GAP: usize = 1024;

/// Direct code tries the members of a set one after another, so with more than these its index is quicker.
pub const FEW_MEMBERS: usize = 16;

fn because<T>(reason: Reason, plan: T) -> Choice<T> {
    Choice { plan, reason }
}

/// Which engines a plan may use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum AllowedEngines {
    /// Whichever serve the searches best.
    Needed,
    /// The needed ones, and a scan for ends in any case, for the inspector to draw.
    #[cfg_attr(not(feature = "inspect"), allow(dead_code))]
    WithScan,
    /// For spans only the lazy DFA, since a set's index does the work wherever it can.
    BehindIndex,
}

/// Chooses the searches that a regex and a set both have.
pub fn searches(facts: &Facts<'_>, engines: AllowedEngines) -> Searches {
    let is_behind_index = engines == AllowedEngines::BehindIndex;
    // An alternation names its member in a tag.
    let groups = if facts.names > 0 { Groups::Wanted } else { Groups::Unwanted };
    let find = if is_behind_index { lazy_find(facts) } else { find(facts, groups) };
    let is_match = if is_behind_index { find.clone() } else { is_match(facts, &find) };
    let end_positions =
        if facts.ends_with_input && facts.names == 0 && engines == AllowedEngines::Needed {
            because(Reason::ENDS_WITH_INPUT, EveryEnd::AtEnd(is_match.plan.clone()))
        } else {
            because(Reason::EVERY_END, EveryEnd::Scan(named_ends(facts)))
        };
    let prefilter = if is_behind_index { None } else { prefilter(facts) };
    Searches {
        stream: facts.stream_context.map(|context| stream(facts, context)),
        overrun_nfa: overrun_nfa(facts, &find.plan),
        match_stream: match_stream(facts, prefilter),
        end_positions,
        is_match,
        find,
    }
}

/// The route of `find` by the lazy DFA alone, which names the member in the pass that finds the span.
fn lazy_find(facts: &Facts<'_>) -> Choice<Route> {
    let search = if facts.anchor == Anchor::Start {
        Search::AtStart(Anchored::Lazy(facts.lazy_dfa()))
    } else {
        Search::Unanchored(lazy_unanchored(facts, None))
    };
    because(Reason::NO_DFA, search.into())
}

/// The NFA that keeps overlapping matches linear, if their length has no bound.
pub fn overlapping(facts: &Facts<'_>) -> Option<Part<LazyDfa>> {
    (facts.width.max.is_none() && facts.anchor != Anchor::Start).then(|| facts.lazy_dfa())
}

/// The fuel that direct code gets in advance for each byte of a line.
fn advance(groups: Groups) -> u32 {
    if groups == Groups::Wanted { FUEL_FOR_GROUPS } else { FUEL_PER_BYTE }
}

/// The route to the leftmost-first match.
pub fn find(facts: &Facts<'_>, groups: Groups) -> Choice<Route> {
    let Choice { plan: search, reason } = match facts.anchor {
        Anchor::Start => return because(Reason::STARTS_WITH_INPUT, from_start(facts, groups)),
        Anchor::End => match at_end(facts) {
            Some(span) if groups == Groups::Wanted => {
                let search = Search::ThenGroups(Box::new(span), matcher(facts, groups));
                because(Reason::GROUPS_AFTERWARDS, search)
            }
            Some(span) => because(Reason::ENDS_WITH_INPUT, span),
            None => unanchored(facts, groups),
        },
        Anchor::Neither => unanchored(facts, groups),
    };
    let code = facts.direct_code().filter(|code| serves_lines(code));
    because(
        reason,
        Route { code, longest: SHORT_INPUT, advance: advance(groups), search: Some(search) },
    )
}

/// Whether direct code finds its own candidates well enough to search a line without the prefilter.
fn serves_lines(code: &Code) -> bool {
    code.starts.as_ref().is_some_and(|starts| !starts.needs_shared_filter)
}

/// The route for a pattern that is anchored at the start.
fn from_start(facts: &Facts<'_>, groups: Groups) -> Route {
    let code = facts.direct_code();
    let needs_search = code.as_ref().is_none_or(|code| code.is_metered);
    let search = needs_search.then(|| Search::AtStart(linear_matcher(facts, groups)));
    Route { code, longest: usize::MAX, advance: advance(groups), search }
}

/// The engine for the preferred match at one start.
fn matcher(facts: &Facts<'_>, groups: Groups) -> Anchored {
    match facts.direct_code() {
        Some(code) => {
            let linear = code.is_metered.then(|| Box::new(linear_matcher(facts, groups)));
            Anchored::Direct(AtOneStart { code, linear })
        }
        None => linear_matcher(facts, groups),
    }
}

/// The engine for the preferred match at one start in linear time. It can also stop at the first end.
fn linear_matcher(facts: &Facts<'_>, groups: Groups) -> Anchored {
    let compiled = (groups == Groups::Unwanted).then(|| facts.anchored_dfa()).flatten();
    compiled.map_or_else(|| Anchored::Lazy(facts.lazy_dfa()), Anchored::Compiled)
}

/// The search for a pattern that is anchored at the end, if some DFA can read it backwards.
fn at_end(facts: &Facts<'_>) -> Option<Search> {
    let lazy = || facts.lazy_reverse_dfa().map(Anchored::Lazy);
    facts.reverse_dfa().map(Anchored::Compiled).or_else(lazy).map(Search::AtEnd)
}

/// The prefilter, if it is worth running. That of an anchored pattern has to turn most input away.
fn prefilter(facts: &Facts<'_>) -> Option<Part<Prefilter>> {
    let is_wanted = |it: &Part<Prefilter>| facts.anchor == Anchor::Neither || it.is_sparse();
    facts.prefilter().filter(|it| is_wanted(it) && !facts.is_long_run())
}

fn unanchored(facts: &Facts<'_>, groups: Groups) -> Choice<Search> {
    let Choice { plan: scanner, reason } = span_scanner(facts, groups);
    let byte_cost = match &scanner {
        SpanScanner::FixedLength(FixedLength { ends, .. })
        | SpanScanner::FirstEnd(FirstEnd { ends, .. }) => ends.ofa.0.byte_cost(),
        SpanScanner::LastEnd(LastEnd { ofa, .. }) => ofa.0.byte_cost(),
        SpanScanner::Lazy(_) => Cost::LAZY_BYTE,
    };
    let skip = Skip { prefilter: prefilter(facts), byte_cost };
    let false_candidate_cost = false_candidate_fuel(facts, &scanner, byte_cost);
    // In a long run, an OFA skips the most.
    let takes_candidates =
        |code: &Part<Code>| code.starts.as_ref().is_some_and(Starts::takes_candidates);
    let code = facts.direct_code().filter(|code| takes_candidates(code) && !facts.is_long_run());
    let tries = code.map(|code| DirectTries { code, false_candidate_cost });
    because(reason, Search::Unanchored(Unanchored { skip, tries, scanner }))
}

/// The fuel for a false candidate: that of as many bytes as the scanner would pass in the same time.
fn false_candidate_fuel(facts: &Facts<'_>, scanner: &SpanScanner, byte_cost: Cost) -> u32 {
    let has_bits = facts.bits().is_some()
        && !matches!(scanner, SpanScanner::LastEnd(_) | SpanScanner::Lazy(_));
    let quickest_byte = if has_bits { Cost::VECTOR_RUN_BYTE } else { byte_cost.max(Cost::BYTE) };
    FUEL_PER_BYTE * to_u32(Cost::CANDIDATE.over(quickest_byte))
}

/// Adapts an unanchored search to a caller that wants no start, whose prefilter can look back less.
fn for_ends(facts: &Facts<'_>, mut unanchored: Unanchored) -> Search {
    unanchored.skip.prefilter = unanchored.skip.prefilter.and_then(|_| facts.ends_prefilter());
    Search::Unanchored(unanchored)
}

fn lazy_unanchored(facts: &Facts<'_>, prefilter: Option<Part<Prefilter>>) -> Unanchored {
    let skip = Skip { prefilter, byte_cost: Cost::LAZY_BYTE };
    Unanchored { skip, tries: None, scanner: SpanScanner::Lazy(facts.lazy_dfa()) }
}

/// The cheapest scanner that is right for the pattern, and whose machines could be built.
fn span_scanner(facts: &Facts<'_>, wanted: Groups) -> Choice<SpanScanner> {
    let groups = || (wanted == Groups::Wanted).then(|| matcher(facts, wanted));
    // Linking the tries can still merge an idle state with a final one. That does no harm, since a scan for
    // the first end stops there.
    let exact = facts.ends_ofa().filter(|ofa| !ofa.dfa.has_merged_idle);
    if let Some(ends) = exact.map(|ofa| FirstEnds { ofa: ExactOfa(ofa), bits: facts.bits() }) {
        if let Some(len) = facts.width.fixed() {
            return because(
                Reason::FIXED_LENGTH,
                SpanScanner::FixedLength(FixedLength { ends, len, groups: groups() }),
            );
        } else if let Some(anchored) =
            facts.anchored_dfa().filter(|it| dfa::first_end_leads(&it.dfa))
            && let Some(reverse) = facts.reverse_dfa()
        {
            // Direct code does not tell how far it has overrun its match, which an iterator has to know.
            let (forward, groups) = if dfa::overruns(&anchored.dfa) {
                (Anchored::Compiled(anchored), groups())
            } else {
                (matcher(facts, wanted), None)
            };
            return because(
                Reason::FIRST_END_LEADS,
                SpanScanner::FirstEnd(FirstEnd { ends, reverse, forward, groups }),
            );
        }
    }
    match facts.leftmost_ofa().and_then(|ofa| Some((ofa, facts.reverse_dfa()?))) {
        Some((ofa, reverse)) => because(
            Reason::ENDS_ARE_NOT_ENOUGH,
            SpanScanner::LastEnd(LastEnd { ofa: ExactOfa(ofa), reverse, groups: groups() }),
        ),
        None => because(Reason::NO_DFA, SpanScanner::Lazy(facts.lazy_dfa())),
    }
}

/// The route of `captures`. `span` is the route of `find`.
pub fn captures(facts: &Facts<'_>, span: &Choice<Route>) -> Choice<Route> {
    if facts.tags == 0 {
        return because(Reason::GROUPS_ON_THE_WAY, span.plan.clone());
    }
    match find(facts, Groups::Wanted) {
        choice @ Choice { reason: Reason::GROUPS_AFTERWARDS, .. } => choice,
        choice => because(Reason::GROUPS_ON_THE_WAY, choice.plan),
    }
}

/// The batch search for iterators, if matches are short and common enough to be dense.
pub fn dense(facts: &Facts<'_>) -> Option<Dense> {
    let rate = facts.prefilter().map_or(1.0, |it| it.first.rate);
    let can_be_dense = facts.anchor == Anchor::Neither
        && (1..SKIPPED_GAP).contains(&facts.width.min)
        && rate >= DENSE_RATE;
    if !(facts.has_vectors && can_be_dense) {
        return None;
    }
    let anchored = facts.anchored_dfa()?;
    let restarts = Part::new(Restarts::new(&anchored.dfa, facts.alphabet())?);
    let scanned_gap = if facts.bits().is_some() { BITS_GAP } else { SCANNED_GAP };
    let gap = if prefilter(facts).is_some() { SKIPPED_GAP } else { scanned_gap };
    Some(Dense { restarts, anchored, gap, scanned_gap })
}

/// The NFA that keeps iterators linear, if a search can read on past its match without bound.
pub fn overrun_nfa(facts: &Facts<'_>, find: &Route) -> Option<Part<LazyDfa>> {
    let Some(Search::Unanchored(Unanchored { scanner, .. })) = &find.search else { return None };
    let can_overrun = match scanner {
        SpanScanner::LastEnd(LastEnd { ofa, .. }) => dfa::overruns(&ofa.0.dfa),
        SpanScanner::Lazy(_) => facts.width.max.is_none(),
        SpanScanner::FirstEnd(_) => facts.anchored_dfa().is_some_and(|it| dfa::overruns(&it.dfa)),
        SpanScanner::FixedLength(_) => false,
    };
    can_overrun.then(|| facts.lazy_dfa())
}

/// The route of `is_match`, which shares as much as it can with that of `find`.
pub fn is_match(facts: &Facts<'_>, find: &Choice<Route>) -> Choice<Route> {
    // Direct code reads on to the preferred end, which in long input can lie far past the first.
    let can_overrun = facts.width.max.is_none() && !facts.ends_with_input && !facts.has_one_end();
    let Choice { plan: search, reason } = match &find.plan.search {
        _ if can_overrun => first_end(facts),
        Some(Search::Unanchored(unanchored))
            if unanchored.tries.is_some() && unanchored.skip.prefilter.is_some() =>
        {
            because(Reason::HAS_CANDIDATES, for_ends(facts, unanchored.clone()))
        }
        Some(Search::Unanchored(unanchored)) => compiled_first_end(facts)
            .unwrap_or_else(|| because(find.reason, for_ends(facts, unanchored.clone()))),
        _ => return find.clone(),
    };
    let code = find.plan.code.clone();
    let advance = if facts.anchored_dfa().is_some() { FUEL_FOR_ANY_MATCH } else { FUEL_PER_BYTE };
    because(reason, Route { code, longest: SHORT_INPUT, advance, search: Some(search) })
}

/// A scan for the first end, if anything compiled can do that.
fn compiled_first_end(facts: &Facts<'_>) -> Option<Choice<Search>> {
    (facts.ends_ofa().is_some() || facts.bits().is_some())
        .then(|| because(Reason::ANY_END, Search::Ends(ends(facts))))
}

/// The search for the first end.
///
/// A DFA for the preferred match only drops threads once it has matched, so its first report is the first end.
fn first_end(facts: &Facts<'_>) -> Choice<Search> {
    if facts.anchor == Anchor::Start {
        let engine = linear_matcher(facts, Groups::Unwanted);
        return because(Reason::STARTS_WITH_INPUT, Search::AtStart(engine));
    }
    compiled_first_end(facts).unwrap_or_else(|| {
        because(Reason::NO_DFA, for_ends(facts, lazy_unanchored(facts, prefilter(facts))))
    })
}

/// The route of `shortest_match`.
///
/// Unless every match ends with the input, the route has no direct code. That code only knows the preferred
/// end, and cannot tell a derive where a text goes wrong, as this search does.
pub fn shortest_match(facts: &Facts<'_>, find: &Choice<Route>) -> Choice<Route> {
    if facts.anchor == Anchor::End {
        return find.clone();
    }
    let Choice { plan, reason } = first_end(facts);
    because(reason, plan.into())
}

/// The route of `is_full_match`.
pub fn is_full_match(facts: &Facts<'_>, is_match: &Choice<Route>) -> Choice<Route> {
    let starts_with_input = facts.anchor == Anchor::Start;
    if facts.width.fixed().is_some() || (starts_with_input && facts.ends_with_input) {
        because(Reason::ANY_MATCH_IS_WHOLE, is_match.plan.clone())
    } else if starts_with_input && facts.ends_ofa().is_some() {
        because(Reason::STARTS_WITH_INPUT, Search::Ends(ends(facts)).into())
    } else if !starts_with_input && let Some(reverse) = facts.reverse_dfa() {
        because(Reason::BOTH_ENDS_KNOWN, Search::AtEnd(Anchored::Compiled(reverse)).into())
    } else {
        because(Reason::NO_DFA, Search::AtStart(Anchored::Lazy(facts.lazy_dfa())).into())
    }
}

/// The scan for every end, which also tells the members of an alternation apart.
fn named_ends(facts: &Facts<'_>) -> Ends {
    let lazy = || EndScanner::Lazy(facts.naming_lazy_dfa());
    if facts.names <= 1 {
        ends(facts)
    } else if facts.is_huge() && facts.names > FEW_MEMBERS {
        Ends::new(None, lazy(), None)
    } else {
        filtered_ends(facts, facts.naming_ofa().map_or_else(lazy, EndScanner::Ofa), None)
    }
}

/// A scan for ends, whichever members they belong to.
fn ends(facts: &Facts<'_>) -> Ends {
    filtered_ends(facts, end_scanner(facts), bulk(facts))
}

/// The one scan for ends that a set has, which serves its streams too.
pub fn joint_ends(facts: &Facts<'_>) -> Ends {
    facts.stream_context.map_or_else(|| named_ends(facts), |context| stream(facts, context).ends)
}

/// The OFA for ends, or the lazy DFA in its place.
pub fn end_scanner(facts: &Facts<'_>) -> EndScanner {
    facts.ends_ofa().map_or_else(|| EndScanner::Lazy(facts.lazy_dfa()), EndScanner::Ofa)
}

/// A scan for ends, behind the prefilter if that pays.
fn filtered_ends(facts: &Facts<'_>, scanner: EndScanner, bulk: Option<Bulk>) -> Ends {
    let is_filtered = facts.anchor == Anchor::Neither && prefilter(facts).is_some();
    let prefilter = is_filtered.then(|| facts.ends_prefilter()).flatten();
    // The shift-or pass takes longer than bit streams or several cursors do.
    let pays = |it: &Part<Prefilter>| {
        bulk.is_none() || it.first.finder.cost() < Cost::CURSOR_BYTE.in_bytes()
    };
    Ends::new(prefilter.filter(pays), scanner, bulk)
}

/// The scan for ends in a stream.
///
/// A prefilter takes the end of its input for the end of what it may skip. So there is none where the last
/// bytes of a chunk are only there for look-arounds.
fn stream(facts: &Facts<'_>, context: Context) -> Streaming {
    let ends = if context == Context::NONE {
        let mut ends = named_ends(facts);
        // The text of a look-behind may lie in the chunk before.
        ends.skip.prefilter.take_if(|it| it.first.behind > 0);
        ends
    } else {
        Ends::new(None, EndScanner::Lazy(facts.naming_lazy_dfa()), None)
    };
    Streaming { unit: ends.unit(facts.symbol_unit()), ends, context }
}

/// The plan for a stream of matches. Only a pattern for bytes has one.
fn match_stream(facts: &Facts<'_>, prefilter: Option<Part<Prefilter>>) -> Option<MatchStreaming> {
    let context = facts.stream_context?;
    // The end of a chunk is only known to cut a stretch that lies after the start of a match.
    let prefilter = prefilter
        .filter(|it| it.first.behind == 0 && it.second.as_ref().is_none_or(|it| it.behind == 0));
    Some(MatchStreaming {
        nfa: facts.lazy_dfa(),
        idle: facts.idle_bytes(),
        skip: Skip { prefilter, byte_cost: Cost::CANDIDATE },
        context,
        reach: context.behind.map_or_else(|| facts.reach_of_look_behinds(), |_| Vec::new()),
    })
}

/// What scans long input for ends: bit streams, or else several cursors.
fn bulk(facts: &Facts<'_>) -> Option<Bulk> {
    facts.bits().map(Bulk::Bits).or_else(|| facts.cursors_ofa().map(Bulk::Cursors))
}
