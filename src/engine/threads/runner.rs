//! The thread NFA's searches.

use core::ops::{ControlFlow, Range};

use ofa_format::nfa::Origin;

use super::around::Marks;
use super::step::Threads;
use super::tables::ThreadNfa;
use crate::base::scan::{Hit, Input, Live, PATIENCE, Rest, Stop};
use crate::base::walk::{Goal, Outcome, Slot};

impl ThreadNfa {
    /// Finds ends from `*at` on, and gives their number.
    pub(crate) fn scan(
        &self,
        input: Input<'_>,
        at: &mut usize,
        (live, marks): (&mut Live, &mut Marks),
        rest: Rest,
        hits: &mut [Hit],
    ) -> (usize, Stop) {
        let states = self.room.states;
        Threads::with(self, marks, 0..0, |mut threads| {
            let mut from = 0;
            while let Some(state) = live.next(from).filter(|&state| state < states) {
                threads.add(state);
                from = state + 1;
            }
            live.clear();

            let (mut count, mut stop) = (0, input.limit + usize::from(input.is_last));
            let is_over = |threads: &Threads<'_>, at| {
                threads.is_empty() && self.origin == Origin::Start && at > 0
            };
            while *at < stop && count < hits.len() && !is_over(&threads, *at) {
                if threads.is_empty() && rest.allows(*at) {
                    return (count, Stop::Quiet(*at));
                }
                let mut matched = false;
                threads.start(input.bytes, *at);
                threads.step(input.bytes, *at, |member, _| {
                    live.insert(states + member);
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
            threads.states().for_each(|state| live.insert(state));
            (
                count,
                if *at > input.bytes.len() || is_over(&threads, *at) {
                    Stop::Dead
                } else {
                    Stop::Paused
                },
            )
        })
    }

    /// The leftmost match from `from` on.
    pub(crate) fn find(
        &self,
        bytes: &[u8],
        from: usize,
        rest: Rest,
        goal: Goal,
        marks: &mut Marks,
    ) -> Outcome {
        Threads::with(self, marks, 0..1, |mut threads| {
            let mut found = None;
            for at in from..=bytes.len() {
                match (&found, threads.is_empty()) {
                    (Some(_), is_over) if is_over || goal == Goal::Any => break,
                    (Some(_), _) => {}
                    (None, true) if rest.allows(at) => return Outcome::NotBefore(at),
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

    /// The end of the match at `start`, with its groups if `tags` is not empty.
    ///
    /// The winning thread does not depend on which tags are kept, so a few are found in each
    /// pass, in less memory than all would take.
    pub(crate) fn match_at(
        &self,
        bytes: &[u8],
        start: usize,
        tags: &mut [Slot],
        goal: Goal,
        marks: &mut Marks,
    ) -> Option<usize> {
        let mut first = 0;
        loop {
            let last = tags.len().min(first + self.slots);
            let end = self.walk(
                bytes,
                start,
                (1 + first..1 + last, &mut tags[first..last]),
                goal,
                marks,
            )?;
            if last == tags.len() {
                return Some(end);
            }
            first = last;
        }
    }

    /// Follows the threads of one start until none is left.
    fn walk(
        &self,
        bytes: &[u8],
        start: usize,
        (kept, tags): (Range<usize>, &mut [Slot]),
        goal: Goal,
        marks: &mut Marks,
    ) -> Option<usize> {
        Threads::with(self, marks, kept, |mut threads| {
            threads.start(bytes, start);
            let (mut at, mut end) = (start, None);
            while !threads.is_empty() && (goal != Goal::Any || end.is_none()) {
                threads.step(bytes, at, |_, slots| {
                    if goal == Goal::Whole && at < bytes.len() {
                        return ControlFlow::Continue(());
                    }
                    tags.iter_mut().zip(slots).for_each(|(tag, &slot)| *tag = Slot::at(slot));
                    end = Some(at);
                    ControlFlow::Break(())
                });
                at += 1;
            }
            end
        })
    }
}
