//! One step of an NFA: each thread, in the order of preference, follows its epsilon transitions until they
//! come to a state that takes the next symbol or accepts.
//!
//! The epsilon closure comes before the symbol and not after it, so assertions can see both sides of the
//! position. No state is visited twice in a step, so a step costs at most the NFA's size. To tell, each
//! step has a *stamp*, a number of its own that it writes to the states that it visits. So no set has to be
//! cleared.

use core::ops::ControlFlow;

use ofa_common::nfa::{CLASS_WORDS, Neighbour, Origin, StateKind, Toward, Wanted};
use ofa_common::text::Truth;

use super::session::{Continuation, Memory, Session};
use super::tables::{Nfa, NfaState};
use super::transition::Answer;
use crate::base::packed::Packed;
use crate::base::{look, utf8, work};

/// Stamps begin again after this one, well before a `usize` of 32 bits runs out. For the tests that is early.
const LAST_STAMP: usize = if cfg!(feature = "__count") { 1 << 10 } else { 1 << 24 };

/// The symbol for the edge of the input, without an alphabet.
const EDGE: usize = 256;

/// Where a thread has got to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reached {
    /// This state has taken the symbol, and is a thread of the next position.
    Thread(usize),
    /// A match of this member ends here.
    Accept(usize),
}

/// Is shown what a step reaches, the preferred first. It gets the index of the thread that has led there, what
/// that has reached, and the places of the lists of tags on its path. It breaks to end the step, and so all
/// threads of lower priority.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(usize, Reached, &[usize]) -> ControlFlow<()>;

/// The symbol on one side of a position.
#[derive(Clone, Copy)]
pub(super) struct Next {
    /// Without an alphabet, a symbol is a byte or [`EDGE`].
    pub symbol: usize,
    /// The position beyond the symbol. At the edge of the input, the position does not move.
    pub beyond: usize,
}

/// What a step has done beside visiting.
#[derive(Clone, Copy)]
pub(super) struct Stepped {
    /// How many answers of look-arounds the step has written.
    pub asked: usize,
    /// How often the step has come to a state.
    pub states: usize,
}

/// Whether the class at this place of a table has a symbol.
fn class_has(table: Packed, place: usize, symbol: usize) -> bool {
    table.get(place + symbol / 32) >> (symbol % 32) & 1 != 0
}

impl Session<'_> {
    /// The symbol that starts at `at`, or that ends there.
    #[inline]
    pub(super) fn next(&self, at: usize, toward: Toward) -> Next {
        let (symbol, beyond) = match (self.engine.alphabet, toward) {
            (Some(alphabet), Toward::Ahead) => alphabet.step(self.bytes, at),
            (Some(alphabet), Toward::Behind) => alphabet.step_back(self.bytes, at),
            (None, _) => {
                let beyond = if toward == Toward::Ahead { at + 1 } else { at.wrapping_sub(1) };
                let byte = self.bytes.get(if toward == Toward::Ahead { at } else { beyond });
                byte.map_or((EDGE, at), |&byte| (byte.into(), beyond))
            }
        };
        Next { symbol, beyond }
    }

    /// The character that starts at `at`, or that ends there.
    #[inline]
    pub(super) fn next_char(&self, at: usize, toward: Toward) -> Option<u32> {
        match toward {
            Toward::Ahead => utf8::decode(self.bytes, at).map(|(code, _)| code),
            Toward::Behind => utf8::locate(self.bytes, at.checked_sub(1)?)
                .filter(|it| it.end == at)
                .map(|it| it.code),
        }
    }

    /// Takes `threads` from `at` past the next symbol. The answers of look-arounds go to `answers`.
    pub(super) fn step(
        &mut self,
        nfa: &Nfa,
        threads: &mut dyn Iterator<Item = usize>,
        at: usize,
        mut memory: Memory<'_>,
        answers: &mut [usize],
        visit: Visitor<'_>,
    ) -> Stepped {
        work::touch(1);
        self.take_stamp(memory.stamps);
        self.steps += 1;
        let stamps = memory.stamps.split_off_mut(..nfa.summary.stamps(nfa.arounds.len()));
        let mut step = Step {
            nfa,
            at,
            next: self.next(at, nfa.toward),
            stamp: self.stamp,
            stamps: stamps.expect("a step has memory"),
            stack: memory.take(2 * nfa.summary.depth),
            tags: memory.take(nfa.summary.depth),
            memory,
            answers,
            done: Stepped { asked: 0, states: 0 },
        };
        let is_inside_char = self.engine.alphabet.is_none() && utf8::is_inside_char(self.bytes, at);
        let cannot_start = is_inside_char && self.engine.origin == Origin::Chars;
        for (index, thread) in threads.enumerate() {
            let NfaState { kind, epsilons, .. } = nfa.state(thread);
            let flow = match kind {
                // A thread that has taken a character waits for its end.
                StateKind::Char if is_inside_char => visit(index, Reached::Thread(thread), &[]),
                _ if cannot_start && thread == nfa.start() => continue,
                _ => step.follow(self, epsilons, &mut |reached, tags| visit(index, reached, tags)),
            };
            if flow.is_break() {
                break;
            }
        }
        work::visit(step.done.states);
        step.done
    }

    /// Whether a test of what follows the input passes. In a stream, it notes that only more input can tell.
    fn passes_unknown(&mut self) -> bool {
        self.needs_more_input |= self.has_open_end();
        self.continuation == Continuation::PassesAll
    }

    /// Moves `stamp` on to one that no state has.
    fn take_stamp(&mut self, stamps: &mut [usize]) {
        // Only a step that is inside no other has all the stamps, and can clear them.
        if self.stamp > LAST_STAMP && stamps.len() == self.engine.room.stamps {
            stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp = self.stamp.wrapping_add(2);
    }
}

/// A step that is under epsilon.
struct Step<'a> {
    nfa: &'a Nfa,
    at: usize,
    next: Next,
    stamp: usize,
    /// For each state, the stamp of the last step that visited it. Then for each look-around, the stamp of the
    /// last step that asked it, plus 1 if it held.
    stamps: &'a mut [usize],
    /// The epsilon transitions to go back to. Each is two words: its place, and how many lists of `tags`
    /// lead to it.
    stack: &'a mut [usize],
    /// The places of the lists of tags on the current path.
    tags: &'a mut [usize],
    /// The scratch memory that is left for look-arounds.
    memory: Memory<'a>,
    answers: &'a mut [usize],
    done: Stepped,
}

impl Step<'_> {
    /// Follows the list of epsilon transitions at `place`, depth first.
    #[inline]
    fn follow(
        &mut self,
        session: &mut Session<'_>,
        mut place: usize,
        visit: &mut impl FnMut(Reached, &[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let nfa = self.nfa;
        let mut stack_len = 0;
        // How many lists of `tags` lead to `place`.
        let mut passed = 0;
        loop {
            let epsilon = nfa.epsilon(place);
            let (state, list) = epsilon.split(nfa.layout);
            self.done.states += 1;
            if core::mem::replace(&mut self.stamps[state], self.stamp) != self.stamp {
                let NfaState { kind, epsilons, argument } = nfa.state(state);
                let list = if kind == StateKind::Tag { argument } else { list };
                // Place 0 stands for no tags. It is written all the same, but not counted.
                self.tags[passed] = list;
                let tags = passed + usize::from(list != 0);
                match kind {
                    StateKind::Accept => visit(Reached::Accept(argument), &self.tags[..tags])?,
                    StateKind::Take | StateKind::Char => {
                        if let Some(reached) = self.take(session, kind, argument, state) {
                            visit(reached, &self.tags[..tags])?;
                        }
                    }
                    _ if self.passes(session, kind, argument) => {
                        if !epsilon.is_last() {
                            self.stack[stack_len..stack_len + 2]
                                .copy_from_slice(&[place + 1, passed]);
                            stack_len += 2;
                        }
                        place = epsilons;
                        passed = tags;
                        continue;
                    }
                    _ => {}
                }
            }
            if !epsilon.is_last() {
                place += 1;
            } else if stack_len > 0 {
                stack_len -= 2;
                place = self.stack[stack_len];
                passed = self.stack[stack_len + 1];
            } else {
                return ControlFlow::Continue(());
            }
        }
    }

    /// What a state that reads makes of the next symbol. An unknown text that passes every test completes
    /// the match.
    ///
    /// This stands apart from `follow`, whose frame is on the stack once for each level of look-around.
    fn take(
        &self,
        session: &mut Session<'_>,
        kind: StateKind,
        class: usize,
        state: usize,
    ) -> Option<Reached> {
        if !self.is_next_unknown(session) {
            return self.takes(session, kind, class).then_some(Reached::Thread(state));
        }
        session.passes_unknown().then_some(Reached::Accept(0))
    }

    /// Whether an unknown text comes next.
    fn is_next_unknown(&self, session: &Session<'_>) -> bool {
        cfg!(any(feature = "derive", feature = "alloc"))
            && session.continuation != Continuation::None
            && self.at == session.bytes.len()
            && self.nfa.toward == Toward::Ahead
    }

    /// Whether a state's class has the next symbol.
    fn takes(&self, session: &Session<'_>, kind: StateKind, class: usize) -> bool {
        let data = self.nfa.data;
        let Next { symbol, beyond } = self.next;
        beyond != self.at
            && (class_has(data, class, symbol)
                || (kind == StateKind::Char && self.takes_char(session, class)))
    }

    /// Whether the ranges of code points that follow a class's bits have the next character.
    #[inline(never)]
    fn takes_char(&self, session: &Session<'_>, class: usize) -> bool {
        let data = self.nfa.data;
        let code = session.next_char(self.at, self.nfa.toward);
        let bounds = data.slice(class + CLASS_WORDS + 1, data.get(class + CLASS_WORDS));
        // The bounds start and stop the class in turn, so an odd rank lies inside it.
        code.is_some_and(|code| bounds.rank(code) % 2 == 1)
    }

    /// Whether a state that reads nothing lets a thread go on.
    #[inline]
    fn passes(&mut self, session: &mut Session<'_>, kind: StateKind, argument: usize) -> bool {
        let data = self.nfa.data;
        match kind {
            StateKind::Split | StateKind::Tag => true,
            _ if session.continuation != Continuation::None && self.at == session.bytes.len() => {
                session.passes_unknown()
            }
            StateKind::Look => {
                let half = |index: usize| (data.get(argument + index) as u64) << (32 * index);
                look::holds(Truth(half(0) | half(1)), session.engine.common, session.bytes, self.at)
            }
            StateKind::Neighbour => {
                let Neighbour { class, toward, wanted } = Neighbour::decode(argument);
                class_has(data, class, session.next(self.at, toward).symbol)
                    == (wanted == Wanted::Match)
            }
            _ => self.around_holds(session, argument),
        }
    }

    /// Whether a look-around holds here. It is decided once in a step, and its answer is then written. One that
    /// its guard rules out has no answer, since the symbol or the state's context already tells.
    #[inline(never)]
    fn around_holds(&mut self, session: &mut Session<'_>, index: usize) -> bool {
        let around = self.nfa.arounds[index];
        let beside = session.next(self.at, around.outward.toward).symbol;
        if around.guard.is_some_and(|guard| !class_has(guard, 0, beside)) {
            return around.wanted == Wanted::NoMatch;
        }
        let stamp = &mut self.stamps[self.nfa.summary.states + index];
        if *stamp & !1 != self.stamp {
            let holds = session.holds(around, self.at, self.memory.lend());
            let holds = holds.expect("a look-around that has memory is decided");
            *stamp = self.stamp + usize::from(holds);
            self.answers[self.done.asked] = Answer::new(index, holds).0;
            self.done.asked += 1;
        }
        *stamp & 1 != 0
    }
}
