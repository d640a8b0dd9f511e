//! One step of an NFA: each thread, in the order of preference, follows its ways until they take the
//! next symbol or accept. No state is visited twice in a step, so a step costs at most the NFA's size.

use core::ops::ControlFlow;

use ofa_common::nfa::{CLASS_WORDS, Neighbour, Origin, StateKind, Toward, Wanted};
use ofa_common::text::Truth;

use super::session::{Memory, Sequel, Session};
use super::state::Answer;
use super::tables::Nfa;
use crate::base::packed::Packed;
use crate::base::{look, utf8, work};

/// Stamps begin again after this one, well before a `usize` of 32 bits runs out. For the tests that is early.
const LAST_STAMP: usize = if cfg!(feature = "__count") { 1 << 10 } else { 1 << 24 };

/// Where a thread has got to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reached {
    /// This state has taken the symbol, and is a thread of the next position.
    Thread(usize),
    /// A match of this member ends here.
    Accept(usize),
}

/// Gets the index of a thread, where it has got to, and the lists of the tags on its way. It breaks to
/// end all threads of lower priority.
pub(super) type Visitor<'a> = &'a mut dyn FnMut(usize, Reached, &[usize]) -> ControlFlow<()>;

/// What lies on one side of a position.
#[derive(Clone, Copy)]
pub(super) struct Next {
    /// Without an alphabet it is the byte, and one past the last for the edge of the input.
    pub symbol: usize,
    /// The position beyond it. At the edge, that is the same one.
    pub beyond: usize,
}

/// What a step has done beside visiting.
#[derive(Clone, Copy)]
pub(super) struct Stepped {
    /// How many answers it has written.
    pub asked: usize,
    /// How many states it has come to.
    pub states: usize,
}

#[inline]
fn has(class: Packed, place: usize, symbol: usize) -> bool {
    class.get(place + symbol / 32) >> (symbol % 32) & 1 != 0
}

impl Session<'_> {
    #[inline]
    pub(super) fn next(&self, at: usize, toward: Toward) -> Next {
        let (symbol, beyond) = match (self.engine.alphabet, toward) {
            (Some(alphabet), Toward::Ahead) => alphabet.step(self.bytes, at),
            (Some(alphabet), Toward::Behind) => alphabet.step_back(self.bytes, at),
            (None, _) => {
                let beyond = if toward == Toward::Ahead { at + 1 } else { at.wrapping_sub(1) };
                let byte = self.bytes.get(if toward == Toward::Ahead { at } else { beyond });
                byte.map_or((256, at), |&byte| (byte.into(), beyond))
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
        (threads, at): (&mut dyn Iterator<Item = usize>, usize),
        (mut memory, answers): (Memory<'_>, &mut [usize]),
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
        let is_barred = is_inside_char && self.engine.origin == Origin::Chars;
        for (index, thread) in threads.enumerate() {
            let (kind, ways, _) = nfa.state(thread);
            let flow = match kind {
                StateKind::Char if is_inside_char => visit(index, Reached::Thread(thread), &[]),
                _ if is_barred && thread == nfa.start() => continue,
                _ => step.follow(self, ways, &mut |reached, tags| visit(index, reached, tags)),
            };
            if flow.is_break() {
                break;
            }
        }
        work::visit(step.done.states);
        step.done
    }

    /// Whether a test of what follows the input passes.
    #[inline]
    fn passes_unknown(&mut self) -> bool {
        self.is_in_doubt |= self.has_open_end();
        self.sequel == Sequel::Suits
    }

    #[inline]
    fn take_stamp(&mut self, stamps: &mut [usize]) {
        // Only a step that is inside no other has all the stamps, and can clear them.
        if self.stamp > LAST_STAMP && stamps.len() == self.engine.room.stamps {
            stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp = self.stamp.wrapping_add(2);
    }
}

struct Step<'a> {
    nfa: &'a Nfa,
    at: usize,
    next: Next,
    stamp: usize,
    stamps: &'a mut [usize],
    /// The ways to go back to, each with how many lists of `tags` lead to it.
    stack: &'a mut [usize],
    tags: &'a mut [usize],
    memory: Memory<'a>,
    answers: &'a mut [usize],
    done: Stepped,
}

impl Step<'_> {
    /// Follows the list of ways at `place`, depth first.
    #[inline]
    fn follow(
        &mut self,
        session: &mut Session<'_>,
        mut place: usize,
        visit: &mut impl FnMut(Reached, &[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (nfa, mut open, mut passed) = (self.nfa, 0, 0);
        loop {
            let way = nfa.way(place);
            let (state, list) = way.split(nfa.layout);
            self.done.states += 1;
            if core::mem::replace(&mut self.stamps[state], self.stamp) != self.stamp {
                let (kind, ways, argument) = nfa.state(state);
                let list = if kind == StateKind::Tag { argument } else { list };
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
                        if !way.is_last() {
                            self.stack[open..open + 2].copy_from_slice(&[place + 1, passed]);
                            open += 2;
                        }
                        (place, passed) = (ways, tags);
                        continue;
                    }
                    _ => {}
                }
            }
            if !way.is_last() {
                place += 1;
            } else if open > 0 {
                open -= 2;
                (place, passed) = (self.stack[open], self.stack[open + 1]);
            } else {
                return ControlFlow::Continue(());
            }
        }
    }

    /// Where a state that reads gets to. It stands apart from `follow`, whose frame is on the stack once for each
    /// level of look-around.
    #[inline]
    fn take(
        &self,
        session: &mut Session<'_>,
        kind: StateKind,
        class: usize,
        state: usize,
    ) -> Option<Reached> {
        if !self.is_open(session) {
            return self.takes(session, kind, class).then_some(Reached::Thread(state));
        }
        session.passes_unknown().then_some(Reached::Accept(0))
    }

    /// Whether an unknown text comes next.
    #[inline]
    fn is_open(&self, session: &Session<'_>) -> bool {
        cfg!(any(feature = "derive", feature = "alloc"))
            && session.sequel != Sequel::Nothing
            && (self.at, self.nfa.toward) == (session.bytes.len(), Toward::Ahead)
    }

    #[inline]
    fn takes(&self, session: &Session<'_>, kind: StateKind, class: usize) -> bool {
        let (data, Next { symbol, beyond }) = (self.nfa.data, self.next);
        beyond != self.at
            && (has(data, class, symbol)
                || (kind == StateKind::Char && self.takes_char(session, class)))
    }

    #[inline(never)]
    fn takes_char(&self, session: &Session<'_>, class: usize) -> bool {
        let (data, code) = (self.nfa.data, session.next_char(self.at, self.nfa.toward));
        let bounds = data.slice(class + CLASS_WORDS + 1, data.get(class + CLASS_WORDS));
        code.is_some_and(|code| bounds.rank(code) % 2 == 1)
    }

    /// Whether a state that reads nothing lets a thread go on.
    #[inline]
    fn passes(&mut self, session: &mut Session<'_>, kind: StateKind, argument: usize) -> bool {
        let data = self.nfa.data;
        match kind {
            StateKind::Split | StateKind::Tag => true,
            _ if session.sequel != Sequel::Nothing && self.at == session.bytes.len() => {
                session.passes_unknown()
            }
            StateKind::Look => {
                let half = |index: usize| (data.get(argument + index) as u64) << (32 * index);
                look::holds(Truth(half(0) | half(1)), session.engine.common, session.bytes, self.at)
            }
            StateKind::Neighbour => {
                let Neighbour { class, toward, wanted } = Neighbour::decode(argument);
                has(data, class, session.next(self.at, toward).symbol) == (wanted == Wanted::Match)
            }
            _ => self.ask(session, argument),
        }
    }

    #[inline(never)]
    fn ask(&mut self, session: &mut Session<'_>, index: usize) -> bool {
        let around = self.nfa.arounds[index];
        let beside = session.next(self.at, around.outward.toward).symbol;
        if around.guard.is_some_and(|guard| !has(guard, 0, beside)) {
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
