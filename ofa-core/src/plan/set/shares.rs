//! Splits members among a few joint OFAs, and lazy DFAs for those that fit none.

use ofa_format::filter::PAIR_BITS;
use ofa_format::nfa::Origin;
use ofa_format::plan::{BATCHED_SHARES, SET_NFAS, SET_SHARES};
use ofa_format::table::{CursorCell, Timing};

use crate::base::ids::{Id, Member};
use crate::base::limits;
use crate::base::part::Part;
use crate::base::sort::Sort;
use crate::dfa::{self, Dfa};
use crate::nfa::{LazyDfa, Purpose};
use crate::plan::automata::{self, Anchor, Automata, Kind};
use crate::plan::engines::{CompiledOfa, Form, Role};
use crate::plan::searches::{EndScanner, Ends};
use crate::syntax::Expr;
use crate::vector::Prefilter;

/// More members than this, with more NFA states than that, are not joined: their tables would be
/// megabytes of every program, for searches that few call.
const MANY_MEMBERS: usize = 256;
const MANY_STATES: usize = limits::HEAPLESS_NFA_STATES;

/// Members that share one scan.
#[derive(Clone)]
pub struct Share {
    pub members: Vec<Member>,
    pub ends: Ends,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reports {
    Every,
    /// A member may be let go once it has matched.
    First,
}

pub struct Shares<'a> {
    automata: &'a Automata<'a>,
    joints: Vec<(Joint, Option<Part<Prefilter>>)>,
    lazy: Vec<Share>,
}

impl<'a> Shares<'a> {
    pub fn new(automata: &'a Automata<'a>, members: &[Member]) -> Self {
        let (anchored, floating): (Vec<_>, Vec<_>) =
            members.iter().partition(|it| Anchor::of(&automata.exprs[it.index()]) == Anchor::Start);
        let kinds: [_; SET_NFAS] = [(anchored, Anchor::Start), (floating, Anchor::Neither)];
        let states: usize = members.iter().map(|it| automata.exprs[it.index()].size()).sum();
        let is_joined = members.len() <= MANY_MEMBERS || states <= MANY_STATES;
        let mut joints: Vec<_> = kinds
            .iter()
            .filter(|_| is_joined)
            .flat_map(|(members, anchor)| join(automata, members, *anchor))
            .collect();
        if joints.len() > SET_SHARES - SET_NFAS {
            joints.order_by_key(|joint| std::cmp::Reverse(joint.members.len()));
            joints.truncate(SET_SHARES - SET_NFAS);
        }
        let mut is_placed = vec![false; automata.exprs.len()];
        joints.iter().flat_map(|joint| &joint.members).for_each(|it| is_placed[it.index()] = true);
        let lazy = kinds.into_iter().filter_map(|(mut members, anchor)| {
            members.retain(|member| !is_placed[member.index()]);
            members.first()?;
            let lazy =
                EndScanner::Lazy(Part::new(automata.lazy_dfa(&members, anchor, Purpose::Set)));
            let ends = Ends::new(prefilter(automata, &members, anchor), lazy, None);
            Some(Share { members, ends })
        });
        let filtered = |joint: Joint| {
            let prefilter = prefilter(automata, &joint.members, joint.anchor);
            (joint, prefilter)
        };
        Self { automata, lazy: lazy.collect(), joints: joints.into_iter().map(filtered).collect() }
    }

    pub fn lazy_dfas(&self) -> usize {
        self.lazy.len()
    }

    /// Whether they tell which members match sooner than an index would: few members, in two machines at most for
    /// each kind. Without vectors, any OFAs do.
    pub fn need_no_index(&self) -> bool {
        let of_kind = |anchor| self.joints.iter().filter(move |it| it.0.anchor == anchor).count();
        let members: usize = self.joints.iter().map(|it| it.0.members.len()).sum();
        let are_quick =
            members <= PAIR_BITS && of_kind(Anchor::Start).max(of_kind(Anchor::Neither)) <= 2;
        self.lazy.is_empty() && (are_quick || !self.automata.settings.simd)
    }

    /// The lazy DFA that has all the floating members, if it needs a heap.
    pub fn large_and_floating(&self) -> Option<Part<LazyDfa>> {
        let EndScanner::Lazy(lazy) = &self.lazy.last()?.ends.scanner else { return None };
        let has_all = lazy.origin != Origin::Start
            && self.joints.iter().all(|it| it.0.anchor == Anchor::Start);
        (has_all && lazy.slots > 0).then(|| lazy.clone())
    }

    /// One for all these members, which a share may have already.
    pub fn prefilter(&self, members: &[Member]) -> Option<Part<Prefilter>> {
        match self.joints.iter().find(|it| it.0.members.len() == members.len()) {
            Some((_, known)) => known.clone(),
            None => prefilter(self.automata, members, Anchor::Neither),
        }
    }

    pub fn reporting(&self, reports: Reports) -> Vec<Share> {
        let joints = self.joints.iter().map(|(joint, prefilter)| {
            let first = joint.first.as_ref().filter(|_| reports == Reports::First);
            self.share(joint, first.unwrap_or(&joint.every), prefilter.as_ref())
        });
        joints.chain(self.lazy.iter().cloned()).collect()
    }

    /// The shares for [`Reports::First`], which reuse those for every end where they are the same.
    pub fn firsts(&self, every: &[Share]) -> Vec<Share> {
        let mut shares = every.to_vec();
        for ((joint, prefilter), share) in self.joints.iter().zip(&mut shares) {
            if let Some(first) = joint.first.as_ref().filter(|it| it.edges != joint.every.edges) {
                *share = self.share(joint, first, prefilter.as_ref());
            }
        }
        shares
    }

    /// The same shares for long input, where several cursors step those that they can.
    pub fn with_cursors(&self, mut shares: Vec<Share>) -> Vec<Share> {
        let settings = self.automata.settings;
        let batched =
            if settings.simd && settings.lookahead.is_none() { BATCHED_SHARES } else { 0 };
        for Share { ends, .. } in shares.iter_mut().take(batched) {
            if let EndScanner::Ofa(table) = &mut ends.scanner
                && let CompiledOfa { role, dfa, ofa, .. } = &**table
                && ofa.nodes.len() * ofa.stride() <= CursorCell::MOST
                && ofa.reports.len() <= u8::MAX.into()
                && !dfa.can_die()
            {
                *table = Part::new(CompiledOfa {
                    role: *role,
                    dfa: dfa.clone(),
                    ofa: ofa.clone(),
                    form: Form::SetCursors,
                });
            }
        }
        shares
    }

    fn share(&self, joint: &Joint, dfa: &Dfa, prefilter: Option<&Part<Prefilter>>) -> Share {
        // A stream merges the shares' ends in order, so all must report equally late.
        let is_prompt = |joint: &Joint| automata::timing(&joint.every) == Timing::Prompt;
        let all_prompt = self.lazy.is_empty() && self.joints.iter().all(|it| is_prompt(&it.0));
        let timing = if all_prompt { Timing::Prompt } else { Timing::Delayed };
        // A joint machine is seldom idle, so as a `match` it would mispredict at most bytes.
        let form = if self.automata.settings.simd { Form::SpareTable } else { Form::Match };
        let ofa = self.automata.ofa(Role::Ends, dfa.clone(), &joint.members, timing, form);
        let ends = Ends::new(prefilter.cloned(), EndScanner::Ofa(ofa), None);
        Share { members: joint.members.clone(), ends }
    }
}

fn prefilter(
    automata: &Automata<'_>,
    members: &[Member],
    anchor: Anchor,
) -> Option<Part<Prefilter>> {
    let exprs: Vec<&Expr> = members.iter().map(|member| &automata.exprs[member.index()]).collect();
    let is_wanted = automata.settings.simd && anchor != Anchor::Start;
    is_wanted.then(|| Prefilter::new(&exprs, &automata.sets)).flatten().map(Part::new)
}

struct Joint {
    members: Vec<Member>,
    anchor: Anchor,
    every: Dfa,
    /// For anchored members, the DFA that dies once each has matched or failed.
    first: Option<Dfa>,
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
