//! The NFA's threads, and one step of them all.

use core::ops::{ControlFlow, Range};

use super::position::Position;
use super::{Nfa, kind};
use crate::engine::walker::UNSET;
use crate::utf8;

/// Threads in priority order, each a state and then its slots.
struct List<'a> {
    words: &'a mut [usize],
    len: usize,
}

impl List<'_> {
    #[inline]
    fn push(&mut self, state: usize, slots: &[usize]) {
        self.words[self.len] = state;
        // There is mostly one slot or none, for which a call to `memcpy` is slow.
        match slots {
            [] => {}
            [slot] => self.words[self.len + 1] = *slot,
            _ => self.words[self.len + 1..][..slots.len()].copy_from_slice(slots),
        }
        self.len += 1 + slots.len();
    }
}

/// Slot 0 is the start of the match, and slot `1 + t` is tag `t`. A thread keeps some range of them.
pub(super) struct Threads<'a> {
    nfa: &'a Nfa,
    kept: Range<usize>,
    current: List<'a>,
    next: List<'a>,
    /// For each state, one more than the last position at which it was visited.
    visited: &'a mut [usize],
    /// States to visit. Past the last state, a number stands for a slot to restore, whose old
    /// value lies below it.
    stack: &'a mut [usize],
    /// The slots of the thread that is being followed.
    slots: &'a mut [usize],
}

impl<'a> Threads<'a> {
    /// Runs a task with no threads yet, in no more memory than the kept slots take.
    pub fn with<R>(nfa: &Nfa, kept: Range<usize>, task: impl FnOnce(Threads<'_>) -> R) -> R {
        let words = nfa.len() + nfa.depth + kept.len() + 2 * nfa.threads * (1 + kept.len());
        nfa.scratch.with(words, |scratch| task(Threads::new(nfa, scratch, kept)))
    }

    fn new(nfa: &'a Nfa, scratch: &'a mut [usize], kept: Range<usize>) -> Self {
        let (visited, scratch) = scratch.split_at_mut(nfa.len());
        let (stack, scratch) = scratch.split_at_mut(nfa.depth);
        let (slots, scratch) = scratch.split_at_mut(kept.len());
        let (current, next) = scratch.split_at_mut(nfa.threads * (1 + kept.len()));
        let (current, next) = (List { words: current, len: 0 }, List { words: next, len: 0 });
        Self { nfa, kept, current, next, visited, stack, slots }
    }

    pub fn is_empty(&self) -> bool {
        self.current.len == 0
    }

    pub fn states(&self) -> impl Iterator<Item = usize> {
        self.current.words[..self.current.len].iter().step_by(1 + self.kept.len()).copied()
    }

    /// Adds a thread that keeps no slots.
    pub fn add(&mut self, state: usize) {
        self.current.push(state, &[]);
    }

    /// Adds a thread for a match that starts at `at`, with the lowest priority.
    #[inline]
    pub fn start(&mut self, bytes: &[u8], at: usize) {
        if self.nfa.is_text && bytes.get(at).is_some_and(|&byte| utf8::is_continuation(byte)) {
            return;
        }
        for (slot, value) in self.kept.clone().zip(&mut *self.slots) {
            *value = if slot == 0 { at } else { UNSET };
        }
        self.current.push(self.nfa.start, self.slots);
    }

    /// Takes all threads past the byte at `at`. `on_match` gets the member and the slots of each
    /// that matches before it, and may end the threads of lower priority.
    #[inline]
    pub fn step(
        &mut self,
        bytes: &[u8],
        at: usize,
        mut on_match: impl FnMut(usize, &[usize]) -> ControlFlow<()>,
    ) {
        let mut position = Position::new(bytes, at);
        let width = self.kept.len();
        let mut index = 0;
        while index < self.current.len {
            match self.slots {
                [] => {}
                [slot] => *slot = self.current.words[index + 1],
                _ => self.slots.copy_from_slice(&self.current.words[index + 1..][..width]),
            }
            if self.follow(self.current.words[index], &mut position, &mut on_match).is_break() {
                break;
            }
            index += 1 + width;
        }
        core::mem::swap(&mut self.current, &mut self.next);
        self.next.len = 0;
    }

    #[inline]
    fn follow(
        &mut self,
        mut state: usize,
        position: &mut Position<'_>,
        on_match: &mut impl FnMut(usize, &[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (nfa, mark) = (self.nfa, position.at + 1);
        let mut depth = 0;
        loop {
            while core::mem::replace(&mut self.visited[state], mark) != mark {
                let (kind, next, argument) = nfa.state(state);
                match kind {
                    kind::BYTE | kind::CHAR => {
                        if position.is_in(nfa, argument) {
                            self.next.push(next, self.slots);
                        }
                        break;
                    }
                    kind::REST if position.is_inside_char => {
                        self.next.push(state, self.slots);
                        break;
                    }
                    kind::LOOK if !position.satisfies(nfa, argument) => break,
                    kind::TAG if self.kept.contains(&(1 + argument)) => {
                        let slot = 1 + argument - self.kept.start;
                        self.stack[depth] = core::mem::replace(&mut self.slots[slot], position.at);
                        self.stack[depth + 1] = nfa.len() + slot;
                        depth += 2;
                    }
                    kind::REST | kind::LOOK | kind::TAG => {}
                    kind::SPLIT => {
                        self.stack[depth] = argument;
                        depth += 1;
                    }
                    _ => {
                        on_match(argument, self.slots)?;
                        break;
                    }
                }
                state = next;
            }
            loop {
                let Some(top) = depth.checked_sub(1) else { return ControlFlow::Continue(()) };
                (state, depth) = (self.stack[top], top);
                let Some(slot) = state.checked_sub(nfa.len()) else { break };
                depth -= 1;
                self.slots[slot] = self.stack[depth];
            }
        }
    }
}
