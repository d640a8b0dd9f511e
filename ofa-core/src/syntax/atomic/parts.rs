//! The pieces that the rewriting works with.

use crate::syntax::around::FIRST_INDEX;
use crate::syntax::expr::{Expr, Greed, Repeat};

/// The number of a group whose body has been rewritten, so that it has one way at most.
pub const SETTLED: usize = usize::MAX;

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

pub fn is_atomic(group: usize) -> bool {
    group >= FIRST_INDEX as usize
}

pub fn has_atomic(expr: &Expr) -> bool {
    expr.has(&|part| match part {
        Expr::Group(group, _) => is_atomic(*group),
        Expr::Around(_, body) => has_atomic(body),
        _ => false,
    })
}

/// Whether it has a way at every position.
pub fn always_matches(expr: &Expr) -> bool {
    !expr.requires(&|part| matches!(part, Expr::Set(_) | Expr::Look(_) | Expr::Around(..)))
}

pub fn repeat(body: Expr, min: usize, max: Option<usize>, greed: Greed) -> Expr {
    match (min, max) {
        (_, Some(0)) => Expr::EMPTY,
        (1, Some(1)) => body,
        _ => Expr::Repeat(
            Repeat { min, max, greed, always_advances: !body.can_be_empty() },
            Box::new(body),
        ),
    }
}

pub fn star(body: &Expr) -> Expr {
    repeat(body.clone(), 0, None, Greed::Greedy)
}
