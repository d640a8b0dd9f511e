//! Rebuilds loops whose body can be empty: in an atomic group, around one, or anywhere in a pattern for
//! grok.
//!
//! PCRE2 and Ruby let a pass that reads nothing count, and then leave the loop. `regex` has other
//! priorities there. So the body is split into alternatives that read something and alternatives that read
//! nothing, and the loop is rebuilt from the first kind.
//!
//! An alternative that reads is *early* if it is tried before leaving the loop. It is *late* if a more
//! preferred empty alternative holds, since the loop is then left first. With `empty` for the alternatives
//! that read nothing, `x*` becomes `early*(?:late early*)*?(?:empty|)`.

use super::rest::{Rest, always_matches};
use super::rewriter::{LookAheads, Rewriter, TooLarge, has_atomic};
use crate::base::ids::OpenerId;
use crate::base::sort::Sort;
use crate::syntax::expr::{Atomic, Expr, Greed, Repeat};

/// Most parts in a row that can all be empty. It bounds the recursion of every later pass.
const MOST_EMPTY: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reads {
    Something,
    Nothing,
}

/// Some of the paths through an expression, which all read something or all read nothing.
#[derive(Clone)]
struct Alternative {
    reads: Reads,
    expr: Expr,
}

/// Where a part stands. The body of a look-around is outside the atomic groups around it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    InAtomicGroup,
    Outside,
}

impl Rewriter<'_> {
    /// A copy of `expr` with its empty loops rebuilt: all of them if `empty_loop` is given, and otherwise
    /// those in or around an atomic group.
    pub(super) fn with_rebuilt_loops(
        &mut self,
        expr: &Expr,
        empty_loop: Option<OpenerId>,
    ) -> Result<Expr, TooLarge> {
        let mut expr = expr.clone();
        self.rebuild_loops(&mut expr, Place::Outside, empty_loop)?;
        Ok(expr)
    }

    /// Rebuilds the loops of `expr` in place, the innermost first.
    fn rebuild_loops(
        &mut self,
        expr: &mut Expr,
        place: Place,
        empty_loop: Option<OpenerId>,
    ) -> Result<(), TooLarge> {
        let outer = self.opener;
        let is_empty_loop =
            matches!(expr, Expr::Repeat(Repeat { max: None, .. }, body) if body.can_be_empty());
        if is_empty_loop || matches!(expr, Expr::Atomic(..)) {
            self.opener = outer.or_else(|| first_atomic(expr)).or(empty_loop);
        }
        let is_rebuilt = is_empty_loop
            && (place == Place::InAtomicGroup || empty_loop.is_some() || has_atomic(expr));
        let place_of_parts = match expr {
            Expr::Atomic(..) => Place::InAtomicGroup,
            Expr::Around(..) => Place::Outside,
            _ => place,
        };
        for part in expr.parts_mut() {
            self.rebuild_loops(part, place_of_parts, empty_loop)?;
        }
        if is_rebuilt && let Expr::Repeat(repeat, body) = expr {
            *expr = self.rebuilt_loop(*repeat, body)?;
            self.has_changed_matches = true;
            self.spend(expr)?;
        }
        self.opener = outer;
        Ok(())
    }

    /// A loop over `body` that ends after an empty pass, built from loops whose passes all read something.
    fn rebuilt_loop(&mut self, repeat: Repeat, body: &Expr) -> Result<Expr, TooLarge> {
        let alternatives = self.alternatives(body, 0)?;
        let star = self.rebuilt_star(&alternatives, repeat.greed)?;
        let Some(plain_count) = repeat.min.checked_sub(1) else { return Ok(star) };
        let plain_passes = Expr::repeat(body.clone(), plain_count, Some(plain_count), repeat.greed);
        // The last required pass already ends the loop if it is empty.
        let last_required =
            alternatives.into_iter().map(|Alternative { reads, expr }| match reads {
                Reads::Something => Expr::concat([expr, star.clone()]),
                Reads::Nothing => expr,
            });
        Ok(Expr::concat([plain_passes].into_iter().chain(any_of(last_required.collect()))))
    }

    /// `early*(?:late early*)*?(?:empty|)` for a body with these alternatives.
    fn rebuilt_star(
        &mut self,
        alternatives: &[Alternative],
        greed: Greed,
    ) -> Result<Expr, TooLarge> {
        let mut early = Vec::new();
        let mut late = Vec::new();
        let mut empty = Vec::new();
        for Alternative { reads, expr } in alternatives.iter().cloned() {
            if reads == Reads::Nothing {
                empty.push(expr);
            } else if greed == Greed::Lazy || empty.iter().any(always_matches) {
                late.push(expr);
            } else if empty.is_empty() {
                early.push(expr);
            } else {
                // Only the input can tell whether one of the empty alternatives before this one holds.
                let LookAheads { holds, fails } =
                    self.look_aheads(&Expr::Alternation(empty.clone()))?;
                late.push(Expr::concat([holds, expr.clone()]));
                early.push(Expr::concat([fails, expr]));
            }
        }
        let early =
            any_of(early).map_or(Expr::EMPTY, |it| Expr::repeat(it, 0, None, Greed::Greedy));
        let late = any_of(late)
            .map(|it| Expr::repeat(Expr::concat([it, early.clone()]), 0, None, Greed::Lazy));
        let last = any_of(empty)
            .filter(|_| greed == Greed::Greedy)
            .map(|it| Expr::repeat(it, 0, Some(1), greed));
        Ok(Expr::concat([early].into_iter().chain(late).chain(last)))
    }

    /// Splits `expr` into alternatives, in the order of preference. `depth` counts towards [`MOST_EMPTY`].
    fn alternatives(&mut self, expr: &Expr, depth: usize) -> Result<Vec<Alternative>, TooLarge> {
        self.spend(expr)?;
        Ok(match expr {
            _ if depth > MOST_EMPTY => return Err(TooLarge),
            _ if !expr.can_be_empty() => {
                vec![Alternative { reads: Reads::Something, expr: expr.clone() }]
            }
            // An atomic group has at most one path at any position, so the order is free.
            Expr::Atomic(..) => {
                let settled = self.outside(expr, Rest::End)?;
                let mut alternatives = self.alternatives(&settled, depth)?;
                alternatives.order_by_key(|it| it.reads);
                wrapped(&alternatives, &Expr::atomic)
            }
            Expr::Group(group, body) => {
                wrapped(&self.alternatives(body, depth)?, &|it| Expr::Group(*group, Box::new(it)))
            }
            Expr::Alternation(branches) => {
                let mut alternatives = Vec::new();
                for branch in branches {
                    alternatives.extend(self.alternatives(branch, depth)?);
                }
                merged(&alternatives)
            }
            Expr::Repeat(repeat, body) => self.alternatives_of_repeat(*repeat, body, depth)?,
            Expr::Concat(items) if !items.is_empty() => {
                self.alternatives_of_concat(items, depth)?
            }
            _ => vec![Alternative { reads: Reads::Nothing, expr: expr.clone() }],
        })
    }

    /// Splits a repeat, as one pass followed by the others.
    fn alternatives_of_repeat(
        &mut self,
        repeat: Repeat,
        body: &Expr,
        depth: usize,
    ) -> Result<Vec<Alternative>, TooLarge> {
        let Repeat { min, max, greed, .. } = repeat;
        let others =
            Expr::repeat(body.clone(), min.saturating_sub(1), max.map(|max| max - 1), greed);
        let mut alternatives =
            self.alternatives(&Expr::Concat(vec![body.clone(), others]), depth + 1)?;
        if min == 0 {
            let no_pass = Alternative { reads: Reads::Nothing, expr: Expr::EMPTY };
            match greed {
                Greed::Greedy => alternatives.push(no_pass),
                Greed::Lazy => alternatives.insert(0, no_pass),
            }
        }
        Ok(merged(&alternatives))
    }

    /// Splits a concatenation of at least one item.
    fn alternatives_of_concat(
        &mut self,
        items: &[Expr],
        depth: usize,
    ) -> Result<Vec<Alternative>, TooLarge> {
        let rest = Expr::concat(items[1..].iter().cloned());
        let split_rest = self.alternatives(&rest, depth + 1)?;
        // Once the head has read something, it does not matter whether the rest does.
        let whole_rest = [Alternative { reads: Reads::Something, expr: rest }];
        let mut alternatives = Vec::new();
        for head in self.alternatives(&items[0], depth)? {
            let tails = if head.reads == Reads::Something { &whole_rest[..] } else { &split_rest };
            for tail in tails {
                let expr = Expr::concat([head.expr.clone(), tail.expr.clone()]);
                self.spend(&expr)?;
                alternatives.push(Alternative { reads: tail.reads, expr });
            }
        }
        Ok(merged(&alternatives))
    }
}

/// The opener of the first atomic group in `expr`.
fn first_atomic(expr: &Expr) -> Option<OpenerId> {
    let mut first = None;
    expr.walk_all(&mut |part| {
        if let Expr::Atomic(Atomic::Written(opener), _) = part {
            first = first.or(Some(*opener));
        }
    });
    first
}

/// The alternation of `branches`, if there are any.
fn any_of(branches: Vec<Expr>) -> Option<Expr> {
    (!branches.is_empty()).then(|| Expr::alternation(branches))
}

/// Joins neighbouring alternatives that agree in whether they read something.
fn merged(alternatives: &[Alternative]) -> Vec<Alternative> {
    let join = |run: &[Alternative]| Alternative {
        reads: run[0].reads,
        expr: Expr::alternation(run.iter().map(|it| it.expr.clone()).collect()),
    };
    alternatives.chunk_by(|a, b| a.reads == b.reads).map(join).collect()
}

/// Merges the alternatives, and puts each into the group that `wrap` makes.
fn wrapped(alternatives: &[Alternative], wrap: &dyn Fn(Expr) -> Expr) -> Vec<Alternative> {
    let wrap = |Alternative { reads, expr }| Alternative { reads, expr: wrap(expr) };
    merged(alternatives).into_iter().map(wrap).collect()
}
