//! The rule for each part of an atomic group.

use super::parts::{Rest, SETTLED, TooLarge, has_atomic, is_atomic, repeat, star};
use crate::base::limits::{self, Work};
use crate::syntax::around::FIRST_INDEX;
use crate::syntax::expr::{Expr, Greed, Repeat};
use crate::syntax::sets::Sets;
use crate::syntax::width::Width;

/// What the guards of one atomic group read.
pub struct Guards {
    /// The index of its opener.
    pub opener: usize,
    pub width: Width,
    pub is_long: bool,
}

pub struct Rewriter<'a> {
    pub(super) sets: &'a Sets,
    pub(super) work: Work,
    /// The outermost group that is being rewritten.
    pub(super) opener: Option<usize>,
    /// How many choices of the innermost have needed a guard.
    pub(super) guarded: usize,
    pub guards: Vec<Guards>,
}

impl<'a> Rewriter<'a> {
    pub fn new(sets: &'a Sets) -> Self {
        Self {
            sets,
            work: Work::new(limits::ATOMIC_WORK),
            opener: None,
            guarded: 0,
            guards: Vec::new(),
        }
    }

    /// The same pattern without atomic groups, or else the opener of one that makes it too large.
    pub fn run(&mut self, expr: &Expr) -> Result<Expr, Option<usize>> {
        let advancing = self.advancing(expr, false);
        advancing.and_then(|expr| self.outside(&expr, Rest::End)).map_err(|TooLarge| self.opener)
    }

    pub(super) fn spend(&mut self, expr: &Expr) -> Result<(), TooLarge> {
        self.work.spend(expr.written_size());
        if self.work.is_spent() { Err(TooLarge) } else { Ok(()) }
    }

    /// A part that lies in no atomic group.
    pub(super) fn outside(&mut self, expr: &Expr, rest: Rest<'_>) -> Result<Expr, TooLarge> {
        Ok(match expr {
            _ if !has_atomic(expr) => expr.clone(),
            Expr::Group(SETTLED, body) => (**body).clone(),
            Expr::Group(group, body) if is_atomic(*group) => {
                let (opener, guarded) = (self.opener, self.guarded);
                self.opener = opener.or(Some(group - FIRST_INDEX as usize));
                let body = self.inside(body, Rest::Exit(&rest))?;
                (self.opener, self.guarded) = (opener, guarded);
                body
            }
            Expr::Group(group, body) => Expr::Group(*group, Box::new(self.outside(body, rest)?)),
            Expr::Around(around, body) => {
                Expr::Around(*around, Box::new(self.outside(body, Rest::End)?))
            }
            Expr::Repeat(repeat, body) => {
                let again = [if repeat.max == Some(1) { Expr::EMPTY } else { star(body) }];
                Expr::Repeat(*repeat, Box::new(self.outside(body, Rest::Then(&again, &rest))?))
            }
            Expr::Concat(items) => self.sequence(items, rest, Self::outside)?,
            _ => Expr::Alternation(
                expr.children()
                    .iter()
                    .map(|it| self.outside(it, rest))
                    .collect::<Result<_, _>>()?,
            ),
        })
    }

    /// A part of an atomic group's body.
    fn inside(&mut self, expr: &Expr, rest: Rest<'_>) -> Result<Expr, TooLarge> {
        self.spend(expr)?;
        match expr {
            Expr::Group(group, body) if !is_atomic(*group) => {
                Ok(Expr::Group(*group, Box::new(self.inside(body, rest)?)))
            }
            Expr::Concat(items) => self.sequence(items, rest, Self::inside),
            Expr::Alternation(branches) => self.choice(branches, rest),
            Expr::Repeat(repeat, body) => self.repeat(*repeat, body, rest),
            _ => self.outside(expr, rest),
        }
    }

    fn sequence(
        &mut self,
        items: &[Expr],
        rest: Rest<'_>,
        each: fn(&mut Self, &Expr, Rest<'_>) -> Result<Expr, TooLarge>,
    ) -> Result<Expr, TooLarge> {
        let items = (0..items.len())
            .map(|index| each(self, &items[index], Rest::Then(&items[index + 1..], &rest)));
        Ok(Expr::concat(items.collect::<Result<Vec<_>, _>>()?))
    }

    fn choice(&mut self, branches: &[Expr], rest: Rest<'_>) -> Result<Expr, TooLarge> {
        let (guards, mut kept) = (self.guards(branches, rest)?, Vec::new());
        for (branch, guard) in branches.iter().zip(guards) {
            if let Some(guard) = guard {
                kept.push(Expr::concat([guard, self.inside(branch, rest)?]));
            }
        }
        Ok(if kept.len() == 1 { kept.remove(0) } else { Expr::Alternation(kept) })
    }

    fn repeat(
        &mut self,
        Repeat { min, max, greed, .. }: Repeat,
        body: &Expr,
        rest: Rest<'_>,
    ) -> Result<Expr, TooLarge> {
        // This pass is exact where any number of others may follow. If it needs no guard, none does.
        let (again, guarded) = ([star(body)], self.guarded);
        let pass = self.inside(body, Rest::Then(&again, &rest))?;
        let is_free = guarded == self.guarded;
        let counted = |min, max: Option<usize>| repeat(body.clone(), min, max, greed);
        let mut items = Vec::new();
        if is_free {
            items.push(repeat(pass.clone(), min, Some(min), greed));
        } else {
            for done in 1..=min {
                let left = [counted(min - done, max.map(|max| max - done))];
                items.push(self.inside(body, Rest::Then(&left, &rest))?);
            }
        }
        let more = max.map(|max| max - min);
        if more == Some(0) {
            return Ok(Expr::concat(items));
        }

        let on = Expr::concat([body.clone(), star(body)]);
        let ways = if greed == Greed::Greedy { [on, Expr::EMPTY] } else { [Expr::EMPTY, on] };
        let guarded = self.guarded;
        let guard = self.guards(&ways, rest)?.pop().flatten();
        let needs_guard = guarded != self.guarded;
        match (greed, more, guard) {
            (Greed::Greedy, None, Some(guard)) if is_free => {
                return Ok(Expr::concat([repeat(pass, min, None, greed), guard]));
            }
            _ if is_free && !needs_guard => return Ok(repeat(pass, min, max, greed)),
            (Greed::Greedy, None, guard) => {
                items.extend([repeat(pass, 0, None, greed)].into_iter().chain(guard));
            }
            // The guard then asks only for one more pass, however many are left.
            (Greed::Greedy, Some(more), guard) if rest.always_matches() => {
                let fewer = guard.map(|guard| {
                    Expr::concat([repeat(pass.clone(), 0, Some(more - 1), greed), guard])
                });
                items.push(Expr::Alternation(
                    [repeat(pass, more, Some(more), greed)].into_iter().chain(fewer).collect(),
                ));
            }
            // To skip one pass and take the next comes to nothing that has not been tried.
            (Greed::Greedy, Some(more), _) => {
                for left in (0..more).rev() {
                    items.push(self.choice(
                        &[body.clone(), Expr::EMPTY],
                        Rest::Then(&[counted(0, Some(left))], &rest),
                    )?);
                }
            }
            (Greed::Lazy, _, None) => {}
            (Greed::Lazy, Some(more), Some(_)) if !is_free => {
                for left in (0..more).rev() {
                    let pass = self.inside(body, Rest::Then(&[counted(0, Some(left))], &rest))?;
                    let [holds, fails] = self.both_ways(&rest.body())?;
                    items.push(Expr::Alternation(vec![holds, Expr::concat([fails, pass])]));
                }
            }
            (Greed::Lazy, _, Some(guard)) => {
                items.push(repeat(Expr::concat([guard, pass]), 0, more, greed));
            }
        }
        Ok(Expr::concat(items))
    }
}
