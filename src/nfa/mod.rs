//! Runs an NFA from static tables, for searches whose DFA is over budget.
//!
//! All threads advance together, one byte at a time and in priority order, and no state is
//! visited twice at a position. So a search takes time linear in the input.

mod backtrack;
mod position;
mod threads;

use core::ops::ControlFlow;

use self::threads::Threads;
use crate::buffer::{BitSet, Scratch};
use crate::engine::find::Outcome;
use crate::engine::machine::Stop;
use crate::engine::walker::{GAVE_UP, UNSET};
use crate::engine::{Hit, Input, PATIENCE};
use crate::words::Words;

/// The kinds of state, as the compiler numbers them.
mod kind {
    pub const SHIFT: usize = 29;
    pub const BYTE: usize = 0;
    pub const CHAR: usize = 1;
    /// Waits for the end of the character that a `CHAR` took.
    pub const REST: usize = 2;
    pub const LOOK: usize = 3;
    pub const TAG: usize = 4;
    pub const SPLIT: usize = 5;
}

#[derive(Debug)]
pub struct Nfa {
    /// Two words for each state: `kind << 29 | next`, and an argument.
    pub states: Words,
    /// What arguments point to. A class is 256 bits for single bytes, a count, and that many code
    /// points at which it starts and stops in turn. An assertion is a truth table of 64 bits.
    pub data: Words,
    pub start: usize,
    /// The class of Unicode word characters, if an assertion needs it.
    pub word_class: Option<usize>,
    /// Whether matches keep to character boundaries.
    pub is_text: bool,
    /// One more than the highest index of a pattern.
    pub members: usize,
    /// Most threads, most words on the stack, and most slots in a thread.
    pub threads: usize,
    pub depth: usize,
    pub slots: usize,
    pub scratch: Scratch,
}

/// The threads of a search for ends between two calls, and then the members of its last hit.
#[derive(Clone, Debug)]
pub(crate) struct Live(BitSet<64>);

impl Live {
    pub const fn can_hold(nfa: &Nfa) -> bool {
        BitSet::<64>::can_hold(nfa.len() + nfa.members)
    }

    pub fn new(nfa: &Nfa) -> Self {
        Self(BitSet::new(nfa.len() + nfa.members))
    }

    pub fn next_member(&self, nfa: &Nfa, from: usize) -> Option<usize> {
        self.0.next(nfa.len() + from).map(|index| index - nfa.len())
    }
}

impl Nfa {
    pub(crate) const fn len(&self) -> usize {
        self.states.len() / 2
    }

    /// A state's kind, next state and argument.
    #[inline]
    fn state(&self, state: usize) -> (usize, usize, usize) {
        let head = self.states.get(2 * state);
        (head >> kind::SHIFT, head & ((1 << kind::SHIFT) - 1), self.states.get(2 * state + 1))
    }

    /// Finds ends from `*at` on, and gives their number. It may stop when idle at or after `rest`.
    pub(crate) fn scan(
        &self,
        input: Input<'_>,
        at: &mut usize,
        live: &mut Live,
        rest: usize,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        Threads::with(self, 0..0, |mut threads| {
            let mut from = 0;
            while let Some(state) = live.0.next(from).filter(|&state| state < self.len()) {
                threads.add(state);
                from = state + 1;
            }
            live.0.clear();

            let (mut count, mut stop) = (0, input.limit + usize::from(input.is_last));
            while *at < stop && count < hits.len() {
                if *at >= rest && threads.is_empty() {
                    return (count, Stop::Idle(*at));
                }
                let mut matched = false;
                threads.start(input.bytes, *at);
                threads.step(input.bytes, *at, |member, _| {
                    live.0.insert(self.len() + member);
                    matched = true;
                    ControlFlow::Continue(())
                });
                if matched {
                    hits[count] = Hit { at: *at, bits: 1 };
                    count += 1;
                    stop = stop.min(*at + PATIENCE);
                }
                *at += 1;
            }
            threads.states().for_each(|state| live.0.insert(state));
            (count, if *at > input.bytes.len() { Stop::Dead } else { Stop::Paused })
        })
    }

    /// The leftmost-first match from `from` on. It may stop when idle at or after `rest`.
    pub(crate) fn find(&self, bytes: &[u8], from: usize, rest: usize) -> Outcome {
        Threads::with(self, 0..1, |mut threads| {
            let mut found = None;
            for at in from..=bytes.len() {
                match (&found, threads.is_empty()) {
                    (Some(_), true) => break,
                    (Some(_), false) => {}
                    (None, true) if at >= rest => return Outcome::NotBefore(at),
                    (None, _) => threads.start(bytes, at),
                }
                threads.step(bytes, at, |_, slots| {
                    found = Some(slots[0]..at);
                    ControlFlow::Break(())
                });
            }
            found.map_or(Outcome::Nothing, Outcome::Found)
        })
    }

    /// The end of the leftmost-first match at `start`, with its groups if `tags` is not empty.
    ///
    /// The winning thread does not depend on which tags are kept, so a few are found in each
    /// pass, in less memory than all would take.
    #[cold]
    pub(crate) fn match_at(&self, bytes: &[u8], start: usize, tags: &mut [usize]) -> Option<usize> {
        match backtrack::match_at(self, bytes, start, tags) {
            GAVE_UP => {}
            end => return (end != UNSET).then_some(end),
        }
        let mut first = 0;
        loop {
            let last = tags.len().min(first + self.slots);
            let kept = &mut tags[first..last];
            let mut end = UNSET;
            self.walk(bytes, start, 1 + first..1 + last, |at, slots| {
                kept.copy_from_slice(slots);
                end = at;
                ControlFlow::Break(())
            });
            if end == UNSET || last == tags.len() {
                return (end != UNSET).then_some(end);
            }
            first = last;
        }
    }

    pub(crate) fn is_full_match(&self, bytes: &[u8]) -> bool {
        let mut last_end = UNSET;
        self.walk(bytes, 0, 0..0, |at, _| {
            last_end = at;
            ControlFlow::Continue(())
        });
        last_end == bytes.len()
    }

    /// Follows the threads of one start until none is left.
    fn walk(
        &self,
        bytes: &[u8],
        start: usize,
        slots: core::ops::Range<usize>,
        mut on_match: impl FnMut(usize, &[usize]) -> ControlFlow<()>,
    ) {
        Threads::with(self, slots, |mut threads| {
            threads.start(bytes, start);
            let mut at = start;
            while !threads.is_empty() {
                threads.step(bytes, at, |_, slots| on_match(at, slots));
                at += 1;
            }
        });
    }
}
