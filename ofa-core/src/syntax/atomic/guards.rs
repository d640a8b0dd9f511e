//! The look-aheads that forbid a choice.

use ofa_common::nfa::{Toward, Wanted};

use super::parts::{Rest, TooLarge, always_matches};
use super::rewriter::{Guards, Rewriter};
use super::starts::Starts;
use crate::base::limits;
use crate::syntax::around;
use crate::syntax::expr::{Around, Expr};

impl Rewriter<'_> {
    /// What has to stand before each of these ways, which may be nothing. One that can never be taken has none.
    pub(super) fn guards(
        &mut self,
        ways: &[Expr],
        rest: Rest<'_>,
    ) -> Result<Vec<Option<Expr>>, TooLarge> {
        let rivals: Vec<_> = ways.iter().map(|way| Starts::of_rival(way, rest)).collect();
        let guard = |(index, way)| {
            let own = Starts::of_way(way, rest);
            self.work.spend(index / 8);
            let earlier =
                ways.iter().zip(&rivals).take(index).filter(|it| it.1.may_meet(&own, self.sets));
            let earlier: Vec<_> = earlier.map(|it| it.0.clone()).collect();
            if earlier.is_empty() {
                return Ok(Some(Expr::EMPTY));
            }
            self.guarded += 1;
            self.has_changed_matches = true;
            let body = Expr::concat([Expr::Alternation(earlier), rest.body()]);
            if always_matches(&body) {
                Ok(None)
            } else {
                self.look_ahead(&body, Wanted::NoMatch).map(Some)
            }
        };
        ways.iter().enumerate().map(guard).collect()
    }

    /// That this matches here, and that it does not.
    pub(super) fn both_ways(&mut self, body: &Expr) -> Result<[Expr; 2], TooLarge> {
        Ok([self.look_ahead(body, Wanted::Match)?, self.look_ahead(body, Wanted::NoMatch)?])
    }

    fn look_ahead(&mut self, body: &Expr, wanted: Wanted) -> Result<Expr, TooLarge> {
        self.spend(body)?;
        let body = self.outside(&deciding(body), Rest::End)?.without_groups();
        if body.size() > limits::NFA_STATES {
            return Err(TooLarge);
        }
        let (width, is_long) = (body.width(self.sets), around::is_long(&body));
        let opener = self.opener.expect("a guard is for an atomic group or a loop");
        match self.guards.iter_mut().rev().find(|it| it.opener == opener) {
            Some(known) => {
                (known.width, known.is_long) = (known.width.or(width), known.is_long || is_long);
            }
            None => self.guards.push(Guards { opener, width, is_long }),
        }
        Ok(around::test(Around::new(Toward::Ahead, wanted, width), body, self.sets))
    }
}

/// As much of an expression as decides whether it matches at all. At the end, it does not matter whether
/// a group is atomic.
fn deciding(expr: &Expr) -> Expr {
    match expr {
        _ if always_matches(expr) => Expr::EMPTY,
        Expr::Concat(items) => {
            let last = items.iter().rposition(|it| !always_matches(it)).unwrap_or(0);
            Expr::concat(items[..last].iter().map(plain).chain([deciding(&items[last])]))
        }
        Expr::Alternation(branches) if branches.len() > 1 => {
            let flat = branches.iter().flat_map(|it| match deciding(it) {
                Expr::Alternation(inner) => inner,
                branch => vec![branch],
            });
            Expr::Alternation(flat.collect())
        }
        Expr::Repeat(counts, body) => Expr::concat([
            Expr::repeat((**body).clone(), counts.min - 1, Some(counts.min - 1), counts.greed),
            deciding(body),
        ]),
        Expr::Group(..) | Expr::Atomic(..) | Expr::Alternation(_) => deciding(&expr.children()[0]),
        _ => expr.clone(),
    }
}

/// The only branch of an alternation that has but one.
fn plain(expr: &Expr) -> Expr {
    match expr {
        Expr::Alternation(branches) if branches.len() == 1 => branches[0].clone(),
        _ => expr.clone(),
    }
}
