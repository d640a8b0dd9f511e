//! Runs the instructions.

use ofa_format::backtrack::{BRANCH_WORDS, Code, END_ENTRY, NONE, Op, second_bit};
use ofa_format::text::Truth;

use super::runs::Reader;
use super::tables::Backtracker;
use crate::base::walk::{Goal, Slot};
use crate::base::{look, work};

/// Any try has the allowance of so many bytes.
const BASE_BYTES: usize = 32;
/// Most tries need few open choices, and clearing room for many would be most of their work.
const FEW_CHOICES: usize = 24;
const MANY_CHOICES: usize = 384;

/// How a try ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Match(usize),
    NoMatch,
    /// It has used its allowance, or its room for open choices.
    GaveUp,
}

/// A way to go back to: its instruction, position, and one more word that depends on the instruction.
#[derive(Clone, Copy)]
struct Choice {
    op: u32,
    at: usize,
    more: usize,
}

/// Stands for a choice that is a branch, and has nothing more to it.
const BRANCH: usize = usize::MAX;

/// What the current body, the pattern's or a look-around's, is asked.
#[derive(Clone, Copy)]
struct Aim {
    /// Where the match has to end, if anywhere.
    end: Slot,
    /// If any match will do, every run is lazy, so that it stops once the answer is known.
    goal: Goal,
}

struct Try<'a> {
    reader: Reader<'a>,
    start: usize,
    /// The steps that look-arounds took.
    peeks: usize,
    is_out_of_room: bool,
}

/// The open choices.
struct Stack<'a> {
    room: &'a mut [Choice],
    open: usize,
}

/// The instruction and position at which a way goes on, if it does.
type Step = Option<(u32, usize)>;

impl Backtracker {
    /// The match at `start`, with its groups if `tags` is not empty, and the steps that were no progress.
    #[inline]
    pub(crate) fn attempt(
        &self,
        bytes: &[u8],
        start: usize,
        tags: &mut [Slot],
        goal: Goal,
    ) -> (Verdict, usize) {
        if self.entry(self.guard).admits(bytes, start)
            && self.entry(self.guard).has_second(bytes, start)
        {
            self.run(bytes, start, tags, goal)
        } else {
            (Verdict::NoMatch, 0)
        }
    }

    #[inline(never)]
    fn run(&self, bytes: &[u8], start: usize, tags: &mut [Slot], goal: Goal) -> (Verdict, usize) {
        let aim = Aim {
            end: if goal == Goal::Whole { Slot::at(bytes.len()) } else { Slot::UNSET },
            goal,
        };
        let reader = Reader { program: self, bytes, furthest: start, steps: 0 };
        let mut this = Try { reader, start, peeks: 0, is_out_of_room: false };
        let mut verdict = this.with_room::<FEW_CHOICES>(aim, tags);
        if this.is_out_of_room && verdict == Verdict::GaveUp {
            verdict = this.with_more_room(aim, tags);
        }
        work::touch(this.reader.steps);
        (verdict, if let Verdict::Match(_) = verdict { this.peeks } else { this.reader.steps })
    }
}

impl Try<'_> {
    #[inline]
    fn with_room<const CHOICES: usize>(&mut self, aim: Aim, tags: &mut [Slot]) -> Verdict {
        tags.fill(Slot::UNSET);
        self.is_out_of_room = false;
        self.follow(
            self.reader.program.start,
            self.start,
            aim,
            tags,
            &mut [Choice { op: 0, at: 0, more: 0 }; CHOICES],
        )
    }

    #[inline(never)]
    fn with_more_room(&mut self, aim: Aim, tags: &mut [Slot]) -> Verdict {
        self.with_room::<MANY_CHOICES>(aim, tags)
    }

    #[inline(never)]
    fn follow(
        &mut self,
        mut index: u32,
        mut at: usize,
        aim: Aim,
        tags: &mut [Slot],
        room: &mut [Choice],
    ) -> Verdict {
        let Reader { program, bytes, .. } = self.reader;
        let stack = &mut Stack { room, open: 0 };
        loop {
            self.reader.steps += 1;
            let op = program.op(index);
            let mut step = match op.code {
                Code::Match if aim.end.get().is_none_or(|end| end == at) => {
                    return Verdict::Match(at);
                }
                Code::Match => None,
                Code::Literal => {
                    let literal = &program.text[op.min as usize..][..op.max as usize];
                    let found = bytes.get(at..at + literal.len());
                    found
                        .filter(|found| found.iter().zip(literal).all(|(a, b)| a == b))
                        .map(|_| (op.next, at + literal.len()))
                }
                Code::One => self.reader.one(op.class, at).map(|end| (op.next, end)),
                Code::Possessive => {
                    let (end, taken) = self.reader.run(op.class, at, bound(op.max));
                    (taken >= op.min as usize).then_some((op.next, end))
                }
                Code::Greedy | Code::Lazy => self.enter_run(index, op, at, aim, stack),
                // A loop would go on past the first end.
                Code::Split if self.is_out_of_room && aim.goal == Goal::Any => {
                    return Verdict::GaveUp;
                }
                Code::Split => {
                    let (first, second) = (
                        program.entry(op.class).admits(bytes, at),
                        program.entry(op.guard).admits(bytes, at),
                    );
                    if first && second {
                        self.push(stack, Choice { op: op.min, at, more: BRANCH });
                    }
                    (first || second).then_some((if first { op.next } else { op.min }, at))
                }
                Code::Switch => {
                    let entry = bytes.get(at).map_or(END_ENTRY, |&byte| byte.into());
                    self.branch(index, at, program.lists.get(op.min as usize + entry), stack)
                }
                Code::Tag => {
                    if let Some(tag) = tags.get_mut(op.min as usize) {
                        let old = core::mem::replace(tag, Slot::at(at));
                        if stack.open > 0 {
                            self.push(stack, Choice { op: index, at: old.word(), more: 0 });
                        }
                    }
                    Some((op.next, at))
                }
                Code::Look => {
                    look::holds(Truth(u64::from(op.max) << 32 | u64::from(op.min)), bytes, at)
                        .then_some((op.next, at))
                }
                Code::Ahead | Code::NotAhead | Code::Behind | Code::NotBehind => {
                    let Some(holds) = self.around(op, at, &mut stack.room[stack.open..]) else {
                        return Verdict::GaveUp;
                    };
                    holds.then_some((op.next, at))
                }
            };
            (index, at) = loop {
                if let Some(step) = step {
                    break step;
                }
                // Without going back, the work is linear by itself.
                self.reader.furthest = self.reader.furthest.max(at);
                if stack.open == 0 && !self.is_out_of_room {
                    return Verdict::NoMatch;
                } else if self.is_spent() {
                    return Verdict::GaveUp;
                }
                stack.open -= 1;
                step = self.resume(stack.room[stack.open], aim, tags, stack);
            };
        }
    }

    /// Without room, the way goes on. It is still the preferred one if it matches, but it cannot fail.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn push(&mut self, stack: &mut Stack<'_>, choice: Choice) {
        match stack.room.get_mut(stack.open) {
            Some(room) => {
                *room = choice;
                stack.open += 1;
            }
            None => self.is_out_of_room = true,
        }
    }

    #[inline]
    fn is_spent(&self) -> bool {
        let Reader { program, furthest, steps, .. } = self.reader;
        self.is_out_of_room
            || steps > program.allowance.saturating_mul(BASE_BYTES + (furthest - self.start))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn resume(
        &mut self,
        Choice { op: index, at, more }: Choice,
        aim: Aim,
        tags: &mut [Slot],
        stack: &mut Stack<'_>,
    ) -> Step {
        if more == BRANCH {
            return Some((index, at));
        }
        self.reader.steps += 1;
        let op = self.reader.program.op(index);
        match op.code {
            Code::Tag => {
                tags[op.min as usize] = Slot::at(at);
                None
            }
            Code::Switch => self.branch(index, at, more, stack),
            Code::Greedy if aim.goal != Goal::Any => {
                let end = self.reader.give_back(op, more, at)?;
                self.end_greedy(index, op, more, end, stack)
            }
            _ => self.end_lazy(index, op, self.reader.one(op.class, at)?, more - 1, stack),
        }
    }

    /// Takes the first branch of a list.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn branch(&mut self, index: u32, at: usize, list: usize, stack: &mut Stack<'_>) -> Step {
        let Reader { program, bytes, .. } = self.reader;
        let second = bytes.get(at + 1).map_or(u64::MAX, |&byte| second_bit(byte));
        let (place, first) = program.branch(list, second)?;
        if let Some((more, _)) = program.branch(place + BRANCH_WORDS, second) {
            self.push(stack, Choice { op: index, at, more });
        }
        Some((first, at))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn enter_run(
        &mut self,
        index: u32,
        op: Op,
        at: usize,
        aim: Aim,
        stack: &mut Stack<'_>,
    ) -> Step {
        let (min, max) = (op.min as usize, bound(op.max));
        let floor = match min {
            0 => at,
            1 => self.reader.one(op.class, at)?,
            _ => Some(self.reader.run(op.class, at, min)).filter(|run| run.1 == min)?.0,
        };
        if op.code == Code::Lazy || aim.goal == Goal::Any {
            return self.end_lazy(index, op, floor, max - min, stack);
        }
        let mut end = self.reader.run(op.class, floor, max - min).0;
        if !self.reader.program.entry(op.guard).admits(self.reader.bytes, end) {
            end = self.reader.give_back(op, floor, end)?;
        }
        self.end_greedy(index, op, floor, end, stack)
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    #[expect(clippy::unnecessary_wraps, reason = "it is a step like the others")]
    fn end_greedy(
        &mut self,
        index: u32,
        op: Op,
        floor: usize,
        at: usize,
        stack: &mut Stack<'_>,
    ) -> Step {
        if at > floor {
            self.push(stack, Choice { op: index, at, more: floor });
        }
        Some((op.next, at))
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn end_lazy(
        &mut self,
        index: u32,
        op: Op,
        at: usize,
        left: usize,
        stack: &mut Stack<'_>,
    ) -> Step {
        let (at, left) = self.reader.take_more(op, at, left)?;
        if left > 0 {
            self.push(stack, Choice { op: index, at, more: left });
        }
        Some((op.next, at))
    }

    /// Whether a look-around holds, unless finding out is too much.
    #[inline(never)]
    fn around(&mut self, op: Op, at: usize, room: &mut [Choice]) -> Option<bool> {
        let (end, backs) = match op.code {
            Code::Ahead | Code::NotAhead => (Slot::UNSET, 0..1),
            _ => (Slot::at(at), op.min as usize..at.min(op.max as usize) + 1),
        };
        let (Reader { program, bytes, steps, .. }, mut verdict) = (self.reader, Verdict::NoMatch);
        for back in backs {
            if verdict == Verdict::NoMatch && program.entry(op.guard).admits(bytes, at - back) {
                verdict =
                    self.follow(op.class, at - back, Aim { end, goal: Goal::Any }, &mut [], room);
            }
        }
        self.peeks += self.reader.steps - steps;
        // The body has read ahead of the match, which may do so again at its next step.
        self.reader.furthest =
            self.reader.furthest.max(if let Verdict::Match(end) = verdict { end } else { at });
        let is_wanted = matches!(op.code, Code::Ahead | Code::Behind);
        (verdict != Verdict::GaveUp && !self.is_spent())
            .then_some((verdict != Verdict::NoMatch) == is_wanted)
    }
}

/// The most members of a run. It is never [`BRANCH`].
#[inline]
fn bound(max: u32) -> usize {
    if max == NONE { usize::MAX - 1 } else { max as usize }
}
