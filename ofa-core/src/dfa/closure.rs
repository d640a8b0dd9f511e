//! Follows a DFA state's threads through everything that consumes no input, in priority order.

use std::ops::Range;

use super::automaton::{Accept, Semantics, Source};
use super::pending::{Conditions, MET, Place, Reading};
use super::tags::Tracked;
use crate::alphabet::{Alphabet, Symbol};
use crate::base::ids::{ConditionId, Id, NfaId, Register, SetId, Tag};
use crate::base::sort::Sort;
use crate::nfa::{Nfa, State};
use crate::syntax::View;

/// A thread that is about to consume a symbol.
pub struct Step {
    /// None for a match that waits for its look-aheads, whatever the symbol is.
    pub set: Option<SetId>,
    pub next: NfaId,
    /// The value of each tag that is tracked at `next`.
    pub values: Vec<Source>,
}

#[derive(Default)]
pub struct Closure {
    pub steps: Vec<Step>,
    pub accept: Accept,
    /// NFA states and tags looked at.
    pub work: usize,
    /// Whether a look-ahead has read the symbol, so that this holds for no other.
    pub has_peeked: bool,
}

/// A thread of a DFA state, with a register for each tag that is tracked where it stands.
#[derive(Clone, Copy)]
pub struct Thread<'a> {
    pub state: NfaId,
    pub registers: &'a [u32],
}

pub struct Follower<'a> {
    nfa: &'a Nfa,
    tracked: Option<&'a Tracked>,
    semantics: Semantics,
    conditions: Conditions<'a>,
    /// The round in which each NFA state was last visited.
    visited: Vec<usize>,
    round: usize,
    /// The visits of this round that were under a condition.
    hedged: Vec<Place>,
    /// States to visit, each with how much of `path` leads to it.
    stack: Vec<(NfaId, ConditionId, usize)>,
    /// The tags passed since the thread's own state.
    path: Vec<Tag>,
    /// In a lexer, the matches of this round that outrank some states' later threads if they come true.
    vetoes: Vec<(Range<usize>, Place)>,
}

impl<'a> Follower<'a> {
    pub fn new(
        nfa: &'a Nfa,
        alphabet: &'a Alphabet,
        tracked: Option<&'a Tracked>,
        semantics: Semantics,
    ) -> Self {
        let (visited, conditions) = (vec![0; nfa.states.len()], Conditions::new(nfa, alphabet));
        let (hedged, stack, path) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            nfa,
            tracked,
            semantics,
            conditions,
            visited,
            round: 0,
            hedged,
            stack,
            path,
            vetoes: Vec::new(),
        }
    }

    pub fn tags_at(&self, state: NfaId) -> &'a [Tag] {
        match self.tracked {
            Some(tracked) => tracked.at(self.conditions.unpack(state).0),
            None => &[],
        }
    }

    /// `symbol` is one of those that look like `after`.
    pub fn follow(
        &mut self,
        threads: &[Thread<'_>],
        before: View,
        after: View,
        symbol: Symbol,
    ) -> Closure {
        let (mut closure, reading) = (Closure::default(), Reading { before, symbol });
        self.round += 1;
        self.hedged.clear();
        self.vetoes.clear();
        'threads: for thread in threads {
            if thread.state.index() < self.visited.len() {
                self.stack.push((thread.state, MET, 0));
            } else {
                let (state, owed) = self.conditions.unpack(thread.state);
                self.stack
                    .extend(self.conditions.advance(owed, reading).map(|owed| (state, owed, 0)));
                closure.has_peeked = true;
            }
            while let Some((id, owed, depth)) = self.stack.pop() {
                closure.work += 1;
                if self.visited[id.index()] == self.round {
                    continue;
                }
                if owed.0 == MET.0 {
                    self.visited[id.index()] = self.round;
                } else if !self.hedge((id, owed), &mut closure.work) {
                    continue;
                }
                self.path.truncate(depth);
                match self.nfa.states[id.index()] {
                    State::Step(set, next) => {
                        let Some(owed) = self.unless_outranked(id, owed) else { continue };
                        let values = self.values(thread, next);
                        closure.work += values.len() * (1 + depth);
                        closure.steps.push(Step {
                            set: Some(set),
                            next: self.conditions.pack((next, owed)),
                            values,
                        });
                    }
                    State::Look(look, next) if look.holds(before, after) => {
                        self.stack.push((next, owed, depth));
                    }
                    State::Look(..) => {}
                    State::Around(around, next) => {
                        let owed = self.conditions.enter(owed, around, reading);
                        self.stack.extend(owed.map(|owed| (next, owed, depth)));
                        closure.has_peeked = true;
                    }
                    State::Tag(tag, next) => {
                        self.path.push(tag);
                        self.stack.push((next, owed, self.tracked.map_or(0, |_| depth + 1)));
                    }
                    State::Split(first, second) => {
                        self.stack.push((second, owed, depth));
                        self.stack.push((first, owed, depth));
                    }
                    State::Match(_) if self.is_beaten((id, owed), &closure) => {}
                    State::Match(_) if owed.0 != MET.0 => {
                        let values = self.values(thread, id);
                        closure.steps.push(Step {
                            set: None,
                            next: self.conditions.pack((id, owed)),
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

    /// Notes a match of a lexer, and says whether a better one is certain. The threads that read come first,
    /// by member, and then the matches that wait, from the longest on. So the first that is certain is the best.
    fn is_beaten(&mut self, place: Place, closure: &Closure) -> bool {
        self.vetoes.extend(self.nfa.outranked(place.0).map(|states| (states, place)));
        self.semantics == Semantics::Longest && !closure.accept.members.is_empty()
    }

    /// The condition under which a thread goes on, if any.
    fn unless_outranked(&mut self, state: NfaId, mut owed: ConditionId) -> Option<ConditionId> {
        for (states, place) in &self.vetoes {
            if states.contains(&state.index()) {
                owed = self.conditions.unless(owed, Some(*place).filter(|it| it.1 != MET)?);
            }
        }
        Some(owed)
    }

    /// Notes a visit under a condition, unless an earlier one is sure to outlive it.
    fn hedge(&mut self, (state, owed): Place, work: &mut usize) -> bool {
        *work += 4 + self.hedged.len() / 4;
        let outlives =
            |earlier: &Place| earlier.0.0 == state.0 && self.conditions.implies(owed, earlier.1);
        let is_new = !self.hedged.iter().any(outlives);
        if is_new {
            self.hedged.push((state, owed));
        }
        is_new
    }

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
