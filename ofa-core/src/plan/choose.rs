//! From the facts about a pattern to the plan of each search.

use ofa_format::cost::Cost;
use ofa_format::nfa::Toward;
use ofa_format::plan::Context;

use super::automata::Anchor;
use super::engines::Form;
use super::facts::Facts;
use super::searches::{
    Anchored, Bulk, Choice, Dense, Direct, EndScanner, Ends, EveryEnd, FirstEnds, Floating, Reason,
    Search, Searches, Skip, SpanScanner, Streaming,
};
use crate::base::part::Part;
use crate::dfa::{self, Restarts};
use crate::nfa::LazyDfa;
use crate::vector::Prefilter;

/// Matches cannot be dense where a prefilter is expected to pass fewer positions than this.
const DENSE_RATE: f64 = 0.002;
/// One by one, a match costs about what a batch does for so many bytes: if a prefilter finds it, if bit
/// streams do, and if an OFA has to, whose every byte costs more too.
const SKIPPED_GAP: usize = 32;
const BITS_GAP: usize = 96;
const SCANNED_GAP: usize = 1024;

fn because<T>(reason: Reason, plan: T) -> Choice<T> {
    Choice { plan, reason }
}

pub fn searches(facts: &Facts<'_>) -> Searches {
    let find = find(facts);
    let is_match = is_match(facts, &find);
    let end_positions = if facts.ends_with_input {
        because(Reason::EndsWithInput, EveryEnd::AtEnd(is_match.plan.clone()))
    } else {
        every_end(facts)
    };
    let stream = facts.stream_context.map(|context| stream(facts, context));
    Searches {
        captures: captures(facts, &find),
        shortest_match: shortest_match(facts, &find),
        is_full_match: is_full_match(facts, &is_match),
        stream,
        dense: dense(facts),
        starts: starts(facts, &find.plan),
        end_positions,
        is_match,
        find,
    }
}

fn find(facts: &Facts<'_>) -> Choice<Search> {
    match facts.anchor {
        Anchor::Start => {
            let compiled = facts.anchored_dfa().map(|dfa| Search::AtStart(Anchored::Compiled(dfa)));
            because(Reason::StartsWithInput, compiled.unwrap_or_else(|| lazy_at_start(facts)))
        }
        Anchor::End => {
            at_end(facts).map_or_else(|| floating(facts), |it| because(Reason::EndsWithInput, it))
        }
        Anchor::Neither => floating(facts),
    }
}

fn lazy_at_start(facts: &Facts<'_>) -> Search {
    screened(facts, Search::AtStart(Anchored::Lazy(facts.lazy_dfa())))
}

fn at_end(facts: &Facts<'_>) -> Option<Search> {
    let lazy = || Some(screened(facts, Search::AtEnd(Anchored::Lazy(facts.lazy_reverse_dfa()?))));
    facts.reverse_dfa().map(|dfa| Search::AtEnd(Anchored::Compiled(dfa))).or_else(lazy)
}

/// A compiled DFA turns input away as soon as any test could, so only a lazy one has those in front.
fn screened(facts: &Facts<'_>, search: Search) -> Search {
    let toward = if facts.anchor == Anchor::Start { Toward::Ahead } else { Toward::Behind };
    let edge = (toward, facts.edge_bytes(toward));
    Search::Screened { edge, prefilter: prefilter(facts), search: Box::new(search) }
}

/// For an anchored pattern, it has to turn most input away to be of use.
fn prefilter(facts: &Facts<'_>) -> Option<Part<Prefilter>> {
    let is_wanted = |it: &Part<Prefilter>| facts.anchor == Anchor::Neither || it.is_sparse();
    facts.prefilter().filter(|it| is_wanted(it) && !facts.is_long_run())
}

fn floating(facts: &Facts<'_>) -> Choice<Search> {
    let Choice { plan: scanner, reason } = span_scanner(facts);
    let is_lazy = matches!(scanner, SpanScanner::Lazy(_));
    let direct = facts.anchored_dfa().filter(|dfa| match (facts.has_vectors, is_lazy) {
        // Without vectors, or in a long run, an OFA skips the most.
        (false, false) => false,
        (true, false) => !facts.is_long_run(),
        // A table is no quicker than a warm cache, which reads nothing twice.
        (true, true) => dfa.form == Form::Match,
        (false, true) => true,
    });
    let pace = match &scanner {
        SpanScanner::FixedLength { ends, .. } | SpanScanner::FirstEnd { ends, .. } => {
            ends.ofa.pace()
        }
        SpanScanner::LastEnd { ofa, .. } => ofa.pace(),
        SpanScanner::Lazy(_) => Cost::LAZY_BYTE,
    };
    let direct = direct.map(|dfa| tries(facts, Anchored::Compiled(dfa)));
    let skip = Skip { prefilter: prefilter(facts), pace };
    because(reason, Search::Floating(Floating { skip, direct, scanner }))
}

fn tries(facts: &Facts<'_>, engine: Anchored) -> Direct {
    Direct { engine, unit: facts.start_unit(), leading_run: facts.leading_run() }
}

/// The same search for a caller that wants no start.
fn for_ends(facts: &Facts<'_>, mut floating: Floating) -> Search {
    floating.skip.prefilter = floating.skip.prefilter.and_then(|_| facts.ends_prefilter());
    Search::Floating(floating)
}

fn lazy_floating(facts: &Facts<'_>) -> Floating {
    let skip = Skip { prefilter: prefilter(facts), pace: Cost::LAZY_BYTE };
    Floating { skip, direct: None, scanner: SpanScanner::Lazy(facts.lazy_dfa()) }
}

/// From one start the lazy DFA has far fewer states, long runs in them, and little to note for the way
/// back. But tries do not share their marks, so each might read to the end for a look-ahead.
fn lazy_floating_groups(facts: &Facts<'_>) -> Search {
    let lazy = Some(facts.lazy_dfa()).filter(|lazy| lazy.unbounded == 0);
    let direct = lazy.map(|lazy| tries(facts, Anchored::Lazy(lazy)));
    Search::Floating(Floating { direct, ..lazy_floating(facts) })
}

pub fn span_scanner(facts: &Facts<'_>) -> Choice<SpanScanner> {
    let groups = facts.tagged_dfa();
    // Linking the tries can still merge an idle state with a final one, but a scan for the first end stops there.
    let exact = facts.ends_ofa().filter(|ofa| !ofa.dfa.has_merged_idle);
    if let Some(ends) = exact.map(|ofa| FirstEnds { ofa, bits: facts.bits() }) {
        if let Some(len) = facts.width.fixed() {
            return because(Reason::FixedLength, SpanScanner::FixedLength { ends, len, groups });
        } else if let Some(forward) =
            facts.anchored_dfa().filter(|it| dfa::first_end_leads(&it.dfa))
            && let Some(reverse) = facts.reverse_dfa()
        {
            return because(
                Reason::FirstEndLeads,
                SpanScanner::FirstEnd { ends, reverse, forward },
            );
        }
    }
    match facts.leftmost_ofa().and_then(|ofa| Some((ofa, facts.reverse_dfa()?))) {
        Some((ofa, reverse)) => {
            because(Reason::EndsAreNotEnough, SpanScanner::LastEnd { ofa, reverse, groups })
        }
        None => because(Reason::NoDfa, SpanScanner::Lazy(facts.lazy_dfa())),
    }
}

fn captures(facts: &Facts<'_>, find: &Choice<Search>) -> Choice<Search> {
    let span = || find.plan.clone();
    let then =
        |groups| because(Reason::GroupsAfterwards, Search::ThenGroups(Box::new(span()), groups));
    match (&find.plan, facts.tagged_dfa()) {
        _ if facts.tags == 0 => because(Reason::GroupsOnTheWay, span()),
        (Search::AtStart(_) | Search::Floating(_), Some(_)) => {
            because(Reason::GroupsOnTheWay, span())
        }
        (_, Some(dfa)) => then(Anchored::Compiled(dfa)),
        (Search::Floating(Floating { scanner: SpanScanner::Lazy(_), .. }), None) => {
            because(Reason::NoDfa, lazy_floating_groups(facts))
        }
        // Code turns a mismatch away sooner than the lazy DFA does. A table does not.
        (Search::AtStart(engine), None) if engine.is_code() && !facts.peeks() => {
            then(Anchored::Lazy(facts.lazy_dfa()))
        }
        _ if facts.anchor == Anchor::Start => because(Reason::NoDfa, lazy_at_start(facts)),
        _ => then(Anchored::Lazy(facts.lazy_dfa())),
    }
}

fn dense(facts: &Facts<'_>) -> Option<Dense> {
    let rate = facts.prefilter().map_or(1.0, |it| it.first.rate);
    let can_be_dense = facts.anchor == Anchor::Neither
        && (1..SKIPPED_GAP).contains(&facts.width.min)
        && rate >= DENSE_RATE;
    let anchored = (facts.has_vectors && can_be_dense).then(|| facts.anchored_dfa())??;
    let restarts = Restarts::new(&anchored.dfa, facts.alphabet())?;
    let scanned_gap = if facts.bits().is_some() { BITS_GAP } else { SCANNED_GAP };
    let gap = if prefilter(facts).is_some() { SKIPPED_GAP } else { scanned_gap };
    Some(Dense { restarts, anchored, gap, scanned_gap })
}

/// With any other scanner, a start that fails has done so by the time that a later one matches.
fn starts(facts: &Facts<'_>, find: &Search) -> Option<Part<LazyDfa>> {
    let Search::Floating(Floating { scanner, .. }) = find else { return None };
    let can_overrun = match scanner {
        SpanScanner::LastEnd { ofa, .. } => dfa::overruns(&ofa.dfa),
        SpanScanner::Lazy(_) => facts.width.max.is_none(),
        _ => false,
    };
    can_overrun.then(|| facts.lazy_dfa())
}

fn is_match(facts: &Facts<'_>, find: &Choice<Search>) -> Choice<Search> {
    let Search::Floating(floating) = &find.plan else { return find.clone() };
    let is_code = floating.direct.as_ref().is_some_and(|it| it.engine.is_code());
    let as_find = |reason| because(reason, for_ends(facts, floating.clone()));
    if is_code && floating.skip.prefilter.is_some() {
        as_find(Reason::HasCandidates)
    } else {
        first_end(facts).unwrap_or_else(|| as_find(find.reason))
    }
}

/// A scan for the first end, if anything compiled can do that.
fn first_end(facts: &Facts<'_>) -> Option<Choice<Search>> {
    (facts.ends_ofa().is_some() || facts.bits().is_some())
        .then(|| because(Reason::AnyEnd, Search::Ends(ends(facts))))
}

/// A DFA for the preferred match only drops threads once it has matched, so its first report is the
/// first end. That is not so for one that peeks.
fn shortest_match(facts: &Facts<'_>, find: &Choice<Search>) -> Choice<Search> {
    match facts.anchor {
        Anchor::Start if facts.peeks() => because(Reason::StartsWithInput, lazy_at_start(facts)),
        Anchor::Start | Anchor::End => find.clone(),
        Anchor::Neither => first_end(facts)
            .unwrap_or_else(|| because(Reason::NoDfa, for_ends(facts, lazy_floating(facts)))),
    }
}

fn is_full_match(facts: &Facts<'_>, is_match: &Choice<Search>) -> Choice<Search> {
    let starts_with_input = facts.anchor == Anchor::Start;
    if facts.width.fixed().is_some() || (starts_with_input && facts.ends_with_input) {
        because(Reason::AnyMatchIsWhole, is_match.plan.clone())
    } else if starts_with_input && facts.ends_ofa().is_some() {
        because(Reason::StartsWithInput, Search::Ends(ends(facts)))
    } else if !starts_with_input && let Some(reverse) = facts.reverse_dfa() {
        because(Reason::BothEndsKnown, Search::AtEnd(Anchored::Compiled(reverse)))
    } else {
        because(Reason::NoDfa, Search::AtStart(Anchored::Lazy(facts.lazy_dfa())))
    }
}

pub fn every_end(facts: &Facts<'_>) -> Choice<EveryEnd> {
    because(Reason::EveryEnd, EveryEnd::Scan(ends(facts)))
}

fn ends(facts: &Facts<'_>) -> Ends {
    let scanner =
        facts.ends_ofa().map_or_else(|| EndScanner::Lazy(facts.lazy_dfa()), EndScanner::Ofa);
    let is_filtered = facts.anchor == Anchor::Neither && prefilter(facts).is_some();
    let prefilter = is_filtered.then(|| facts.ends_prefilter()).flatten();
    let bulk = bulk(facts);
    // Hashing each position takes longer than scanning it in bulk.
    let pays = |it: &Part<Prefilter>| {
        bulk.is_none() || it.first.finder.cost() < Cost::CURSOR_BYTE.in_bytes()
    };
    Ends::new(prefilter.filter(pays), scanner, bulk)
}

/// A prefilter takes the end of its input for the end of what it may skip, which rules it out where
/// the last bytes are only there for look-aheads.
fn stream(facts: &Facts<'_>, context: Context) -> Streaming {
    let ends = if context == Context::NONE {
        ends(facts)
    } else {
        Ends::new(None, EndScanner::Lazy(facts.lazy_dfa()), None)
    };
    Streaming { unit: ends.unit(facts.symbol_unit()), ends, context }
}

fn bulk(facts: &Facts<'_>) -> Option<Bulk> {
    facts.bits().map(Bulk::Bits).or_else(|| facts.cursors_ofa().map(Bulk::Cursors))
}
