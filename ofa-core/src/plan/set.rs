//! Splits a set's members among a few joint machines, and the NFA for those that fit none.

use super::workshop::{self, Workshop};
use super::{Anchor, Form, Scanner};
use crate::alphabet::{Alphabet, Obstacle};
use crate::dfa::Dfa;
use crate::filter::{self, Filter};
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
        let mut splitter = Splitter { shop: &mut shop, built: Vec::new(), rest: Vec::new() };
        let members = (0..exprs.len()).map(Member::new);
        let (anchored, floating): (Vec<_>, Vec<_>) =
            members.partition(|member| Anchor::of(&exprs[member.index()]) == Anchor::Start);
        splitter.split(&anchored, Anchor::Start);
        splitter.split(&floating, Anchor::Neither);
        let Splitter { built, rest, .. } = splitter;

        // A stream merges the shares' ends in order, so all must report equally late.
        let is_prompt = |joint: &Joint| workshop::timing(&joint.dfa) == Timing::Prompt;
        let all_prompt = rest.is_empty() && built.iter().all(is_prompt);
        let timing = if all_prompt { Timing::Prompt } else { Timing::Delayed };
        let filter = |members: &[Member]| {
            let exprs: Vec<&Expr> = members.iter().map(|member| &exprs[member.index()]).collect();
            let floats = exprs.iter().any(|expr| Anchor::of(expr) != Anchor::Start);
            (options.simd && floats).then(|| filter::choose(&exprs, &sets)).flatten()
        };
        let mut shares = Vec::new();
        for Joint { members, dfa, budget } in built {
            let scanner = shop.scanner(dfa, budget, timing, Form::Match);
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
        Ok(Self { patterns, haystack, sets, alphabet: shop.into_alphabet(), shares })
    }
}

struct Joint {
    members: Vec<Member>,
    dfa: Dfa,
    budget: usize,
}

struct Splitter<'a> {
    shop: &'a mut Workshop,
    built: Vec<Joint>,
    rest: Vec<Member>,
}

impl Splitter<'_> {
    fn split(&mut self, members: &[Member], anchor: Anchor) {
        if members.is_empty() || self.built.len() == limits::SET_MACHINES {
            self.rest.extend(members);
        } else if let Ok((dfa, budget)) = self.shop.ends_dfa(members, anchor) {
            self.built.push(Joint { members: members.to_vec(), dfa, budget });
        } else if members.len() == 1 {
            self.rest.extend(members);
        } else {
            let (first, second) = members.split_at(members.len() / 2);
            self.split(first, anchor);
            self.split(second, anchor);
        }
    }
}
