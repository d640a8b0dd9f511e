//! How far past its end the groups of a token can depend on the input.
//!
//! The lexer's DFA only knows when the token itself is decided. A lexer of partial input also has to wait for these characters.

use ofa_common::nfa::Toward;

use crate::syntax::{Expr, Sets};

/// A number of characters. It is the most that there is if a look-ahead has no bound.
pub type Overhang = usize;

pub fn of_token(expr: &Expr, sets: &Sets) -> Overhang {
    // An assertion at either end holds for every way to match the token, so it chooses none.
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
