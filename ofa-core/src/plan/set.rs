//! Splits a set's members among a few joint OFAs, and lazy DFAs for those that fit none.

use ofa_format::filter::Unit;
use ofa_format::plan::{SET_NFAS, SET_SHARES};
use ofa_format::table::Timing;

use super::automata::{self, Allowance, Anchor, Automata, Kind};
use super::engines::{Basis, Form, Part, Role};
use super::searches::{EndScanner, Ends};
use crate::base::error::Error;
use crate::base::ids::{Id, Member};
use crate::base::limits;
use crate::base::options::{Haystack, Settings};
use crate::dfa::{self, Dfa};
use crate::nfa::Purpose;
use crate::syntax::{self, Expr, Sets};
use crate::vector::{PairFilter, Prefilter};

pub struct SetPlan {
    pub patterns: Vec<String>,
    pub shares: Vec<Share>,
    pub pairs: Option<PairFilter>,
    /// What a stream has to hand its scanners whole.
    pub unit: Unit,
    pub basis: Basis,
}

/// Members that share one scan.
pub struct Share {
    pub members: Vec<Member>,
    pub every: Ends,
    /// It may let a member go once that has matched.
    pub first: Ends,
}

impl SetPlan {
    pub fn new(patterns: &[&str], haystack: Haystack, settings: &Settings) -> Result<Self, Error> {
        let (mut sets, options) = (Sets::default(), &settings.options);
        let exprs = parse(patterns, haystack, &mut sets)?;
        let pairs = options.simd.then(|| PairFilter::new(&exprs, &sets)).flatten();
        let automata = Automata::new(&exprs, sets, haystack, options, Allowance::Generous);

        let members = (0..exprs.len()).map(Member::new);
        let (anchored, floating): (Vec<_>, Vec<_>) =
            members.partition(|member| Anchor::of(&exprs[member.index()]) == Anchor::Start);
        let mut kinds: [_; SET_NFAS] = [(anchored, Anchor::Start), (floating, Anchor::Neither)];
        let mut joints: Vec<_> =
            kinds.iter().flat_map(|(members, anchor)| join(&automata, members, *anchor)).collect();
        if joints.len() > SET_SHARES - SET_NFAS {
            joints.sort_by_key(|joint| std::cmp::Reverse(joint.members.len()));
            joints.truncate(SET_SHARES - SET_NFAS);
        }
        let mut is_placed = vec![false; exprs.len()];
        joints
            .iter()
            .flat_map(|joint| &joint.members)
            .for_each(|member| is_placed[member.index()] = true);
        for (members, _) in &mut kinds {
            members.retain(|member| !is_placed[member.index()]);
        }

        // A stream merges the shares' ends in order, so all must report equally late.
        let is_prompt = |joint: &Joint| automata::timing(&joint.every) == Timing::Prompt;
        let all_prompt = !is_placed.contains(&false) && joints.iter().all(is_prompt);
        let timing = if all_prompt { Timing::Prompt } else { Timing::Delayed };
        let mut shares: Vec<_> =
            joints.into_iter().map(|joint| joint.into_share(&automata, timing)).collect();
        let compiled = shares.len();
        for (members, anchor) in kinds.into_iter().filter(|(members, _)| !members.is_empty()) {
            let lazy = Part::new(automata.lazy_dfa(&members, anchor, Purpose::Set));
            let ends =
                Ends::new(prefilter(&automata, &members, anchor), EndScanner::Lazy(lazy), None);
            shares.push(Share { members, every: ends.clone(), first: ends });
        }
        let mut units = shares.iter().map(|share| share.every.unit(automata.unit()));
        let unit = units.find(|&unit| unit == Unit::Char).unwrap_or(Unit::Byte);
        let patterns = patterns.iter().map(|&pattern| pattern.to_owned()).collect();
        let basis = automata.into_basis(settings, shares.len() - compiled);
        Ok(Self { patterns, shares, pairs, unit, basis })
    }
}

fn parse(patterns: &[&str], haystack: Haystack, sets: &mut Sets) -> Result<Vec<Expr>, Error> {
    let (mut size, mut shared) = (0, syntax::Shared::default());
    let mut parse = |pattern| {
        let syntax = syntax::parse_member(pattern, haystack, sets, &mut shared)?;
        if let Some(long) = syntax.arounds.iter().find(|around| around.is_long) {
            let fault = "in a set, a look-around can only test one character";
            let help = "give this pattern an `ofa!` of its own";
            return Err(Error::at(pattern, long.opener.span.clone(), fault, Some(help)));
        }
        size += syntax.expr.size();
        if size > limits::NFA_STATES { Err(syntax::too_large()) } else { Ok(syntax.expr) }
    };
    patterns
        .iter()
        .enumerate()
        .map(|(index, &pattern)| parse(pattern).map_err(|error| error.in_member(index)))
        .collect()
}

fn prefilter(
    automata: &Automata<'_>,
    members: &[Member],
    anchor: Anchor,
) -> Option<Part<Prefilter>> {
    let exprs: Vec<&Expr> = members.iter().map(|member| &automata.exprs[member.index()]).collect();
    let is_wanted = automata.options.simd && anchor != Anchor::Start;
    is_wanted.then(|| Prefilter::new(&exprs, &automata.sets)).flatten().map(Part::new)
}

struct Joint {
    members: Vec<Member>,
    anchor: Anchor,
    every: Dfa,
    /// For anchored members, the DFA that dies once each has matched or failed.
    first: Option<Dfa>,
}

impl Joint {
    fn into_share(self, automata: &Automata<'_>, timing: Timing) -> Share {
        let Self { members, anchor, every, first } = self;
        // A joint machine is seldom idle, so as a `match` it would mispredict at most bytes.
        let form = if automata.options.simd { Form::SpareTable } else { Form::Match };
        let prefilter = prefilter(automata, &members, anchor);
        let first = first.filter(|first| first.edges != every.edges);
        let ends = |dfa| {
            let ofa = automata.ofa(Role::Ends, dfa, &members, timing, form);
            Ends::new(prefilter.clone(), EndScanner::Ofa(ofa), None)
        };
        let every = ends(every);
        let first = first.map_or_else(|| every.clone(), ends);
        Share { members, every, first }
    }
}

/// As few machines for these members as the budget allows. Joining halves keeps the work near
/// that of the last join. A member that has no DFA of its own is left out.
fn join(automata: &Automata<'_>, members: &[Member], anchor: Anchor) -> Vec<Joint> {
    if members.len() <= 1 {
        let every = members.first().and_then(|&member| automata.dfa(member, Kind::ends(anchor)));
        let first = every.as_ref().filter(|_| anchor == Anchor::Start).map(dfa::earliest);
        return Vec::from_iter(every.map(|every| Joint {
            members: members.to_vec(),
            anchor,
            every,
            first,
        }));
    }
    let (first, second) = members.split_at(members.len() / 2);
    let mut joints = join(automata, first, anchor);
    for joint in join(automata, second, anchor) {
        if let Some(smallest) = joints.iter_mut().min_by_key(|joint| joint.every.rows())
            && let members = [&smallest.members[..], &joint.members].concat()
            && let Some(every) = automata.join(&smallest.every, &joint.every, &members)
        {
            let first = smallest
                .first
                .as_ref()
                .zip(joint.first.as_ref())
                .and_then(|(a, b)| automata.join(a, b, &members));
            *smallest = Joint { members, anchor, every, first };
        } else {
            joints.push(joint);
        }
    }
    joints
}
