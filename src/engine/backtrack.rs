//! Follows one way through a pattern at a time, in the order of preference, and takes a repeated
//! class as one run.
//!
//! That is quick where few choices are open, and hopeless where many are. So each step is paid for
//! from an allowance that grows only with the furthest position reached, and the backtracker gives
//! up once that is used. Its work is then linear in the stretch that it has seen.

use ofa_format::backtrack::{CLASS_BYTES, Code, END_ENTRY, NONE, Op, Wide};
use ofa_format::text::Truth;

use crate::base::alphabet::Alphabet;
use crate::base::class::Class;
use crate::base::walk::{Goal, Slot};
use crate::base::words::Words;
use crate::base::{look, utf8, work};

/// Any try has the allowance of so many bytes.
const BASE_BYTES: usize = 48;
/// So many bytes of a run count as a step.
const RUN_BYTES: usize = 32;
/// Most tries need few open choices, and clearing room for many would be most of their work.
const FEW_CHOICES: usize = 16;
const MANY_CHOICES: usize = 384;
/// A run of up to so many bytes is not worth a vector.
const SHORT_RUN: usize = 4;

pub struct Backtracker {
    pub ops: Words,
    pub start: u32,
    /// The guard of the start.
    pub guard: u32,
    /// The steps that each byte of progress allows.
    pub allowance: usize,
    pub classes: &'static [u8],
    /// Literals.
    pub text: &'static [u8],
    /// The tables of switches, and their lists of branches.
    pub lists: Words,
    /// Sorts the characters outside ASCII.
    pub alphabet: &'static Alphabet,
    /// For each class, a row with 1 for each of those symbols that it holds.
    pub members: &'static [u8],
}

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

/// Where a match has to end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum End {
    Anywhere,
    At(usize),
}

struct Try<'a> {
    program: &'a Backtracker,
    bytes: &'a [u8],
    start: usize,
    furthest: usize,
    steps: usize,
    /// Those of them that look-arounds took.
    peeks: usize,
    is_out_of_room: bool,
    /// If any match will do, every run is lazy, so that it stops once the answer is known.
    goal: Goal,
}

impl Backtracker {
    /// The match at `start`, with its groups if `tags` is not empty, and the steps that were no progress.
    pub(crate) fn attempt(
        &self,
        bytes: &[u8],
        start: usize,
        tags: &mut [Slot],
        goal: Goal,
    ) -> (Verdict, usize) {
        let end = if goal == Goal::Whole { End::At(bytes.len()) } else { End::Anywhere };
        let mut this = Try {
            program: self,
            bytes,
            start,
            furthest: start,
            steps: 0,
            peeks: 0,
            is_out_of_room: false,
            goal,
        };
        if !this.admits(self.guard, start) {
            return (Verdict::NoMatch, 0);
        }
        let mut verdict = this.with_room::<FEW_CHOICES>(end, tags);
        if this.is_out_of_room {
            verdict = this.with_more_room(end, tags);
        }
        work::touch(this.steps);
        (verdict, if let Verdict::Match(_) = verdict { this.peeks } else { this.steps })
    }

    #[inline]
    fn op(&self, index: u32) -> Op {
        Op::decode(&self.ops.all().as_chunks().0[index as usize])
    }

    #[inline]
    fn class(&self, index: u32) -> (Class<'static>, Wide) {
        let [class @ .., wide] = &self.classes.as_chunks::<CLASS_BYTES>().0[index as usize];
        (Class(class), Wide::decode(*wide))
    }
}

impl Try<'_> {
    #[inline]
    fn with_room<const CHOICES: usize>(&mut self, end: End, tags: &mut [Slot]) -> Verdict {
        tags.fill(Slot::UNSET);
        self.follow(
            self.program.start,
            self.start,
            end,
            tags,
            &mut [Choice { op: 0, at: 0, more: 0 }; CHOICES],
        )
    }

    #[inline(never)]
    fn with_more_room(&mut self, end: End, tags: &mut [Slot]) -> Verdict {
        self.with_room::<MANY_CHOICES>(end, tags)
    }

    /// Whether the way under this guard can go on at `at`.
    #[inline]
    fn admits(&self, guard: u32, at: usize) -> bool {
        self.bytes.get(at).is_none_or(|&byte| self.program.class(guard).0.contains(byte))
    }

    #[inline(never)]
    fn follow(
        &mut self,
        mut index: u32,
        mut at: usize,
        end: End,
        tags: &mut [Slot],
        choices: &mut [Choice],
    ) -> Verdict {
        let (program, bytes, mut open) = (self.program, self.bytes, 0);
        loop {
            self.steps += 1;
            let op = program.op(index);
            // Where this way goes on, if it does, and the choice that it leaves open.
            let (next, choice) = match op.code {
                Code::Match if end == End::Anywhere || end == End::At(at) => {
                    return Verdict::Match(at);
                }
                Code::Match => (None, None),
                Code::Literal => {
                    let literal = &program.text[op.min as usize..][..op.max as usize];
                    let found = bytes[at..].get(..literal.len());
                    let is_here =
                        found.is_some_and(|found| found.iter().zip(literal).all(|(a, b)| a == b));
                    (is_here.then_some((op.next, at + literal.len())), None)
                }
                Code::One => (self.one(op.class, at).map(|end| (op.next, end)), None),
                Code::Possessive | Code::Greedy | Code::Lazy => self.enter_run(index, op, at),
                Code::Split => match (self.admits(op.class, at), self.admits(op.guard, at)) {
                    (true, second) => (
                        Some((op.next, at)),
                        second.then_some(Choice { op: op.min, at, more: BRANCH }),
                    ),
                    (false, second) => (second.then_some((op.min, at)), None),
                },
                Code::Switch => {
                    let entry = bytes.get(at).map_or(END_ENTRY, |&byte| byte.into());
                    self.branch(index, at, program.lists.get(op.min as usize + entry))
                }
                Code::Tag => {
                    let old = tags
                        .get_mut(op.min as usize)
                        .map(|tag| core::mem::replace(tag, Slot::at(at)));
                    let undo = old.filter(|_| open > 0).map(|old| Choice {
                        op: index,
                        at: old.word(),
                        more: 0,
                    });
                    (Some((op.next, at)), undo)
                }
                Code::Look => {
                    let truth = Truth(u64::from(op.max) << 32 | u64::from(op.min));
                    (look::holds(truth, bytes, at).then_some((op.next, at)), None)
                }
                Code::Ahead | Code::NotAhead | Code::Behind | Code::NotBehind => {
                    let Some(holds) = self.around(op, at, &mut choices[open..]) else {
                        return Verdict::GaveUp;
                    };
                    (holds.then_some((op.next, at)), None)
                }
            };
            let (mut next, mut choice) = (next, choice);
            (index, at) = loop {
                if let Some(choice) = choice {
                    let Some(room) = choices.get_mut(open) else {
                        self.is_out_of_room = true;
                        return Verdict::GaveUp;
                    };
                    *room = choice;
                    open += 1;
                }
                if let Some(next) = next {
                    break next;
                }
                // Without going back, the work is linear by itself.
                self.furthest = self.furthest.max(at);
                let Some(top) = open.checked_sub(1) else { return Verdict::NoMatch };
                if self.is_spent() {
                    return Verdict::GaveUp;
                }
                open = top;
                (next, choice) = self.resume(choices[top], tags);
            };
        }
    }

    #[inline]
    fn is_spent(&self) -> bool {
        self.steps
            > self.program.allowance.saturating_mul(BASE_BYTES + (self.furthest - self.start))
    }

    #[inline]
    fn resume(&mut self, Choice { op: index, at, more }: Choice, tags: &mut [Slot]) -> Step {
        if more == BRANCH {
            return (Some((index, at)), None);
        }
        self.steps += 1;
        let op = self.program.op(index);
        match op.code {
            Code::Tag => {
                tags[op.min as usize] = Slot::at(at);
                (None, None)
            }
            Code::Switch => self.branch(index, at, more),
            Code::Greedy if self.goal != Goal::Any => self.give_back(index, op, more, at),
            _ => match self.one(op.class, at) {
                Some(next) => self.take_more(index, op, next, more - 1),
                None => (None, None),
            },
        }
    }

    /// Takes the first branch of a list.
    #[inline]
    fn branch(&self, index: u32, at: usize, list: usize) -> Step {
        let branch = |place: usize| {
            Some(u32::from_le_bytes(self.program.lists.all()[place])).filter(|&op| op != NONE)
        };
        let Some(first) = branch(list) else { return (None, None) };
        (Some((first, at)), branch(list + 1).map(|_| Choice { op: index, at, more: list + 1 }))
    }

    #[inline]
    fn enter_run(&mut self, index: u32, op: Op, at: usize) -> Step {
        let (min, max) =
            (op.min as usize, if op.max == NONE { usize::MAX - 1 } else { op.max as usize });
        let floor = match min {
            0 => Some(at),
            1 => self.one(op.class, at),
            _ => Some(self.run(op.class, at, min)).filter(|run| run.1 == min).map(|run| run.0),
        };
        let Some(floor) = floor else { return (None, None) };
        if op.code == Code::Lazy || (op.code == Code::Greedy && self.goal == Goal::Any) {
            return self.take_more(index, op, floor, max - min);
        }
        let end = self.run(op.class, floor, max - min).0;
        if op.code == Code::Possessive || end == floor {
            (Some((op.next, end)), None)
        } else if self.admits(op.guard, end) {
            (Some((op.next, end)), Some(Choice { op: index, at: end, more: floor }))
        } else {
            self.give_back(index, op, floor, end)
        }
    }

    /// Ends a greedy run at the last place before `at` where the guard passes.
    #[inline]
    fn give_back(&mut self, index: u32, op: Op, floor: usize, mut at: usize) -> Step {
        let (guard, wide) = (self.program.class(op.guard).0, self.program.class(op.class).1);
        loop {
            let found = guard.last_in(self.bytes, floor, at);
            self.steps += (at - found.unwrap_or(floor)) / RUN_BYTES;
            let Some(found) = found else { return (None, None) };
            at = found;
            if wide == Wide::None || !utf8::is_continuation(self.bytes[at]) {
                return (
                    Some((op.next, at)),
                    (at > floor).then_some(Choice { op: index, at, more: floor }),
                );
            }
        }
    }

    /// Ends a lazy run at the first place from `at` on where the guard passes. It may take `left`
    /// more members.
    #[inline]
    fn take_more(&mut self, index: u32, op: Op, mut at: usize, mut left: usize) -> Step {
        while !self.admits(op.guard, at) {
            let (class, wide) = self.program.class(op.class);
            let passed = class.without(self.program.class(op.guard).0);
            let (end, taken) = self.run_of(Class(&passed), wide, at, left);
            (at, left) = (end, left - taken);
            if taken == 0 {
                let Some(next) = self.one(op.class, at).filter(|_| left > 0) else {
                    return (None, None);
                };
                self.steps += 1;
                (at, left) = (next, left - 1);
            }
        }
        self.furthest = self.furthest.max(at);
        (Some((op.next, at)), (left > 0).then_some(Choice { op: index, at, more: left }))
    }

    /// The end of one member of a class.
    #[inline]
    fn one(&self, index: u32, at: usize) -> Option<usize> {
        let (class, wide) = self.program.class(index);
        match (*self.bytes.get(at)?, wide) {
            (byte @ ..0x80, _) | (byte, Wide::None) => class.contains(byte).then_some(at + 1),
            (_, Wide::All) => Some(utf8::char_end(self.bytes, at)),
            (_, Wide::Listed) => {
                let (symbol, end) = self.program.alphabet.step(self.bytes, at);
                let row = index as usize * self.program.alphabet.end;
                (end > at + 1 && self.program.members[row + symbol] != 0).then_some(end)
            }
        }
    }

    /// The end of a run of at most `max` members, and their number.
    #[inline]
    fn run(&mut self, index: u32, mut at: usize, max: usize) -> (usize, usize) {
        let (class, wide) = self.program.class(index);
        let mut taken = 0;
        loop {
            let (end, more) = self.run_of(class, wide, at, max - taken);
            (at, taken) = (end, taken + more);
            let before = at;
            while wide == Wide::Listed
                && taken < max
                && matches!(self.bytes.get(at), Some(0x80..))
                && let Some(next) = self.one(index, at)
            {
                (at, taken) = (next, taken + 1);
                self.steps += 1;
            }
            if at == before {
                self.furthest = self.furthest.max(at);
                return (at, taken);
            }
        }
    }

    /// The same for the members that their bytes give away.
    #[inline]
    fn run_of(&mut self, class: Class<'_>, wide: Wide, at: usize, max: usize) -> (usize, usize) {
        let is_member = |byte: &&u8| class.contains(**byte);
        if max == 0 || !self.bytes.get(at).as_ref().is_some_and(is_member) {
            return (at, 0);
        }
        let (end, taken) = if wide == Wide::All {
            class.run_chars(self.bytes, at, max)
        } else {
            let end = match max {
                ..=SHORT_RUN => {
                    at + self.bytes[at..].iter().take(max).take_while(is_member).count()
                }
                _ => class.run(self.bytes, at, max),
            };
            (end, end - at)
        };
        self.steps += 1 + (end - at) / RUN_BYTES;
        (end, taken)
    }

    /// Whether a look-around holds, unless finding out is too much.
    #[inline(never)]
    fn around(&mut self, op: Op, at: usize, choices: &mut [Choice]) -> Option<bool> {
        let (end, backs) = match op.code {
            Code::Ahead | Code::NotAhead => (End::Anywhere, 0..=0),
            _ => (End::At(at), op.min as usize..=at.min(op.max as usize)),
        };
        let mut verdict = Verdict::NoMatch;
        let (goal, steps) = (core::mem::replace(&mut self.goal, Goal::Any), self.steps);
        for back in backs {
            if verdict == Verdict::NoMatch && self.admits(op.guard, at - back) {
                verdict = self.follow(op.class, at - back, end, &mut [], choices);
            }
        }
        self.goal = goal;
        self.peeks += self.steps - steps;
        // The body has read ahead of the match, which may do so again at its next step.
        if let Verdict::Match(end) = verdict {
            self.furthest = self.furthest.max(end);
        }
        self.furthest = self.furthest.max(at);
        let is_wanted = matches!(op.code, Code::Ahead | Code::Behind);
        (verdict != Verdict::GaveUp && !self.is_spent())
            .then(|| (verdict != Verdict::NoMatch) == is_wanted)
    }
}

/// The instruction and position at which a way goes on, if it does, and a choice to keep.
type Step = (Option<(u32, usize)>, Option<Choice>);
