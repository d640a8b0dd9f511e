//! Loops whose body can be empty: in an atomic group, around one, or anywhere in a pattern for grok.
//!
//! PCRE2 and Ruby let a pass that reads nothing count, and then leave the loop. `regex` has other priorities
//! there. So the body's ways are sorted into those that read and those that do not, and the loop is
//! rebuilt from the first kind. A way that reads is tried before leaving, unless an earlier one of the
//! second kind holds. With `early` and `late` for the two cases, and `empty` for the second kind, `x*` is
//! `early*(?:late early*)*?(?:empty|)`.

use super::parts::{Rest, TooLarge, always_matches, has_atomic};
use super::rewriter::Rewriter;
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

/// In the order of preference.
type Ways = Vec<(Reads, Expr)>;

impl Rewriter<'_> {
    /// The same with such loops rebuilt.
    pub(super) fn advancing(
        &mut self,
        expr: &Expr,
        empty_loop: Option<OpenerId>,
    ) -> Result<Expr, TooLarge> {
        let mut expr = expr.clone();
        self.rebuild(&mut expr, false, empty_loop)?;
        Ok(expr)
    }

    fn rebuild(
        &mut self,
        expr: &mut Expr,
        is_inside: bool,
        empty_loop: Option<OpenerId>,
    ) -> Result<(), TooLarge> {
        let outer = self.opener;
        let is_group = matches!(expr, Expr::Atomic(..));
        let is_empty_loop =
            matches!(expr, Expr::Repeat(Repeat { max: None, .. }, body) if body.can_be_empty());
        if is_group || is_empty_loop {
            self.opener = outer.or_else(|| first_atomic(expr)).or(empty_loop);
        }
        let is_rebuilt = is_empty_loop && (is_inside || empty_loop.is_some() || has_atomic(expr));
        let holds_inside = is_group || (is_inside && !matches!(expr, Expr::Around(..)));
        expr.parts_mut()
            .iter_mut()
            .try_for_each(|part| self.rebuild(part, holds_inside, empty_loop))?;
        if is_rebuilt && let Expr::Repeat(counts, body) = expr {
            *expr = self.rebuilt(*counts, body)?;
            self.has_changed_matches = true;
            self.spend(expr)?;
        }
        self.opener = outer;
        Ok(())
    }

    fn rebuilt(
        &mut self,
        Repeat { min, greed, .. }: Repeat,
        body: &Expr,
    ) -> Result<Expr, TooLarge> {
        let ways = self.ways(body, 0)?;
        let (mut early, mut late, mut empty) = (Vec::new(), Vec::new(), Vec::new());
        for (reads, way) in ways.iter().cloned() {
            if reads == Reads::Nothing {
                empty.push(way);
            } else if greed == Greed::Lazy || empty.iter().any(always_matches) {
                late.push(way);
            } else if empty.is_empty() {
                early.push(way);
            } else {
                let [holds, fails] = self.both_ways(&Expr::Alternation(empty.clone()))?;
                late.push(Expr::concat([holds, way.clone()]));
                early.push(Expr::concat([fails, way]));
            }
        }
        let early =
            any_of(early).map_or(Expr::EMPTY, |it| Expr::repeat(it, 0, None, Greed::Greedy));
        let late = any_of(late)
            .map(|it| Expr::repeat(Expr::concat([it, early.clone()]), 0, None, Greed::Lazy));
        let last = any_of(empty)
            .filter(|_| greed == Greed::Greedy)
            .map(|it| Expr::repeat(it, 0, Some(1), greed));
        let star = Expr::concat([early].into_iter().chain(late).chain(last));
        let Some(fixed) = min.checked_sub(1) else { return Ok(star) };
        let first = ways.into_iter().map(|(reads, way)| {
            if reads == Reads::Something { Expr::concat([way, star.clone()]) } else { way }
        });
        Ok(Expr::concat(
            [Expr::repeat(body.clone(), fixed, Some(fixed), greed)]
                .into_iter()
                .chain(any_of(first.collect())),
        ))
    }

    fn ways(&mut self, expr: &Expr, depth: usize) -> Result<Ways, TooLarge> {
        self.spend(expr)?;
        let wrapped = |ways: Ways, wrap: &dyn Fn(Box<Expr>) -> Expr| {
            merged(&ways).into_iter().map(|(reads, way)| (reads, wrap(Box::new(way)))).collect()
        };
        Ok(match expr {
            _ if depth > MOST_EMPTY => return Err(TooLarge),
            _ if !expr.can_be_empty() => vec![(Reads::Something, expr.clone())],
            // It has one way at most, so their order is free.
            Expr::Atomic(..) => {
                let settled = self.outside(expr, Rest::End)?;
                let mut ways = self.ways(&settled, depth)?;
                ways.order_by_key(|way| way.0);
                wrapped(ways, &|way| Expr::Atomic(Atomic::Settled, way))
            }
            Expr::Group(group, body) => {
                wrapped(self.ways(body, depth)?, &|way| Expr::Group(*group, way))
            }
            Expr::Alternation(branches) => merged(
                &branches
                    .iter()
                    .map(|it| self.ways(it, depth))
                    .collect::<Result<Vec<_>, _>>()?
                    .concat(),
            ),
            Expr::Repeat(Repeat { min, max, greed, .. }, body) => {
                let left = Expr::repeat(
                    (**body).clone(),
                    min.saturating_sub(1),
                    max.map(|max| max - 1),
                    *greed,
                );
                let mut ways = self.ways(&Expr::Concat(vec![(**body).clone(), left]), depth + 1)?;
                if *min == 0 {
                    ways.insert(
                        if *greed == Greed::Greedy { ways.len() } else { 0 },
                        (Reads::Nothing, Expr::EMPTY),
                    );
                }
                merged(&ways)
            }
            Expr::Concat(items) if !items.is_empty() => {
                let rest = Expr::concat(items[1..].iter().cloned());
                let (tails, mut ways) = (self.ways(&rest, depth + 1)?, Vec::new());
                for (reads, head) in self.ways(&items[0], depth)? {
                    let tails = if reads == Reads::Something {
                        &[(reads, rest.clone())][..]
                    } else {
                        &tails
                    };
                    for (reads, tail) in tails {
                        ways.push((*reads, Expr::concat([head.clone(), tail.clone()])));
                        self.spend(&ways[ways.len() - 1].1)?;
                    }
                }
                merged(&ways)
            }
            _ => vec![(Reads::Nothing, expr.clone())],
        })
    }
}

/// The opener of the first atomic group in it.
fn first_atomic(expr: &Expr) -> Option<OpenerId> {
    let mut first = None;
    expr.walk_all(&mut |part| {
        if let Expr::Atomic(Atomic::Written(opener), _) = part {
            first = first.or(Some(*opener));
        }
    });
    first
}

fn any_of(ways: Vec<Expr>) -> Option<Expr> {
    (!ways.is_empty()).then(|| Expr::alternation(ways))
}

/// Joins neighbours of one kind.
fn merged(ways: &[(Reads, Expr)]) -> Ways {
    let runs = ways.chunk_by(|a, b| a.0 == b.0);
    runs.filter_map(|run| Some((run[0].0, any_of(run.iter().map(|way| way.1.clone()).collect())?)))
        .collect()
}
