//! Splits a set's members among a few joint machines, and the NFA for those that fit none.

use rustc_hash::FxHashSet;

use super::workshop::{self, Workshop};
use super::{Anchor, Form, Scanner};
use crate::alphabet::{Alphabet, Obstacle};
use crate::dfa::Dfa;
use crate::filter::{self, Filter, Gate};
use crate::ids::{Id, Member};
use crate::nfa::{Direction, Nfa};
use crate::syntax::{self, Expr, Sets};
use crate::trie::Timing;
use crate::{Error, Haystack, Options, limits};

#[derive(Debug)]
pub struct SetPlan {
    pub patterns: Vec<String>,
    pub haystack: Haystack,
    pub sets: Sets,
    pub alphabet: Result<Alphabet, Obstacle>,
    pub shares: Vec<Share>,
    pub gate: Option<Gate>,
}

/// Members that share one scan.
#[derive(Debug)]
pub struct Share {
    pub members: Vec<Member>,
    pub engine: Engine,
    pub filter: Option<Filter>,
}

#[derive(Debug)]
pub enum Engine {
    Machine(Box<Scanner>),
    Nfa(Nfa),
}

impl SetPlan {
    pub fn new(patterns: &[&str], haystack: Haystack, options: &Options) -> Result<Self, Error> {
        let mut sets = Sets::default();
        let mut exprs = Vec::new();
        let mut size = 0;
        for (index, pattern) in patterns.iter().enumerate() {
            let expr =
                syntax::parse(pattern, haystack, &mut sets).map_err(|e| e.in_member(index))?.expr;
            size += expr.size();
            if size > limits::NFA_STATES {
                return Err(syntax::too_large().in_member(index));
            }
            exprs.push(expr);
        }

        let mut shop = Workshop::new(&exprs, &mut sets, haystack, options);

        let members = (0..exprs.len()).map(Member::new);
        let (anchored, floating): (Vec<_>, Vec<_>) =
            members.partition(|member| Anchor::of(&exprs[member.index()]) == Anchor::Start);
        let mut built = join(&mut shop, &anchored, Anchor::Start);
        built.extend(join(&mut shop, &floating, Anchor::Neither));
        if built.len() > limits::SET_MACHINES {
            built.sort_by_key(|joint| std::cmp::Reverse(joint.members.len()));
            built.truncate(limits::SET_MACHINES);
        }
        let placed: FxHashSet<Member> =
            built.iter().flat_map(|joint| joint.members.clone()).collect();
        let rest: Vec<_> =
            (0..exprs.len()).map(Member::new).filter(|member| !placed.contains(member)).collect();

        let gate = options.simd.then(|| Gate::new(&exprs, &sets)).flatten();

        // A stream merges the shares' ends in order, so all must report equally late.
        let is_prompt = |joint: &Joint| workshop::timing(&joint.dfa) == Timing::Prompt;
        let all_prompt = rest.is_empty() && built.iter().all(is_prompt);
        let timing = if all_prompt { Timing::Prompt } else { Timing::Delayed };
        let filter = |members: &[Member]| {
            let exprs: Vec<&Expr> = members.iter().map(|member| &exprs[member.index()]).collect();
            let floats = exprs.iter().any(|expr| Anchor::of(expr) != Anchor::Start);
            (options.simd && floats).then(|| filter::choose(&exprs, &sets)).flatten()
        };
        // A joint machine is seldom idle, so as a `match` it would mispredict at most bytes.
        let form = if options.simd { Form::SpareTable } else { Form::Match };
        let mut shares = Vec::new();
        for Joint { members, dfa } in built {
            let scanner = shop.scanner(dfa, &members, timing, form);
            let engine = Engine::Machine(Box::new(scanner.expect("a DFA has an alphabet")));
            shares.push(Share { filter: filter(&members), members, engine });
        }
        if !rest.is_empty() {
            let exprs: Vec<_> =
                rest.iter().map(|&member| (member, &exprs[member.index()])).collect();
            let engine = Engine::Nfa(Nfa::new(&exprs, Direction::Forward));
            shares.push(Share { filter: filter(&rest), members: rest, engine });
        }
        let patterns = patterns.iter().map(|&pattern| pattern.to_owned()).collect();
        Ok(Self { patterns, haystack, sets, alphabet: shop.into_alphabet(), shares, gate })
    }
}

struct Joint {
    members: Vec<Member>,
    dfa: Dfa,
}

/// As few machines for these members as the budget allows. Joining halves keeps the work near
/// that of the last join. A member that has no DFA of its own is left out.
fn join(shop: &mut Workshop, members: &[Member], anchor: Anchor) -> Vec<Joint> {
    if members.len() <= 1 {
        let dfa = members.first().and_then(|&member| shop.ends_dfa(member, anchor).ok());
        return Vec::from_iter(dfa.map(|dfa| Joint { members: members.to_vec(), dfa }));
    }
    let (first, second) = members.split_at(members.len() / 2);
    let mut joints = join(shop, first, anchor);
    for joint in join(shop, second, anchor) {
        if let Some(smallest) = joints.iter_mut().min_by_key(|joint| joint.dfa.rows())
            && let members = [&smallest.members[..], &joint.members].concat()
            && let Some(dfa) = shop.join(&smallest.dfa, &joint.dfa, &members)
        {
            *smallest = Joint { members, dfa };
        } else {
            joints.push(joint);
        }
    }
    joints
}
