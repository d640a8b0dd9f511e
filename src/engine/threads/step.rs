//! The NFA's threads, and one step of them all.

use core::ops::{ControlFlow, Range};

use ofa_format::nfa::{Kind, Origin};

use super::around::Marks;
use super::position::Position;
use super::tables::ThreadNfa;
use crate::base::utf8;
use crate::base::walk::Slot;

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
    nfa: &'a ThreadNfa,
    marks: &'a mut Marks,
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
    pub fn with<R>(
        nfa: &ThreadNfa,
        marks: &mut Marks,
        kept: Range<usize>,
        task: impl FnOnce(Threads<'_>) -> R,
    ) -> R {
        nfa.scratch.with(nfa.room.words(kept.len()), |scratch| {
            task(Threads::new(nfa, marks, scratch, kept))
        })
    }

    fn new(
        nfa: &'a ThreadNfa,
        marks: &'a mut Marks,
        scratch: &'a mut [usize],
        kept: Range<usize>,
    ) -> Self {
        let (visited, scratch) = scratch.split_at_mut(nfa.room.states);
        let (stack, scratch) = scratch.split_at_mut(nfa.room.depth);
        let (slots, scratch) = scratch.split_at_mut(kept.len());
        let (current, next) = scratch.split_at_mut(nfa.room.list_words(kept.len()));
        let (current, next) = (List { words: current, len: 0 }, List { words: next, len: 0 });
        Self { nfa, marks, kept, current, next, visited, stack, slots }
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
        if self.nfa.origin == Origin::Chars
            && bytes.get(at).is_some_and(|&byte| utf8::is_continuation(byte))
        {
            return;
        }
        for (slot, value) in self.kept.clone().zip(&mut *self.slots) {
            *value = if slot == 0 { at } else { Slot::UNSET.word() };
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
        let position = Position::new(bytes, at);
        let width = self.kept.len();
        let mut index = 0;
        while index < self.current.len {
            match self.slots {
                [] => {}
                [slot] => *slot = self.current.words[index + 1],
                _ => self.slots.copy_from_slice(&self.current.words[index + 1..][..width]),
            }
            if self.follow(self.current.words[index], &position, &mut on_match).is_break() {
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
        position: &Position<'_>,
        on_match: &mut impl FnMut(usize, &[usize]) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (nfa, mark) = (self.nfa, position.at + 1);
        let mut depth = 0;
        loop {
            while core::mem::replace(&mut self.visited[state], mark) != mark {
                let (kind, next, argument) = nfa.state(state);
                match kind {
                    Kind::Byte | Kind::Char => {
                        if position.is_in(nfa, argument) {
                            self.next.push(next, self.slots);
                        }
                        break;
                    }
                    Kind::Rest if position.is_inside_char => {
                        self.next.push(state, self.slots);
                        break;
                    }
                    Kind::Look if !position.satisfies(nfa, argument) => break,
                    Kind::Tag if self.kept.contains(&(1 + argument)) => {
                        let slot = 1 + argument - self.kept.start;
                        self.stack[depth] = core::mem::replace(&mut self.slots[slot], position.at);
                        self.stack[depth + 1] = nfa.room.states + slot;
                        depth += 2;
                    }
                    Kind::Rest | Kind::Look | Kind::Tag => {}
                    Kind::Around
                        if self.marks.holds(nfa, argument, position.bytes, position.at) => {}
                    Kind::Around => break,
                    Kind::Split => {
                        self.stack[depth] = argument;
                        depth += 1;
                    }
                    Kind::Match => {
                        on_match(argument, self.slots)?;
                        break;
                    }
                }
                state = next;
            }
            loop {
                let Some(top) = depth.checked_sub(1) else { return ControlFlow::Continue(()) };
                (state, depth) = (self.stack[top], top);
                let Some(slot) = state.checked_sub(nfa.room.states) else { break };
                depth -= 1;
                self.slots[slot] = self.stack[depth];
            }
        }
    }
}
