//! Look-aheads that a thread has passed, and that the input has not decided yet.
//!
//! A thread goes on as if they held, and takes them along as its *condition*. Each symbol moves the
//! threads of their bodies on, until a body has matched or has no thread left. Bodies have finitely
//! many sets of threads, so there are finitely many conditions, and a DFA can keep them in its state.

use ofa_common::nfa::Wanted;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{ConditionId, Id, Interner, NfaId};
use crate::base::sort::Sort;
use crate::nfa::{Nfa, State};
use crate::syntax::View;

/// The empty condition, of a thread that waits for no look-ahead.
pub const MET: ConditionId = ConditionId(0);

/// A state of the NFA, under a condition.
pub type Place = (NfaId, ConditionId);

/// The work of interning a condition, beside that of its look-aheads.
const CONDITION_WORK: usize = 20;
/// The work for each look-ahead of a condition that is interned.
const LOOKAHEAD_WORK: usize = 4;
/// The work of visiting a place in the body of a look-ahead.
const VISIT_WORK: usize = 8;

/// A look-ahead that is not decided yet.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Lookahead {
    /// Whether its body has to match, or must not.
    must_match: bool,
    /// Where the threads of its body stand.
    threads: Vec<Place>,
}

/// The symbol that is being read, and what lies behind it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    pub before: View,
    pub symbol: Symbol,
}

/// All conditions that have come up in one determinization.
pub struct Conditions<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    lookaheads: Interner<usize, Lookahead>,
    /// Each condition is an ascending list of look-aheads, all of which have to come true.
    lists: Interner<ConditionId, Vec<usize>>,
    /// The results of `advance` so far.
    advanced_by: FxHashMap<(ConditionId, Reading), Option<ConditionId>>,
    /// The places whose condition is not [`MET`]. They are numbered after the states of the NFA.
    places: Interner<usize, Place>,
    /// The work done since the caller last took it.
    pub work: usize,
}

impl<'a> Conditions<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        let mut lists = Interner::default();
        lists.intern(&Vec::new());
        Self {
            nfa,
            alphabet,
            lookaheads: Interner::default(),
            lists,
            advanced_by: FxHashMap::default(),
            places: Interner::default(),
            work: 0,
        }
    }

    /// Packs a place into one number, which is that of its state if it has no condition.
    pub fn pack(&mut self, place: Place) -> NfaId {
        if place.1.0 == MET.0 {
            return place.0;
        }
        NfaId::new(self.nfa.states.len() + self.places.intern(&place))
    }

    /// The place that `pack` gave this number.
    pub fn unpack(&self, id: NfaId) -> Place {
        match id.index().checked_sub(self.nfa.states.len()) {
            Some(index) => self.places[index],
            None => (id, MET),
        }
    }

    /// Whether `strong` asks for all that `weak` does.
    pub fn implies(&self, strong: ConditionId, weak: ConditionId) -> bool {
        self.lists[weak].iter().all(|lookahead| self.lists[strong].contains(lookahead))
    }

    /// What is left of a condition after a symbol, or `None` if the symbol breaks it.
    pub fn advance(&mut self, condition: ConditionId, reading: Reading) -> Option<ConditionId> {
        if condition == MET {
            return Some(MET);
        } else if let Some(&known) = self.advanced_by.get(&(condition, reading)) {
            return known;
        }
        let mut lookaheads = self.lists[condition].clone().into_iter();
        let left = lookaheads.try_fold(MET, |left, lookahead| {
            self.with_advanced(left, &self.lookaheads[lookahead].clone(), reading)
        });
        self.advanced_by.insert((condition, reading), left);
        left
    }

    /// Adds the look-ahead with index `around`, which begins at this symbol, to a condition that has already
    /// read the symbol. Returns `None` if the look-ahead fails at once.
    pub fn enter(
        &mut self,
        condition: ConditionId,
        around: usize,
        reading: Reading,
    ) -> Option<ConditionId> {
        let body = &self.nfa.arounds[around];
        let lookahead = self.lookaheads.intern(&Lookahead {
            must_match: body.around.wanted == Wanted::Match,
            threads: vec![(body.start, MET)],
        });
        let alone = self.lists.intern(&vec![lookahead]);
        let added = self.advance(alone, reading)?;
        Some(self.with(condition, self.lists[added].clone()))
    }

    /// Adds to a condition that the match which waits at `place` does not come true. Both have read the same
    /// symbols.
    pub fn unless(&mut self, condition: ConditionId, place: Place) -> ConditionId {
        let lookahead =
            self.lookaheads.intern(&Lookahead { must_match: false, threads: vec![place] });
        self.with(condition, vec![lookahead])
    }

    /// Moves a look-ahead past the symbol, and adds what is left of it to a condition. Returns `None` if it
    /// fails.
    fn with_advanced(
        &mut self,
        condition: ConditionId,
        lookahead: &Lookahead,
        reading: Reading,
    ) -> Option<ConditionId> {
        let must_match = lookahead.must_match;
        match self.step(&lookahead.threads, reading) {
            None => must_match.then_some(condition),
            Some(threads) if threads.is_empty() => (!must_match).then_some(condition),
            Some(threads) => {
                let left = self.lookaheads.intern(&Lookahead { must_match, threads });
                Some(self.with(condition, vec![left]))
            }
        }
    }

    /// The condition that also asks for these look-aheads.
    fn with(&mut self, condition: ConditionId, mut lookaheads: Vec<usize>) -> ConditionId {
        lookaheads.extend(&self.lists[condition]);
        lookaheads.order();
        lookaheads.dedup();
        self.work += CONDITION_WORK + LOOKAHEAD_WORK * lookaheads.len();
        self.lists.intern(&lookaheads)
    }

    /// A body's threads after the symbol, or `None` if it has matched.
    fn step(&mut self, threads: &[Place], reading: Reading) -> Option<Vec<Place>> {
        let advanced =
            |&(state, condition): &Place| Some((state, self.advance(condition, reading)?));
        let mut stack: Vec<_> = threads.iter().filter_map(advanced).collect();
        let mut seen = FxHashSet::default();
        let mut after = Vec::new();
        while let Some(place @ (state, condition)) = stack.pop() {
            self.work += VISIT_WORK;
            if !seen.insert(place) {
                continue;
            }
            match self.nfa.states[state.index()] {
                State::Match(_) if condition == MET => return None,
                State::Match(_) => after.push(place),
                State::Step(set, next) if self.alphabet.symbols(set).contains(&reading.symbol) => {
                    if condition == MET && matches!(self.nfa.states[next.index()], State::Match(_))
                    {
                        return None;
                    }
                    after.push((next, condition));
                }
                State::Look(look, next)
                    if look.holds(reading.before, self.alphabet.after[reading.symbol]) =>
                {
                    stack.push((next, condition));
                }
                State::Step(..) | State::Look(..) => {}
                State::Around(around, next) => {
                    stack.extend(self.enter(condition, around, reading).map(|both| (next, both)));
                }
                State::Tag(_, next) => stack.push((next, condition)),
                State::Split(first, second) => {
                    stack.extend([(first, condition), (second, condition)]);
                }
            }
        }
        after.order();
        after.dedup();
        Some(after)
    }
}
