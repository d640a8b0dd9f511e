//! The rule for each part of an atomic group.

use super::parts::{Rest, TooLarge, has_atomic, star};
use crate::base::ids::OpenerId;
use crate::base::limits::{self, Work};
use crate::syntax::expr::{Atomic, Expr, Greed, Repeat};
use crate::syntax::sets::Sets;
use crate::syntax::width::Width;

/// What the guards of one atomic group read.
pub struct Guards {
    pub opener: OpenerId,
    pub width: Width,
    pub is_long: bool,
}

pub struct Rewriter<'a> {
    pub(super) sets: &'a Sets,
    pub(super) work: Work,
    /// The outermost group that is being rewritten.
    pub(super) opener: Option<OpenerId>,
    /// How many choices of the innermost have needed a guard.
    pub(super) guarded: usize,
    pub guards: Vec<Guards>,
    /// Whether the result can match otherwise than it would with plain groups for the atomic ones.
    pub has_changed_matches: bool,
}

impl<'a> Rewriter<'a> {
    pub fn new(sets: &'a Sets) -> Self {
        Self {
            sets,
            work: Work::new(limits::ATOMIC_WORK),
            opener: None,
            guarded: 0,
            guards: Vec::new(),
            has_changed_matches: false,
        }
    }

    /// The same pattern without atomic groups, or else the opener of one that makes it too large.
    ///
    /// With an `empty_loop`, every loop ends after a pass that reads nothing. That opener is blamed for them all.
    pub fn run(
        &mut self,
        expr: &Expr,
        empty_loop: Option<OpenerId>,
    ) -> Result<Expr, Option<OpenerId>> {
        let advancing = self.advancing(expr, empty_loop);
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
            Expr::Atomic(Atomic::Settled, body) => (**body).clone(),
            Expr::Atomic(Atomic::Written(own), body) => {
                let (opener, guarded) = (self.opener, self.guarded);
                self.opener = opener.or(Some(*own));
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
            Expr::Group(group, body) => Ok(Expr::Group(*group, Box::new(self.inside(body, rest)?))),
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
        Ok(Expr::alternation(kept))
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
        let counted = |min, max: Option<usize>| Expr::repeat(body.clone(), min, max, greed);
        let mut items = Vec::new();
        if is_free {
            items.push(Expr::repeat(pass.clone(), min, Some(min), greed));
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
                return Ok(Expr::concat([Expr::repeat(pass, min, None, greed), guard]));
            }
            _ if is_free && !needs_guard => return Ok(Expr::repeat(pass, min, max, greed)),
            (Greed::Greedy, None, guard) => {
                items.extend([Expr::repeat(pass, 0, None, greed)].into_iter().chain(guard));
            }
            // The guard then asks only for one more pass, however many are left.
            (Greed::Greedy, Some(more), guard) if rest.always_matches() => {
                let fewer = guard.map(|guard| {
                    Expr::concat([Expr::repeat(pass.clone(), 0, Some(more - 1), greed), guard])
                });
                items.push(Expr::Alternation(
                    [Expr::repeat(pass, more, Some(more), greed)]
                        .into_iter()
                        .chain(fewer)
                        .collect(),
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
                items.push(Expr::repeat(Expr::concat([guard, pass]), 0, more, greed));
            }
        }
        Ok(Expr::concat(items))
    }
}
