//! Follows a DFA state's threads through everything that consumes no input, in priority order.

use super::automaton::{Accept, Semantics, Source};
use super::tags::Tracked;
use crate::ids::{Id, NfaId, Register, SetId, Tag};
use crate::nfa::{Nfa, State};
use crate::syntax::View;

/// A thread that is about to consume a symbol.
pub struct Step {
    pub set: SetId,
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
    /// The round in which each NFA state was last visited.
    visited: Vec<usize>,
    round: usize,
    /// States to visit, each with how much of `path` leads to it.
    stack: Vec<(NfaId, usize)>,
    /// The tags passed since the thread's own state.
    path: Vec<Tag>,
}

impl<'a> Follower<'a> {
    pub fn new(nfa: &'a Nfa, tracked: Option<&'a Tracked>, semantics: Semantics) -> Self {
        let visited = vec![0; nfa.states.len()];
        Self { nfa, tracked, semantics, visited, round: 0, stack: Vec::new(), path: Vec::new() }
    }

    pub fn tags_at(&self, state: NfaId) -> &'a [Tag] {
        match self.tracked {
            Some(tracked) => tracked.at(state),
            None => &[],
        }
    }

    pub fn follow(&mut self, threads: &[Thread<'_>], before: View, after: View) -> Closure {
        let mut closure = Closure::default();
        self.round += 1;
        for thread in threads {
            self.stack.push((thread.state, 0));
            while let Some((id, depth)) = self.stack.pop() {
                closure.work += 1;
                if std::mem::replace(&mut self.visited[id.index()], self.round) == self.round {
                    continue;
                }
                self.path.truncate(depth);
                match self.nfa.states[id.index()] {
                    State::Step(set, next) => {
                        let values = self.values(thread, next);
                        closure.work += values.len() * (1 + depth);
                        closure.steps.push(Step { set, next, values });
                    }
                    State::Look(look, next) if look.holds(before, after) => {
                        self.stack.push((next, depth));
                    }
                    State::Look(..) | State::Around(..) => {}
                    State::Tag(tag, next) => {
                        self.path.push(tag);
                        self.stack.push((next, self.tracked.map_or(0, |_| depth + 1)));
                    }
                    State::Split(first, second) => {
                        self.stack.push((second, depth));
                        self.stack.push((first, depth));
                    }
                    State::Match(member) => {
                        let tags = self.tags_at(id).iter().copied().zip(self.values(thread, id));
                        closure.accept.tags = tags.filter(|tag| tag.1 != Source::Unset).collect();
                        closure.accept.members.push(member);
                        closure.work += self.tags_at(id).len();
                        if self.semantics == Semantics::LeftmostFirst {
                            self.stack.clear();
                            return closure;
                        }
                    }
                }
            }
        }
        closure.accept.members.sort_unstable();
        closure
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
