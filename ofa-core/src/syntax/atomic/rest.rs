//! The continuation of a part: what has to match after it.

use crate::syntax::expr::Expr;

/// What follows a part, as a linked list on the stack.
#[derive(Clone, Copy)]
pub enum Rest<'a> {
    /// The pattern or the look-around ends here.
    End,
    /// These items follow, and then the next link.
    Then(&'a [Expr], &'a Self),
    /// An atomic group ends here. The links after it may match more than what really follows.
    Exit(&'a Self),
}

impl<'a> Rest<'a> {
    /// The items of each link, with `None` for the end of an atomic group.
    fn links(self) -> impl Iterator<Item = Option<&'a [Expr]>> {
        let mut rest = self;
        std::iter::from_fn(move || match rest {
            Self::End => None,
            Self::Then(items, next) => {
                rest = *next;
                Some(Some(items))
            }
            Self::Exit(next) => {
                rest = *next;
                Some(None)
            }
        })
    }

    /// The items up to the end of the pattern or the look-around.
    pub fn all_items(self) -> impl Iterator<Item = &'a Expr> {
        self.links().flatten().flatten()
    }

    /// The items up to the end of the innermost atomic group.
    pub fn items_in_group(self) -> impl Iterator<Item = &'a Expr> {
        self.links().map_while(|items| items).flatten()
    }

    /// The rest of the innermost atomic group's body, as one expression.
    pub fn body(self) -> Expr {
        Expr::concat(self.items_in_group().cloned())
    }

    /// Whether the rest of the innermost atomic group's body matches at every position.
    pub fn always_matches(self) -> bool {
        self.items_in_group().all(always_matches)
    }
}

/// Whether `expr` has a path that reads nothing and asserts nothing, and so matches at every position.
pub fn always_matches(expr: &Expr) -> bool {
    !expr.requires(&|part| matches!(part, Expr::Set(_) | Expr::Look(_) | Expr::Around(..)))
}
