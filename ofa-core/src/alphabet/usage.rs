//! The sets and assertions that some expressions use.

use ofa_common::text::Side;

use crate::base::ids::SetId;
use crate::base::sort::Sort;
use crate::syntax::{Expr, Look, View};

#[derive(Default)]
pub struct Usage {
    pub sets: Vec<SetId>,
    pub looks: Vec<Look>,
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

    /// For each side, the first that no assertion here tells from it: before a position, and after.
    pub fn sides(&self) -> [(Side, Side); 7] {
        // For each side, what every assertion says with it in one place and any side in the other.
        let answers = |holds: fn(Look, View, View) -> bool| {
            Side::ALL.map(|near| {
                let row =
                    |&look: &Look| Side::ALL.map(|far| holds(look, View::of(near), View::of(far)));
                self.looks.iter().map(row).collect::<Vec<_>>()
            })
        };
        let (before, after) =
            (answers(Look::holds), answers(|look, near, far| look.holds(far, near)));
        let first = |answers: &[Vec<[bool; 7]>; 7], side: Side| {
            Side::ALL
                [answers.iter().position(|other| *other == answers[side as usize]).unwrap_or(0)]
        };
        Side::ALL.map(|side| (first(&before, side), first(&after, side)))
    }
}
