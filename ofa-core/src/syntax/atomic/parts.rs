//! The pieces that the rewriting works with.

use crate::syntax::expr::{Expr, Greed};

/// The work is spent.
pub struct TooLarge;

/// What follows a part.
#[derive(Clone, Copy)]
pub enum Rest<'a> {
    /// The pattern or the look-around has matched.
    End,
    Then(&'a [Expr], &'a Self),
    /// An atomic group has. What comes after that may be given as more than it is.
    Exit(&'a Self),
}

impl<'a> Rest<'a> {
    /// Each stretch, and whether it is the end of an atomic group.
    pub fn stretches(self) -> impl Iterator<Item = Option<&'a [Expr]>> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let items;
            (items, rest) = match rest {
                Self::End => return None,
                Self::Then(items, next) => (Some(items), *next),
                Self::Exit(next) => (None, *next),
            };
            Some(items)
        })
    }

    /// The items up to the end of the innermost atomic group.
    pub fn items(self) -> impl Iterator<Item = &'a Expr> {
        self.stretches().map_while(|items| items).flatten()
    }

    pub fn body(self) -> Expr {
        Expr::concat(self.items().cloned())
    }

    pub fn always_matches(self) -> bool {
        self.items().all(always_matches)
    }
}

pub fn has_atomic(expr: &Expr) -> bool {
    expr.has(&|part| match part {
        Expr::Atomic(..) => true,
        Expr::Around(_, body) => has_atomic(body),
        _ => false,
    })
}

/// Whether it has a way at every position.
pub fn always_matches(expr: &Expr) -> bool {
    !expr.requires(&|part| matches!(part, Expr::Set(_) | Expr::Look(_) | Expr::Around(..)))
}

pub fn star(body: &Expr) -> Expr {
    Expr::repeat(body.clone(), 0, None, Greed::Greedy)
}
