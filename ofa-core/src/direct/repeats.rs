//! Turns repeats into runs, loops and functions that call themselves.
//!
//! A closed repeat never gives a pass back, so it is a run or a plain loop. Of the others, a repeated class
//! is a gap. A repeated group keeps the passes that it may give back on the stack, by recursion, unless it is
//! small enough to be written out.

use super::classes::Class;
use super::code::{Block, Choice, CountStep, Loop, Op};
use super::follow::Follow;
use super::literals::fits_a_pattern;
use super::lower::{Lowerer, Rest, before};
use crate::base::ids::SetId;
use crate::syntax::{Expr, Greed, Repeat};

/// Up to this many members are tested one by one, together with their neighbours.
const SHORT_COUNT: usize = 4;
/// A counted group is written out if that makes no more parts than this. Otherwise a counter keeps its
/// passes.
const UNROLLED_PARTS: usize = 40;

impl Lowerer<'_> {
    /// The code for a repeat and then `rest`.
    pub fn repeat(&mut self, repeat: &Repeat, body: &Expr, rest: Rest) -> Option<Block> {
        let mut repeat = *repeat;
        if rest.follow.is_sure && repeat.greed == Greed::Lazy {
            repeat.max = Some(repeat.min);
        }
        match (body, repeat.min, repeat.max) {
            (_, _, Some(0)) => Some(rest.block),
            (_, 1, Some(1)) => Some(self.lower(body, rest)?.block),
            (Expr::Set(set), ..) if !self.is_short_choice(&repeat, body, &rest) => {
                Some(self.repeated_set(&repeat, *set, rest))
            }
            (_, 0, Some(1)) => {
                let branches = in_order(repeat.greed, body.clone(), Expr::EMPTY);
                self.alternation(&Expr::Alternation(branches.clone()), &branches, rest)
            }
            _ => {
                let outside = self.place.clone();
                self.place.repeated.get_or_insert_with(|| body.tags());
                let block = self.repeated_group(&repeat, body, rest);
                self.place = outside;
                block
            }
        }
    }

    /// Whether this is an optional class that may have to be given back, with so little after it that two
    /// copies of that are smaller than a gap.
    fn is_short_choice(&self, repeat: &Repeat, body: &Expr, rest: &Rest) -> bool {
        (repeat.min, repeat.max) == (0, Some(1))
            && rest.block.is_copied()
            && !rest.follow.is_sure
            && !self.analysis.is_closed_repeat(repeat, body, rest.follow)
    }

    fn repeated_set(&mut self, repeat: &Repeat, set: SetId, rest: Rest) -> Block {
        let Repeat { min, max, greed, .. } = *repeat;
        let is_closed = rest.follow.is_sure
            || self.analysis.is_closed_repeat(repeat, &Expr::Set(set), rest.follow);
        let class = self.class_for_run(set, max);
        let optional = max.map(|max| max - min);
        let block = if optional == Some(0) {
            rest.block
        } else if !is_closed {
            self.gap(set, optional, greed, rest)
        } else if min == 1 {
            let class = self.classes.intern(&class);
            return before(Op::Run { class, may_be_empty: false, max }, rest.block);
        } else {
            let class = self.classes.intern(&class);
            before(Op::Run { class, may_be_empty: true, max: optional }, rest.block)
        };
        if min == 1 || (min <= SHORT_COUNT && fits_a_pattern(&self.analysis.sets[set])) {
            (0..min).fold(block, |block, _| self.take(set, block))
        } else if min > 0 {
            before(Op::TakeAll(self.class(set), min), block)
        } else {
            block
        }
    }

    /// The class for a run of up to `max` members. It is one of bytes where that gives the same run. A run
    /// with a bound has to count characters.
    pub fn class_for_run(&self, set: SetId, max: Option<usize>) -> Class {
        let class = Class::of(&self.analysis.sets[set], self.haystack);
        class.as_run_of_bytes().filter(|_| max.is_none()).map_or(class, Class::of_bytes)
    }

    fn repeated_group(&mut self, repeat: &Repeat, body: &Expr, mut rest: Rest) -> Option<Block> {
        let inner = self.analysis.after_pass(repeat, body, rest.follow);
        let is_final =
            rest.follow.is_sure && !body.can_be_empty() && self.analysis.is_closed(body, inner);
        if is_final || self.analysis.is_closed_repeat(repeat, body, rest.follow) {
            return Some(before(self.closed_loop(repeat, body, inner, rest.follow)?, rest.block));
        }

        let with_runs = self.with_runs(repeat, body, rest.follow);
        let body = with_runs.as_ref().unwrap_or(body);
        self.has_loop = true;
        if repeat.copies() > 1 && repeat.copies() * body.written_size() > UNROLLED_PARTS {
            return self.counted_recursion(repeat, body, rest);
        }
        let mut copies = repeat.min;
        if repeat.max != Some(repeat.min) {
            let exit = Rest { block: self.parts.shared(rest.block), follow: rest.follow };
            rest = exit.clone();
            if let Some(max) = repeat.max {
                for _ in repeat.min..max {
                    let again = self.lower(body, rest)?;
                    rest = self.turn(repeat.greed, again, &exit);
                }
            } else {
                rest = self.recursion(repeat, body, &exit)?;
                copies = copies.saturating_sub(1);
            }
        }
        Some((0..copies).try_fold(rest, |rest, _| self.lower(body, rest))?.block)
    }

    /// The choice between another pass and what follows the repeat.
    fn turn(&mut self, greed: Greed, again: Rest, exit: &Rest) -> Rest {
        let follow = again.follow.or(exit.follow);
        Rest { block: Block::of(self.choose(in_order(greed, again, exit.clone()), 0..0)), follow }
    }

    /// The code for an unbounded repeat: a function for one pass, which calls itself for the next. The result
    /// enters it at once if `min` is not 0, and otherwise has the choice to.
    fn recursion(&mut self, repeat: &Repeat, body: &Expr, exit: &Rest) -> Option<Rest> {
        self.note_recursion();
        let part = self.parts.declare();
        let again = Rest {
            block: Block::of(Op::Call(part)),
            follow: self.analysis.first_pass(body, exit.follow),
        };
        let turn = self.turn(repeat.greed, again.clone(), exit);
        let pass = self.lower(body, turn.clone())?;
        self.parts.define(part, pass.block);
        Some(if repeat.min == 0 { turn } else { again })
    }

    /// The code for a counted repeat that is too large to write out. It recurses too, and a counter decides
    /// whether another pass may begin and whether the loop may end.
    fn counted_recursion(&mut self, repeat: &Repeat, body: &Expr, rest: Rest) -> Option<Block> {
        self.note_recursion();
        let counter = self.counters;
        self.counters += 1;
        self.place.has_state = true;
        let exit = self.parts.shared(rest.block);
        let exit = Rest {
            block: before(Op::Enough { counter, min: repeat.min }, exit),
            follow: rest.follow.unsure(),
        };
        let turn = self.parts.declare();
        let pass = self.parts.declare();
        let again = Rest {
            block: Block::of(Op::Count { counter, step: CountStep::Next(repeat.max), part: pass }),
            follow: self.analysis.first_pass(body, exit.follow),
        };
        let Rest { block, follow } = self.turn(repeat.greed, again, &exit);
        self.parts.define(turn, block);
        let block = self.lower(body, Rest { block: Block::of(Op::Call(turn)), follow })?.block;
        self.parts.define(pass, block);
        Some(Block::of(Op::Count { counter, step: CountStep::Reset, part: turn }))
    }

    /// Records that the code recurses. Each pass takes stack, and only metered code can give up when there is
    /// no more.
    fn note_recursion(&mut self) {
        self.is_recursive = true;
        self.note_choice(usize::MAX);
    }

    /// The loop for a repeat that never gives a pass back. `inner` follows one pass, and `follow` the whole
    /// repeat.
    fn closed_loop(
        &mut self,
        repeat: &Repeat,
        body: &Expr,
        inner: Follow,
        follow: Follow,
    ) -> Option<Op> {
        let guard = self.analysis.first(body, inner).next().guard;
        if guard.passes_nothing() {
            return Some(if repeat.min == 0 { Op::Clear(0..0) } else { Op::FAIL });
        }
        let with_runs = self.with_runs(repeat, body, follow);
        let block = self.alone(with_runs.as_ref().unwrap_or(body), inner)?;
        let pass = Choice { guard, block: self.parts.nested(block, 1) };
        let is_decided = repeat.max == Some(repeat.min) || !guard.meets(follow.next().guard);
        // A pass that fails may have read far, and a repeat around this one may have it do so again.
        if !is_decided && !pass.block.is_brief() {
            self.note_choice(usize::MAX);
        }
        self.has_loop = true;
        let restored = self.place.repeated.clone().filter(|_| !is_decided);
        Some(Op::Loop(Box::new(Loop { min: repeat.min, max: repeat.max, pass, restored })))
    }

    /// Rewrites the body of a loop such as `(?:[^"]|"")*`, so that a branch that is one class takes a whole
    /// run. That is safe if no other branch can begin with a member, and the loop never has to end before
    /// one.
    fn with_runs(&self, repeat: &Repeat, body: &Expr, follow: Follow) -> Option<Expr> {
        let Expr::Alternation(branches) = body else { return None };
        if repeat.max.is_some() || repeat.min > 1 {
            return None;
        }
        let first = |branch| self.analysis.first(branch, Follow::UNKNOWN).next();
        let as_run = |(index, branch): (usize, &Expr)| {
            let member = match branch {
                Expr::Repeat(Repeat { min: 1, max: None, greed: Greed::Greedy, .. }, it) => it,
                _ => branch,
            };
            let Expr::Set(set) = member else { return branch.clone() };
            let own = self.analysis.next_of(*set);
            let mut others = branches.iter().enumerate().filter(|&(other, _)| other != index);
            let can_end = !follow.is_sure && own.meets(follow.next());
            if can_end || others.any(|(_, other)| own.meets(first(other))) {
                return branch.clone();
            }
            Expr::repeat(member.clone(), 1, None, Greed::Greedy).atomic()
        };
        Some(Expr::Alternation(branches.iter().enumerate().map(as_run).collect()))
    }
}

/// The two branches of a repeat's choice, the preferred one first.
fn in_order<T>(greed: Greed, again: T, exit: T) -> Vec<T> {
    if greed == Greed::Greedy { vec![again, exit] } else { vec![exit, again] }
}
