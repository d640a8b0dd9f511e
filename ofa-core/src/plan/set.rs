//! Splits a set's members among a few joint machines, and NFAs for those that fit none.

use ofa_format::plan::{Ends, Reader, SET_NFAS, SET_SHARES};
use ofa_format::table::Timing;

use super::parts::{Built, Form, Part, Role, Stock};
use super::workshop::{self, Allowance, Anchor, Kind, Workshop};
use crate::dfa::{self, Dfa};
use crate::error::Error;
use crate::filter::{Gate, Sieve};
use crate::ids::{Id, Member, PartId};
use crate::limits;
use crate::options::{Haystack, Options};
use crate::syntax::{self, Expr, Sets};

pub struct SetPlan {
    pub patterns: Vec<String>,
    pub shares: Vec<Share>,
    pub gate: Option<Gate>,
    pub stock: Stock,
}

/// Members that share one scan.
pub struct Share {
    pub members: Vec<Member>,
    pub every: Reporter,
    /// It may let a member go once that has matched.
    pub first: Reporter,
}

pub type Reporter = Ends<Built>;

impl SetPlan {
    pub fn new(patterns: &[&str], haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let exprs = parse(patterns, haystack, &mut sets)?;
        let gate = options.simd.then(|| Gate::new(&exprs, &sets)).flatten();
        let mut shop = Workshop::new(&exprs, sets, haystack, options, Allowance::Generous);

        let members = (0..exprs.len()).map(Member::new);
        let (anchored, floating): (Vec<_>, Vec<_>) =
            members.partition(|member| Anchor::of(&exprs[member.index()]) == Anchor::Start);
        let mut kinds: [_; SET_NFAS] = [(anchored, Anchor::Start), (floating, Anchor::Neither)];
        let mut joints: Vec<_> =
            kinds.iter().flat_map(|(members, anchor)| join(&mut shop, members, *anchor)).collect();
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
        let is_prompt = |joint: &Joint| workshop::timing(&joint.every) == Timing::Prompt;
        let all_prompt = !is_placed.contains(&false) && joints.iter().all(is_prompt);
        let timing = if all_prompt { Timing::Prompt } else { Timing::Delayed };
        let mut shares: Vec<_> =
            joints.into_iter().map(|joint| joint.into_share(&mut shop, timing)).collect();
        for (members, anchor) in kinds.into_iter().filter(|(members, _)| !members.is_empty()) {
            let ends = Ends {
                sieve: sieve(&mut shop, &members, anchor),
                bits: None,
                reader: Reader::Nfa(shop.nfa(&members, anchor)),
            };
            shares.push(Share { members, every: ends, first: ends });
        }
        let patterns = patterns.iter().map(|&pattern| pattern.to_owned()).collect();
        Ok(Self { patterns, shares, gate, stock: shop.stock })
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

fn sieve(shop: &mut Workshop<'_>, members: &[Member], anchor: Anchor) -> Option<PartId> {
    let exprs: Vec<&Expr> = members.iter().map(|member| &shop.exprs[member.index()]).collect();
    let is_wanted = shop.stock.options.simd && anchor != Anchor::Start;
    let sieve = is_wanted.then(|| Sieve::new(&exprs, &shop.stock.sets)).flatten()?;
    Some(shop.stock.add(Part::Sieve(Box::new(sieve))))
}

struct Joint {
    members: Vec<Member>,
    anchor: Anchor,
    every: Dfa,
    /// For anchored members, the DFA that dies once each has matched or failed.
    first: Option<Dfa>,
}

impl Joint {
    fn into_share(self, shop: &mut Workshop<'_>, timing: Timing) -> Share {
        let Self { members, anchor, every, first } = self;
        // A joint machine is seldom idle, so as a `match` it would mispredict at most bytes.
        let form = if shop.stock.options.simd { Form::SpareTable } else { Form::Match };
        let sieve = sieve(shop, &members, anchor);
        let first = first.filter(|first| first.edges != every.edges);
        let mut reporter = |role, dfa| Ends {
            sieve,
            bits: None,
            reader: Reader::Machine(shop.machine(role, dfa, &members, timing, form)),
        };
        let every = reporter(Role::Ends, every);
        let first = first.map_or(every, |dfa| reporter(Role::Tester, dfa));
        Share { members, every, first }
    }
}

/// As few machines for these members as the budget allows. Joining halves keeps the work near
/// that of the last join. A member that has no DFA of its own is left out.
fn join(shop: &mut Workshop<'_>, members: &[Member], anchor: Anchor) -> Vec<Joint> {
    if members.len() <= 1 {
        let every = members.first().and_then(|&member| shop.dfa(member, Kind::ends(anchor)));
        let first = every.as_ref().filter(|_| anchor == Anchor::Start).map(dfa::earliest);
        return Vec::from_iter(every.map(|every| Joint {
            members: members.to_vec(),
            anchor,
            every,
            first,
        }));
    }
    let (first, second) = members.split_at(members.len() / 2);
    let mut joints = join(shop, first, anchor);
    for joint in join(shop, second, anchor) {
        if let Some(smallest) = joints.iter_mut().min_by_key(|joint| joint.every.rows())
            && let members = [&smallest.members[..], &joint.members].concat()
            && let Some(every) = shop.join(&smallest.every, &joint.every, &members)
        {
            let first = smallest
                .first
                .as_ref()
                .zip(joint.first.as_ref())
                .and_then(|(a, b)| shop.join(a, b, &members));
            *smallest = Joint { members, anchor, every, first };
        } else {
            joints.push(joint);
        }
    }
    joints
}
