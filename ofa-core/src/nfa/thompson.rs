//! Thompson's construction, with the regex crate's priorities.
//!
//! Each part is built after what follows it, so a state's successor is known when it is made, and only the
//! split of an unbounded repeat has to be patched.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::base::ids::{Id, Member, NfaId, SetId, Tag};
use crate::syntax::{Around, Expr, Greed, Look, Repeat};

/// A state of the NFA, with its successors.
#[derive(Clone, Copy, Debug)]
pub enum State {
    /// Reads one member of the set.
    Step(SetId, NfaId),
    /// Tests an assertion.
    Look(Look, NfaId),
    /// Tests the look-around with this index in [`Nfa::arounds`].
    Around(usize, NfaId),
    /// Sets the tag to the position.
    Tag(Tag, NfaId),
    /// Two epsilon transitions, of which the first is preferred.
    Split(NfaId, NfaId),
    Match(Member),
}

impl State {
    pub fn successors(self) -> [Option<NfaId>; 2] {
        match self {
            Self::Step(_, next)
            | Self::Look(_, next)
            | Self::Around(_, next)
            | Self::Tag(_, next) => [Some(next), None],
            Self::Split(first, second) => [Some(first), Some(second)],
            Self::Match(_) => [None, None],
        }
    }
}

/// The direction in which an NFA reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Forward,
    /// Forward, and each [`Expr::Name`] accepts, so that a match says which member of a set it belongs to.
    Naming,
    Backward,
}

#[derive(Debug)]
pub struct Nfa {
    pub states: Vec<State>,
    pub start: NfaId,
    pub direction: Direction,
    pub arounds: Vec<Body>,
    members: Vec<MemberStates>,
    /// The one state that accepts for each [`Expr::Name`].
    named: FxHashMap<Member, NfaId>,
    /// In a lexer, the indices of the members whose own match is the preferred one and not the longest.
    pub preferring: Vec<usize>,
}

/// The states that were built for one pattern.
#[derive(Debug)]
struct MemberStates {
    all: Range<usize>,
    accept: NfaId,
}

/// The body of a look-around. Its states are among those of the NFA, but no transition leads to them.
#[derive(Debug)]
pub struct Body {
    pub around: Around,
    pub start: NfaId,
    /// The address of the look-around's expression, so that the copies of a repeat share one body.
    pub origin: usize,
}

impl Nfa {
    /// The automaton for one or more patterns.
    pub fn new(members: &[(Member, &Expr)], direction: Direction) -> Self {
        let mut nfa = Self {
            states: Vec::new(),
            start: NfaId(0),
            direction,
            arounds: Vec::new(),
            members: Vec::new(),
            named: FxHashMap::default(),
            preferring: Vec::new(),
        };
        let starts = members.iter().map(|&(member, expr)| {
            let end = nfa.push(State::Match(member));
            let start = nfa.build(expr, end);
            nfa.members.push(MemberStates { all: end.index()..nfa.states.len(), accept: end });
            start
        });
        let starts = starts.collect();
        nfa.start = nfa.union(starts);
        nfa
    }

    /// Makes each member set [`Tag::END`] before it matches.
    pub fn tag_end(&mut self) {
        for index in 0..self.members.len() {
            let old = self.members[index].accept.index();
            let accept = self.push(self.states[old]);
            self.states[old] = State::Tag(Tag::END, accept);
            self.members[index].accept = accept;
        }
    }

    /// If `accept` is the accepting state of a member in `preferring`, the states of that member. Its match
    /// ends the threads of lower priority in those states.
    pub fn outranked(&self, accept: NfaId) -> Option<Range<usize>> {
        let mut preferring = self.preferring.iter().map(|&index| &self.members[index]);
        preferring.find(|member| member.accept == accept).map(|member| member.all.clone())
    }

    fn push(&mut self, state: State) -> NfaId {
        self.states.push(state);
        NfaId::new(self.states.len() - 1)
    }

    /// Adds states that match `expr` and go on to `next`, and gives the first of them.
    fn build(&mut self, expr: &Expr, next: NfaId) -> NfaId {
        match expr {
            Expr::Set(set) => self.push(State::Step(*set, next)),
            Expr::Look(look) => self.push(State::Look(*look, next)),
            Expr::Name(member) if self.direction == Direction::Naming => {
                let next_id = NfaId::new(self.states.len());
                let state = *self.named.entry(*member).or_insert(next_id);
                if state == next_id { self.push(State::Match(*member)) } else { state }
            }
            Expr::Name(_) => next,
            Expr::Around(around, body) => {
                let index = self.body_index(expr.address(), *around, body);
                let test = self.push(State::Around(index, next));
                // The first tag of the groups in a look-around records where it was passed. The groups are
                // found from there after the match.
                body.tags()
                    .next()
                    .map_or(test, |first| self.push(State::Tag(Tag::new(first), test)))
            }
            Expr::Group(group, body) => {
                let close = self.push(State::Tag(Tag::new(2 * group - 1), next));
                let body = self.build(body, close);
                self.push(State::Tag(Tag::new(2 * group - 2), body))
            }
            Expr::Atomic(..) => unreachable!("atomic groups have become look-ahead"),
            Expr::Concat(items) => {
                let direction = self.direction;
                let prepend = |next, item| self.build(item, next);
                match direction {
                    Direction::Forward | Direction::Naming => {
                        items.iter().rev().fold(next, prepend)
                    }
                    Direction::Backward => items.iter().fold(next, prepend),
                }
            }
            Expr::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.build(branch, next)).collect();
                self.union(starts)
            }
            Expr::Repeat(repeat, body) => self.repeat(repeat, body, next),
        }
    }

    /// The index in `arounds` of the look-around at the address `origin`. Builds its body if that is new.
    fn body_index(&mut self, origin: usize, around: Around, body: &Expr) -> usize {
        if let Some(index) = self.arounds.iter().position(|known| known.origin == origin) {
            return index;
        }
        let end = self.push(State::Match(Member(0)));
        let start = self.build(body, end);
        self.arounds.push(Body { around, start, origin });
        self.arounds.len() - 1
    }

    /// A chain of splits that leads to each of these states, in their order of preference.
    fn union(&mut self, starts: Vec<NfaId>) -> NfaId {
        let union =
            starts.into_iter().rev().reduce(|rest, start| self.push(State::Split(start, rest)));
        union.expect("an alternation has a branch")
    }

    fn repeat(&mut self, repeat: &Repeat, body: &Expr, exit: NfaId) -> NfaId {
        let choice = |again| match repeat.greed {
            Greed::Greedy => State::Split(again, exit),
            Greed::Lazy => State::Split(exit, again),
        };
        let mut start = exit;
        let mut copies = repeat.min;
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let again = self.build(body, start);
                start = self.push(choice(again));
            }
        } else {
            let turn = self.push(choice(exit));
            start = self.build(body, turn);
            self.states[turn.index()] = choice(start);
            match repeat.min {
                0 if repeat.always_advances => start = turn,
                // As `(?:e+)?`. With a single split, an empty pass through the body would find
                // that split visited, and the exit would lose its priority.
                0 => start = self.push(choice(start)),
                _ => copies -= 1,
            }
        }
        (0..copies).fold(start, |next, _| self.build(body, next))
    }
}
