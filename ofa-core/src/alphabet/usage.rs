//! The sets and assertions that some expressions use, which is all that their alphabet has to tell apart.

use ofa_common::text::Side;

use crate::base::ids::SetId;
use crate::base::sort::Sort;
use crate::syntax::{Expr, Look, View};

#[derive(Default)]
pub struct Usage {
    pub sets: Vec<SetId>,
    pub looks: Vec<Look>,
}

/// What the assertions of a pattern see a side as, when it lies before a position and when it lies after.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SeenAs {
    pub before: Side,
    pub after: Side,
}

impl Usage {
    pub fn of(exprs: &[Expr]) -> Self {
        let mut usage = Self::default();
        for expr in exprs {
            expr.walk_all(&mut |part| match part {
                Expr::Set(set) => usage.sets.push(*set),
                Expr::Look(look) if !usage.looks.contains(look) => usage.looks.push(*look),
                _ => {}
            });
        }
        usage.sets.extend(usage.looks.iter().filter_map(|look| match look {
            Look::Neighbour { set, .. } => Some(*set),
            Look::Plain(_) => None,
        }));
        usage.sets.order();
        usage.sets.dedup();
        usage
    }

    pub fn needs_unicode(&self) -> bool {
        self.looks.iter().any(|look| look.needs_unicode())
    }

    /// For each side, the first side that no assertion here tells from it.
    pub fn seen_as(&self) -> [SeenAs; 7] {
        // For each side, what every assertion says with it in one place and any side in the other.
        let answers = |holds: fn(Look, View, View) -> bool| {
            Side::ALL.map(|near| {
                let row =
                    |&look: &Look| Side::ALL.map(|far| holds(look, View::of(near), View::of(far)));
                self.looks.iter().map(row).collect::<Vec<_>>()
            })
        };
        let before = answers(Look::holds);
        let after = answers(|look, near, far| look.holds(far, near));
        let first_alike = |answers: &[Vec<[bool; 7]>; 7], side: Side| {
            let first = answers.iter().position(|other| *other == answers[side as usize]);
            Side::ALL[first.unwrap_or(0)]
        };
        Side::ALL.map(|side| SeenAs {
            before: first_alike(&before, side),
            after: first_alike(&after, side),
        })
    }
}
