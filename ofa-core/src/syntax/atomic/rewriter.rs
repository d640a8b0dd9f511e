//! Walks a tree, and applies the rule for each part of an atomic group.

use super::rest::Rest;
use crate::base::ids::OpenerId;
use crate::base::limits::{self, Work};
use crate::syntax::expr::{Atomic, Expr, Greed, Repeat};
use crate::syntax::sets::Sets;
use crate::syntax::width::Width;

/// The rewriting has gone over its limit on work or on size.
pub struct TooLarge;

/// The positive and the negative look-ahead of one body.
pub struct LookAheads {
    pub holds: Expr,
    pub fails: Expr,
}

/// What the guards of one atomic group read, for the inspector's report.
pub struct GuardSummary {
    pub opener: OpenerId,
    pub width: Width,
    pub is_long: bool,
}

/// Rewrites the atomic groups of one pattern, within one limit on work.
pub struct Rewriter<'a> {
    pub(super) sets: &'a Sets,
    pub(super) work: Work,
    /// The outermost atomic group or loop that is being rewritten, which an error is blamed on.
    pub(super) opener: Option<OpenerId>,
    /// How many choices of the innermost atomic group have needed a guard.
    pub(super) guarded: usize,
    pub summaries: Vec<GuardSummary>,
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
            summaries: Vec::new(),
            has_changed_matches: false,
        }
    }

    /// Rewrites a pattern so that it has no atomic groups. The error has the opener of the one that makes
    /// it too large.
    ///
    /// With an `empty_loop`, every loop ends after a pass that reads nothing. That opener is blamed for
    /// them all.
    pub fn run(
        &mut self,
        expr: &Expr,
        empty_loop: Option<OpenerId>,
    ) -> Result<Expr, Option<OpenerId>> {
        let rebuilt = self.with_rebuilt_loops(expr, empty_loop);
        rebuilt.and_then(|expr| self.outside(&expr, Rest::End)).map_err(|TooLarge| self.opener)
    }

    /// Charges the work of copying `expr`.
    pub(super) fn spend(&mut self, expr: &Expr) -> Result<(), TooLarge> {
        self.work.spend(expr.written_size());
        if self.work.is_spent() { Err(TooLarge) } else { Ok(()) }
    }

    /// Rewrites a part that lies in no atomic group. Its own choices stay as they are.
    pub(super) fn outside(&mut self, expr: &Expr, rest: Rest<'_>) -> Result<Expr, TooLarge> {
        Ok(match expr {
            _ if !has_atomic(expr) => expr.clone(),
            Expr::Atomic(Atomic::Settled, body) => (**body).clone(),
            Expr::Atomic(Atomic::Written(own), body) => {
                let outer_opener = self.opener;
                let outer_guarded = self.guarded;
                self.opener = outer_opener.or(Some(*own));
                let body = self.inside(body, Rest::Exit(&rest))?;
                self.opener = outer_opener;
                self.guarded = outer_guarded;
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

    /// Rewrites a part of an atomic group's body, so that at most one path through it is left.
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

    /// Rewrites a concatenation by calling `each` for its items.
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

    /// Rewrites an alternation in an atomic group: each branch gets its guard, or is dropped.
    fn choice(&mut self, branches: &[Expr], rest: Rest<'_>) -> Result<Expr, TooLarge> {
        let guards = self.guards(branches, rest)?;
        let mut kept = Vec::new();
        for (branch, guard) in branches.iter().zip(guards) {
            if let Some(guard) = guard {
                kept.push(Expr::concat([guard, self.inside(branch, rest)?]));
            }
        }
        Ok(Expr::alternation(kept))
    }

    /// Rewrites a repeat in an atomic group. After its `min` required passes, each optional pass is a choice
    /// between going on and leaving.
    fn repeat(&mut self, repeat: Repeat, body: &Expr, rest: Rest<'_>) -> Result<Expr, TooLarge> {
        let Repeat { min, max, greed, .. } = repeat;
        let counted = |min, max: Option<usize>| Expr::repeat(body.clone(), min, max, greed);

        // This pass is exact where any number of others may follow. If it needs no guard, no pass does.
        let guarded_before = self.guarded;
        let pass = self.inside(body, Rest::Then(&[star(body)], &rest))?;
        let pass_has_guard = self.guarded != guarded_before;

        let mut items = Vec::new();
        if pass_has_guard {
            for done in 1..=min {
                let left = [counted(min - done, max.map(|max| max - done))];
                items.push(self.inside(body, Rest::Then(&left, &rest))?);
            }
        } else {
            items.push(Expr::repeat(pass.clone(), min, Some(min), greed));
        }
        let optional = max.map(|max| max - min);
        if optional == Some(0) {
            return Ok(Expr::concat(items));
        }

        // A greedy repeat needs a guard on leaving, and a lazy one on going on.
        let go_on = Expr::concat([body.clone(), star(body)]);
        let choices =
            if greed == Greed::Greedy { [go_on, Expr::EMPTY] } else { [Expr::EMPTY, go_on] };
        let guarded_before = self.guarded;
        let guard = self.guards(&choices, rest)?.pop().flatten();
        let choice_has_guard = self.guarded != guarded_before;

        match (greed, optional, guard) {
            (Greed::Greedy, None, Some(guard)) if !pass_has_guard => {
                return Ok(Expr::concat([Expr::repeat(pass, min, None, greed), guard]));
            }
            _ if !pass_has_guard && !choice_has_guard => {
                return Ok(Expr::repeat(pass, min, max, greed));
            }
            (Greed::Greedy, None, guard) => {
                items.push(Expr::repeat(pass, 0, None, greed));
                items.extend(guard);
            }
            // The guard then asks only for one more pass, however many are left. So the repeat takes all its
            // passes, or fewer with the guard after them.
            (Greed::Greedy, Some(optional), guard) if rest.always_matches() => {
                let fewer = guard.map(|guard| {
                    Expr::concat([Expr::repeat(pass.clone(), 0, Some(optional - 1), greed), guard])
                });
                let all = Expr::repeat(pass, optional, Some(optional), greed);
                items.push(Expr::Alternation([all].into_iter().chain(fewer).collect()));
            }
            // Each pass is a choice of its own. To skip one and take the next comes to nothing that has not
            // been tried.
            (Greed::Greedy, Some(optional), _) => {
                for left in (0..optional).rev() {
                    let later = [counted(0, Some(left))];
                    items.push(
                        self.choice(&[body.clone(), Expr::EMPTY], Rest::Then(&later, &rest))?,
                    );
                }
            }
            // Leaving always succeeds, so no optional pass is ever taken.
            (Greed::Lazy, _, None) => {}
            // The guards inside a pass depend on how many passes are left, so each is written out.
            (Greed::Lazy, Some(optional), Some(_)) if pass_has_guard => {
                for left in (0..optional).rev() {
                    let pass = self.inside(body, Rest::Then(&[counted(0, Some(left))], &rest))?;
                    let LookAheads { holds, fails } = self.look_aheads(&rest.body())?;
                    items.push(Expr::Alternation(vec![holds, Expr::concat([fails, pass])]));
                }
            }
            (Greed::Lazy, _, Some(guard)) => {
                items.push(Expr::repeat(Expr::concat([guard, pass]), 0, optional, greed));
            }
        }
        Ok(Expr::concat(items))
    }
}

pub fn has_atomic(expr: &Expr) -> bool {
    expr.has_anywhere(&|part| matches!(part, Expr::Atomic(..)))
}

fn star(body: &Expr) -> Expr {
    Expr::repeat(body.clone(), 0, None, Greed::Greedy)
}
