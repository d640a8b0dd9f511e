//! The epsilon closure of a DFA state: follows its threads through all that consumes no input, in priority
//! order.
//!
//! A thread that has passed an undecided look-ahead carries a condition, as [`super::conditions`] explains. A
//! plain visit to an NFA state makes all later visits redundant. A visit under a condition only does so for
//! visits that ask at least as much, since the condition may yet fail.

use std::ops::Range;

use super::automaton::{Accept, Semantics, Source};
use super::conditions::{Conditions, MET, Place, Reading};
use super::tags::Tracked;
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{ConditionId, Id, NfaId, Register, SetId, Tag};
use crate::base::sort::Sort;
use crate::nfa::{Nfa, State};
use crate::syntax::View;

/// A thread that is about to consume a symbol.
pub struct Step {
    /// The set that it consumes. `None` stands for a match that waits for its look-aheads, and takes any
    /// symbol.
    pub set: Option<SetId>,
    /// Where it then stands, packed with its condition.
    pub next: NfaId,
    /// The value of each tag that is tracked at `next`.
    pub values: Vec<Source>,
}

/// The threads of a state that are about to consume a symbol, and the matches that end before that symbol.
#[derive(Default)]
pub struct Closure {
    pub steps: Vec<Step>,
    pub accept: Accept,
    /// How many NFA states and tags were looked at.
    pub work: usize,
    /// Whether a look-ahead has read the symbol, so that this closure holds for no other symbol.
    pub has_peeked: bool,
}

/// A thread of a DFA state, with a register for each tag that is tracked where it stands.
#[derive(Clone, Copy)]
pub struct Thread<'a> {
    pub state: NfaId,
    pub registers: &'a [u32],
}

/// The work of a visit under a condition, beside its search of the earlier visits.
const CONDITIONAL_VISIT_WORK: usize = 4;

/// Computes closures, and keeps its scratch space from one to the next. Each closure is one *round*.
pub struct ClosureFinder<'a> {
    nfa: &'a Nfa,
    tracked: Option<&'a Tracked>,
    semantics: Semantics,
    conditions: Conditions<'a>,
    /// The round in which each NFA state was last visited.
    visited: Vec<usize>,
    round: usize,
    /// The visits of this round that were under a condition.
    conditional_visits: Vec<Place>,
    /// States to visit, each with how much of `path` leads to it.
    stack: Vec<(NfaId, ConditionId, usize)>,
    /// The tags passed since the thread's own state.
    path: Vec<Tag>,
    /// In a lexer, the matches of this round that end the later threads of their member if they come true.
    /// Each is paired with the range of that member's states.
    outranking: Vec<(Range<usize>, Place)>,
}

impl<'a> ClosureFinder<'a> {
    pub fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        tracked: Option<&'a Tracked>,
        semantics: Semantics,
    ) -> Self {
        Self {
            nfa,
            tracked,
            semantics,
            conditions: Conditions::new(nfa, alphabet),
            visited: vec![0; nfa.states.len()],
            round: 0,
            conditional_visits: Vec::new(),
            stack: Vec::new(),
            path: Vec::new(),
            outranking: Vec::new(),
        }
    }

    /// The tags that a thread carries in a state, which may be packed with a condition.
    pub fn tags_at(&self, state: NfaId) -> &'a [Tag] {
        match self.tracked {
            Some(tracked) => tracked.at(self.conditions.unpack(state).0),
            None => &[],
        }
    }

    /// The closure of `threads` at a position between `before` and `after`. `symbol` is one of the symbols
    /// that can be read next. It only matters to look-aheads.
    pub fn follow(
        &mut self,
        threads: &[Thread<'_>],
        before: View,
        after: View,
        symbol: Symbol,
    ) -> Closure {
        let mut closure = Closure::default();
        let reading = Reading { before, symbol };
        self.round += 1;
        self.conditional_visits.clear();
        self.outranking.clear();
        'threads: for thread in threads {
            // A number past the NFA's states is a state that is packed with a condition.
            if thread.state.index() < self.visited.len() {
                self.stack.push((thread.state, MET, 0));
            } else {
                let (state, condition) = self.conditions.unpack(thread.state);
                let left = self.conditions.advance(condition, reading);
                self.stack.extend(left.map(|left| (state, left, 0)));
                closure.has_peeked = true;
            }
            while let Some((id, condition, depth)) = self.stack.pop() {
                closure.work += 1;
                if self.visited[id.index()] == self.round {
                    continue;
                }
                if condition.0 == MET.0 {
                    self.visited[id.index()] = self.round;
                } else if !self.visit_conditionally((id, condition), &mut closure.work) {
                    continue;
                }
                self.path.truncate(depth);
                match self.nfa.states[id.index()] {
                    State::Step(set, next) => {
                        let Some(condition) = self.unless_outranked(id, condition) else {
                            continue;
                        };
                        let values = self.values(thread, next);
                        closure.work += values.len() * (1 + depth);
                        closure.steps.push(Step {
                            set: Some(set),
                            next: self.conditions.pack((next, condition)),
                            values,
                        });
                    }
                    State::Look(look, next) if look.holds(before, after) => {
                        self.stack.push((next, condition, depth));
                    }
                    State::Look(..) => {}
                    State::Around(around, next) => {
                        let condition = self.conditions.enter(condition, around, reading);
                        self.stack.extend(condition.map(|condition| (next, condition, depth)));
                        closure.has_peeked = true;
                    }
                    State::Tag(tag, next) => {
                        self.path.push(tag);
                        self.stack.push((next, condition, self.tracked.map_or(0, |_| depth + 1)));
                    }
                    State::Split(first, second) => {
                        self.stack.push((second, condition, depth));
                        self.stack.push((first, condition, depth));
                    }
                    State::Match(_) if self.is_beaten((id, condition), &closure) => {}
                    State::Match(_) if condition.0 != MET.0 => {
                        let values = self.values(thread, id);
                        closure.steps.push(Step {
                            set: None,
                            next: self.conditions.pack((id, condition)),
                            values,
                        });
                    }
                    State::Match(member) => {
                        let tags = self.tags_at(id).iter().copied().zip(self.values(thread, id));
                        closure.accept.tags = tags.filter(|tag| tag.1 != Source::Unset).collect();
                        closure.accept.members.push(member);
                        closure.work += self.tags_at(id).len();
                        if self.semantics == Semantics::LeftmostFirst {
                            self.stack.clear();
                            break 'threads;
                        }
                    }
                }
            }
        }
        if self.semantics == Semantics::Longest {
            let (reading, waiting): (Vec<_>, _) =
                closure.steps.into_iter().partition(|step| step.set.is_some());
            closure.steps = reading;
            closure.steps.extend(waiting);
        }
        closure.accept.members.order();
        closure.work += std::mem::take(&mut self.conditions.work);
        closure
    }

    /// Records a match of a lexer, and says whether a better one is certain. The threads that read come
    /// first, by member, and then the matches that wait, from the longest on. So the first match that is
    /// certain is the best.
    fn is_beaten(&mut self, place: Place, closure: &Closure) -> bool {
        self.outranking.extend(self.nfa.outranked(place.0).map(|states| (states, place)));
        self.semantics == Semantics::Longest && !closure.accept.members.is_empty()
    }

    /// Adds to a thread's condition that no match which outranks it comes true. Returns `None` if such a
    /// match is certain.
    fn unless_outranked(
        &mut self,
        state: NfaId,
        mut condition: ConditionId,
    ) -> Option<ConditionId> {
        for (states, place) in &self.outranking {
            if states.contains(&state.index()) {
                if place.1 == MET {
                    return None;
                }
                condition = self.conditions.unless(condition, *place);
            }
        }
        Some(condition)
    }

    /// Records a visit under a condition, and says whether it is needed. It is not if an earlier visit to the
    /// state has a condition that holds whenever this one does.
    fn visit_conditionally(&mut self, place: Place, work: &mut usize) -> bool {
        let (state, condition) = place;
        *work += CONDITIONAL_VISIT_WORK + self.conditional_visits.len() / 4;
        let outlives = |earlier: &Place| {
            earlier.0.0 == state.0 && self.conditions.implies(condition, earlier.1)
        };
        let is_new = !self.conditional_visits.iter().any(outlives);
        if is_new {
            self.conditional_visits.push(place);
        }
        is_new
    }

    /// The value of each tag that is tracked at `target`, for a thread that has come there along `path`.
    fn values(&self, thread: &Thread<'_>, target: NfaId) -> Vec<Source> {
        let held = self.tags_at(thread.state);
        let mut values = Vec::new();
        for tag in self.tags_at(target) {
            values.push(if self.path.contains(tag) {
                Source::Here
            } else if let Ok(index) = held.binary_search(tag) {
                Source::Register(Register(thread.registers[index]))
            } else {
                Source::Unset
            });
        }
        values
    }
}
