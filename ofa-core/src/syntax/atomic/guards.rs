//! Builds guards: the look-aheads that forbid an alternative where a more preferred one would match.

use ofa_common::nfa::{Toward, Wanted};

use super::prefixes::Prefixes;
use super::rest::{Rest, always_matches};
use super::rewriter::{GuardSummary, LookAheads, Rewriter, TooLarge};
use crate::base::limits;
use crate::syntax::around;
use crate::syntax::expr::{Around, Expr};

/// Comparing the prefixes of this many pairs of alternatives counts as one step of work.
const COMPARISONS_PER_STEP: usize = 8;

impl Rewriter<'_> {
    /// The guard of each alternative. It is empty if none is needed, and `None` if the alternative can
    /// never be taken.
    pub(super) fn guards(
        &mut self,
        alternatives: &[Expr],
        rest: Rest<'_>,
    ) -> Result<Vec<Option<Expr>>, TooLarge> {
        let preferred: Vec<_> =
            alternatives.iter().map(|it| Prefixes::of_preferred(it, rest)).collect();
        let guard = |(index, alternative)| {
            let own = Prefixes::of_guarded(alternative, rest);
            self.work.spend(index / COMPARISONS_PER_STEP);
            let competing: Vec<_> = (0..index)
                .filter(|&earlier| preferred[earlier].may_meet(&own, self.sets))
                .map(|earlier| alternatives[earlier].clone())
                .collect();
            if competing.is_empty() {
                return Ok(Some(Expr::EMPTY));
            }
            self.guarded += 1;
            self.has_changed_matches = true;
            let body = Expr::concat([Expr::Alternation(competing), rest.body()]);
            if always_matches(&body) {
                Ok(None)
            } else {
                self.look_ahead(&body, Wanted::NoMatch).map(Some)
            }
        };
        alternatives.iter().enumerate().map(guard).collect()
    }

    pub(super) fn look_aheads(&mut self, body: &Expr) -> Result<LookAheads, TooLarge> {
        Ok(LookAheads {
            holds: self.look_ahead(body, Wanted::Match)?,
            fails: self.look_ahead(body, Wanted::NoMatch)?,
        })
    }

    /// Builds a look-ahead for as much of `body` as decides it, and adds that to the current summary.
    fn look_ahead(&mut self, body: &Expr, wanted: Wanted) -> Result<Expr, TooLarge> {
        self.spend(body)?;
        let body = self.outside(&deciding_prefix(body), Rest::End)?.without_groups();
        if body.size() > limits::NFA_STATES {
            return Err(TooLarge);
        }
        let width = body.width(self.sets);
        let is_long = around::is_long(&body);
        let opener = self.opener.expect("a guard is for an atomic group or a loop");
        match self.summaries.iter_mut().rev().find(|it| it.opener == opener) {
            Some(known) => {
                known.width = known.width.or(width);
                known.is_long |= is_long;
            }
            None => self.summaries.push(GuardSummary { opener, width, is_long }),
        }
        Ok(around::build(Around::new(Toward::Ahead, wanted, width), body, self.sets))
    }
}

/// As much of the start of `expr` as decides whether it matches at all. For `ab+c*` that is `ab`. At the
/// end, it does not matter whether a group is atomic.
fn deciding_prefix(expr: &Expr) -> Expr {
    match expr {
        _ if always_matches(expr) => Expr::EMPTY,
        Expr::Concat(items) => {
            let last = items.iter().rposition(|it| !always_matches(it)).unwrap_or(0);
            Expr::concat(items[..last].iter().map(unwrapped).chain([deciding_prefix(&items[last])]))
        }
        Expr::Alternation(branches) if branches.len() > 1 => {
            let flat = branches.iter().flat_map(|it| match deciding_prefix(it) {
                Expr::Alternation(inner) => inner,
                branch => vec![branch],
            });
            Expr::Alternation(flat.collect())
        }
        Expr::Repeat(counts, body) => Expr::concat([
            Expr::repeat((**body).clone(), counts.min - 1, Some(counts.min - 1), counts.greed),
            deciding_prefix(body),
        ]),
        Expr::Group(..) | Expr::Atomic(..) | Expr::Alternation(_) => {
            deciding_prefix(&expr.children()[0])
        }
        _ => expr.clone(),
    }
}

/// The branch of an alternation that has only one, and any other expression as it is.
fn unwrapped(expr: &Expr) -> Expr {
    match expr {
        Expr::Alternation(branches) if branches.len() == 1 => branches[0].clone(),
        _ => expr.clone(),
    }
}
