//! The plan of a set: an engine for each member, the index that says which to run, and shares for their ends.

mod alternation;
mod member;
mod shares;

use ofa_format::filter::Unit;

pub use self::alternation::Alternation;
use self::alternation::Role;
pub use self::member::{MemberEngine, MemberPlan};
pub use self::shares::Share;
use self::shares::{Reports, Shares};
use super::automata::{Allowance, Anchor, Automata};
use super::engines::Basis;
use crate::ambiguity;
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::literals::{Index, Reach};
use crate::syntax::{self, Construct, Sets, Source, Syntax};
use crate::vector::PairFilter;

/// Bounds among the entries of the index.
type List = [u32; 2];

/// The runtime's `SetProgram`, `Index` and `Which` say what these are.
pub struct SetPlan {
    pub members: Vec<MemberPlan>,
    pub index: Index,
    pub always: List,
    pub horizon: usize,
    pub far: [List; 2],
    pub peeking: List,
    pub anchored: Option<List>,
    pub first_floating: usize,
    pub alternation: Option<Alternation>,
    pub which: Which,
    pub ends: Vec<Share>,
    pub unit: Unit,
    /// That of the shares.
    pub basis: Basis,
}

pub struct Which {
    pub shares: Vec<Share>,
    pub screen: Screen,
}

pub enum Screen {
    None,
    Pairs(PairFilter),
    Index { always: List, floating: usize },
}

impl SetPlan {
    pub fn new(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let syntaxes = parse(patterns, haystack, settings, &mut sets)?;
        let exprs: Vec<_> = syntaxes.iter().map(|syntax| syntax.expr.clone()).collect();
        let mut index = Index::new(&Vec::from_iter(&exprs), &sets);
        let members: Vec<_> = (patterns.iter().zip(syntaxes))
            .map(|(pattern, syntax)| MemberPlan::new(pattern, syntax, &sets, haystack, settings))
            .collect();

        let plan = |member: Member| &members[member.index()];
        let near = index.reaches.iter().flatten().filter(|reach| !reach.is_far());
        let horizon = near.filter_map(|reach| reach.width.max).max().unwrap_or(0);
        let always = index.list(|_, reach| reach.is_none());
        let far = [false, true].map(|is_anchored| {
            index.list(|member, reach| {
                reach.is_some_and(|it| it.is_far())
                    && (plan(member).anchor == Anchor::Start) == is_anchored
            })
        });
        let peeking = index.list(|member, _| plan(member).peeks_far());
        let is_anchored = |member: &MemberPlan| member.anchor == Anchor::Start;
        let can_be_probed = !members.iter().any(|member| is_anchored(member) && member.looks_far());
        let anchored = can_be_probed.then(|| index.list(|member, _| is_anchored(plan(member))));
        let first_floating = members.iter().take_while(|member| is_anchored(member)).count();

        let automata = Automata::new(&exprs, sets, haystack, settings, Allowance::Generous);
        let all: Vec<_> = (0..members.len()).map(Member::new).collect();
        let shares = Shares::new(&automata, &all);
        let (ends, mut lazy_dfas) = (shares.reporting(Reports::Every), shares.lazy_dfas());
        // Shares take turns on growing input, in which a long look-around cannot be decided.
        let is_shared =
            |member: Member, reach: Option<Reach>| reach.is_none() && !plan(member).looks_far();
        let mut keyless = all.clone();
        keyless.retain(|&member| is_shared(member, index.reaches[member.index()]));
        let needs_no_index = shares.need_no_index() || keyless == all;
        let alternation = (first_floating < members.len()).then(|| {
            if let Some(lazy) = shares.large_and_floating() {
                return Alternation::of_share(lazy);
            }
            let prefilter = needs_no_index.then(|| shares.prefilter(&all)).flatten();
            let role =
                if prefilter.is_some() || keyless == all { Role::First } else { Role::Second };
            Alternation::new(&automata, settings, role, prefilter)
        });
        let which = if needs_no_index {
            let is_filtered = settings.simd && lazy_dfas == 0 && !all.is_empty();
            let pairs = is_filtered.then(|| PairFilter::new(&exprs, &automata.sets)).flatten();
            Which {
                shares: shares.firsts(&ends),
                screen: pairs.map_or(Screen::None, Screen::Pairs),
            }
        } else {
            let always = index.list(|member, reach| reach.is_none() && !is_shared(member, reach));
            let floating =
                |members: &[Member]| members.iter().filter(|&&it| !is_anchored(plan(it))).count();
            let floating = floating(&all) - floating(&keyless);
            automata.renew_work();
            let shares = Shares::new(&automata, &keyless);
            lazy_dfas += shares.lazy_dfas();
            Which {
                shares: shares.reporting(Reports::First),
                screen: Screen::Index { always, floating },
            }
        };
        let mut units = ends.iter().map(|share| share.ends.unit(automata.unit()));
        let unit = units.find(|&unit| unit == Unit::Char).unwrap_or(Unit::Byte);
        lazy_dfas += usize::from(
            alternation.is_some() || members.iter().any(|member| member.lazy_dfa().is_some()),
        );
        let ends = shares.with_cursors(ends);
        drop(shares);
        let basis = automata.into_basis(lazy_dfas);
        Ok(Self {
            members,
            index,
            always,
            horizon,
            far,
            peeking,
            anchored,
            first_floating,
            alternation,
            which,
            ends,
            unit,
            basis,
        })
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
        if let Some(long) =
            syntax.arounds.iter().find(|it| it.is_long && haystack == Haystack::Bytes)
        {
            let fault = match long.opener.construct {
                Construct::Around(..) => {
                    "in a set for bytes, a look-around can only test one character"
                }
                Construct::Atomic | Construct::EmptyLoop => {
                    "in a set for bytes, the next character has to decide where an atomic group ends"
                }
            };
            let help =
                "its stream could not decide this one: give the pattern an `ofa!` of its own";
            return Err(Error::at(pattern, long.opener.in_pattern.clone(), fault, Some(help)));
        }
        size += syntax.expr.size();
        if size > limits::NFA_STATES { Err(syntax::too_large()) } else { Ok(syntax) }
    };
    patterns
        .iter()
        .enumerate()
        .map(|(index, &pattern)| parse(pattern).map_err(|error| error.in_member(index)))
        .collect()
}
