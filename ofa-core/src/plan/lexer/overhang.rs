//! A token's overhang: how far past its end its groups can depend on the input.
//!
//! The lexer's DFA only knows when the token itself is decided. A lexer of partial input also has to wait for
//! these characters.

use ofa_common::nfa::Toward;

use crate::syntax::{Expr, Sets};

/// A number of characters. It is `usize::MAX` if a look-ahead has no bound.
pub type Overhang = usize;

/// The overhang of a token with this pattern.
pub fn of_token(expr: &Expr, sets: &Sets) -> Overhang {
    // An assertion at either end holds for every path through the token, so it only affects its own groups.
    let may_choose = |item: &&Expr| match item {
        Expr::Look(_) => false,
        Expr::Around(around, _) => around.has_groups,
        _ => true,
    };
    let takes_text = |item: &&Expr| !matches!(item, Expr::Look(_) | Expr::Around(..));
    let items = expr.items();
    let first = items.iter().position(takes_text).unwrap_or(0);
    let last = items.iter().rposition(takes_text).unwrap_or(0);
    let inner = items
        .iter()
        .enumerate()
        .filter(|(at, item)| (first..=last).contains(at) || may_choose(item));
    of_sequence(inner.map(|(_, item)| *item), sets)
}

/// The overhang of items in a row. What an item is sure to take shortens the overhang of those before it.
fn of_sequence<'a>(items: impl Iterator<Item = &'a Expr>, sets: &Sets) -> Overhang {
    items.fold(0, |before, item| {
        before.saturating_sub(item.width_in_chars(sets).min).max(of(item, sets))
    })
}

fn of(expr: &Expr, sets: &Sets) -> Overhang {
    match expr {
        Expr::Look(_) => 1,
        Expr::Around(around, body) if around.toward == Toward::Ahead => body
            .width_in_chars(sets)
            .max
            .map_or(Overhang::MAX, |max| max.saturating_add(of(body, sets))),
        Expr::Concat(items) => of_sequence(items.iter(), sets),
        _ => expr.parts().iter().map(|part| of(part, sets)).max().unwrap_or(0),
    }
}
