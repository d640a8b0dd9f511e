//! Look-aheads that a thread has passed, and that the input has not decided yet.
//!
//! A thread goes on as if they held, and takes them along as its *condition*. Each symbol moves the
//! threads of their bodies on, until a body has matched or has no thread left. Bodies have finitely
//! many sets of threads, so there are finitely many conditions, and a DFA can keep them in its state.

use ofa_common::nfa::Wanted;
use rustc_hash::FxHashMap;

use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{ConditionId, Id, Interner, NfaId};
use crate::base::sort::Sort;
use crate::nfa::{Nfa, State};
use crate::syntax::View;

/// The condition of a thread that owes nothing.
pub const MET: ConditionId = ConditionId(0);

/// A state of the NFA, under a condition.
pub type Place = (NfaId, ConditionId);

/// One look-ahead: whether its body has to match, and where that body's threads stand.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Peek(bool, Vec<Place>);

/// The symbol that is being read, and what lies behind it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Reading {
    pub before: View,
    pub symbol: Symbol,
}

pub struct Conditions<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    peeks: Interner<usize, Peek>,
    /// Each is an ascending list of peeks, all of which have to come true.
    all: Interner<ConditionId, Vec<usize>>,
    known: FxHashMap<(ConditionId, Reading), Option<ConditionId>>,
    /// The places that are no plain states. They are numbered after those.
    places: Interner<usize, Place>,
    pub work: usize,
}

impl<'a> Conditions<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        let mut all = Interner::default();
        all.intern(&Vec::new());
        let (peeks, known, places) =
            (Interner::default(), FxHashMap::default(), Interner::default());
        Self { nfa, alphabet, peeks, all, known, places, work: 0 }
    }

    /// One number for a place.
    pub fn pack(&mut self, place: Place) -> NfaId {
        if place.1.0 == MET.0 {
            return place.0;
        }
        NfaId::new(self.nfa.states.len() + self.places.intern(&place))
    }

    pub fn unpack(&self, id: NfaId) -> Place {
        match id.index().checked_sub(self.nfa.states.len()) {
            Some(index) => self.places[index],
            None => (id, MET),
        }
    }

    /// Whether `strong` asks for all that `weak` does.
    pub fn implies(&self, strong: ConditionId, weak: ConditionId) -> bool {
        self.all[weak].iter().all(|peek| self.all[strong].contains(peek))
    }

    /// What is left of a condition after a symbol, unless that breaks it.
    pub fn advance(&mut self, condition: ConditionId, reading: Reading) -> Option<ConditionId> {
        if condition == MET {
            return Some(MET);
        } else if let Some(&known) = self.known.get(&(condition, reading)) {
            return known;
        }
        let mut peeks = self.all[condition].clone().into_iter();
        let left =
            peeks.try_fold(MET, |left, peek| self.and(left, &self.peeks[peek].clone(), reading));
        self.known.insert((condition, reading), left);
        left
    }

    /// Adds a look-ahead that begins with this symbol, to a condition that has read it.
    pub fn enter(
        &mut self,
        condition: ConditionId,
        around: usize,
        reading: Reading,
    ) -> Option<ConditionId> {
        let body = &self.nfa.arounds[around];
        let peek =
            self.peeks.intern(&Peek(body.around.wanted == Wanted::Match, vec![(body.start, MET)]));
        let alone = self.all.intern(&vec![peek]);
        let added = self.advance(alone, reading)?;
        Some(self.with(condition, self.all[added].clone()))
    }

    /// Adds that a match which waits at `place` does not come true. Both have read the same symbols.
    pub fn unless(&mut self, condition: ConditionId, place: Place) -> ConditionId {
        let peek = self.peeks.intern(&Peek(false, vec![place]));
        self.with(condition, vec![peek])
    }

    /// Takes a peek past the symbol, and adds what is left of it.
    fn and(
        &mut self,
        condition: ConditionId,
        Peek(is_wanted, threads): &Peek,
        reading: Reading,
    ) -> Option<ConditionId> {
        match self.step(threads, reading) {
            None => is_wanted.then_some(condition),
            Some(threads) if threads.is_empty() => (!is_wanted).then_some(condition),
            Some(threads) => {
                let peek = self.peeks.intern(&Peek(*is_wanted, threads));
                Some(self.with(condition, vec![peek]))
            }
        }
    }

    fn with(&mut self, condition: ConditionId, mut peeks: Vec<usize>) -> ConditionId {
        peeks.extend(&self.all[condition]);
        peeks.order();
        peeks.dedup();
        self.work += 20 + 4 * peeks.len();
        self.all.intern(&peeks)
    }

    /// A body's threads after the symbol, or `None` if it has matched.
    fn step(&mut self, threads: &[Place], reading: Reading) -> Option<Vec<Place>> {
        let advanced =
            |&(state, condition): &Place| Some((state, self.advance(condition, reading)?));
        let mut stack: Vec<_> = threads.iter().filter_map(advanced).collect();
        let (mut seen, mut after) = (rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(place @ (state, condition)) = stack.pop() {
            self.work += 8;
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
