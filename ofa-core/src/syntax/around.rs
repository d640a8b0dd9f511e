//! Measures, limits and builds the look-arounds of a tree.
//!
//! A look-around is *long* if it tests more than one character. A long one needs automata of its own, while
//! the alphabet turns a short one into an assertion.

use ofa_common::nfa::{Toward, Wanted};
use ofa_common::plan::Context;

use super::expr::{Around, Expr};
use super::sets::Sets;
use crate::base::error::Error;
use crate::base::limits;

/// How deep the look-arounds of `expr` are nested.
pub fn nesting(expr: &Expr) -> usize {
    match expr {
        Expr::Around(_, body) => 1 + nesting(body),
        _ => expr.children().iter().map(nesting).max().unwrap_or(0),
    }
}

/// How many bytes a search has to see on each side of a position, to decide the look-arounds there.
pub fn context(expr: &Expr) -> Context {
    match expr {
        Expr::Around(around, body) if is_long(body) => {
            let Context { behind, ahead } = context(body);
            // An assertion at the far end of the body reads one more character.
            let own = around.width.max.map(|bytes| bytes + char::MAX.len_utf8());
            match around.toward {
                Toward::Ahead => Context { behind, ahead: ahead.zip(own).map(|(a, b)| a + b) },
                Toward::Behind => Context { behind: behind.zip(own).map(|(a, b)| a + b), ahead },
            }
        }
        _ => expr.children().iter().map(context).fold(Context::NONE, |a, b| Context {
            behind: a.behind.zip(b.behind).map(|(a, b)| a.max(b)),
            ahead: a.ahead.zip(b.ahead).map(|(a, b)| a.max(b)),
        }),
    }
}

/// Whether all matches of `body` have the same number of bytes, or the same number of characters. A
/// look-behind with such a body has only one possible start.
pub fn has_one_length(body: &Expr, sets: &Sets) -> bool {
    let has_raw_bytes =
        body.has(&|part| matches!(part, Expr::Set(set) if sets[*set].has_raw_bytes()));
    body.width(sets).fixed().is_some()
        || (!has_raw_bytes && body.width_in_chars(sets).fixed().is_some())
}

/// Checks the limit on the number of long look-arounds.
pub fn check_count(expr: &Expr) -> Result<(), Error> {
    let mut count = 0;
    expr.walk_all(&mut |part| {
        count += usize::from(matches!(part, Expr::Around(_, body) if is_long(body)));
    });
    if count <= limits::LONG_AROUNDS {
        return Ok(());
    }
    Err(Error::new(format!(
        "over the limit of {} look-arounds of more than one character, with those that atomic groups become\n\
         help: split it into several patterns",
        limits::LONG_AROUNDS
    )))
}

/// Whether a look-around with this body tests more than one character.
pub fn is_long(body: &Expr) -> bool {
    !body.branches().iter().all(|branch| matches!(branch, Expr::Set(_) | Expr::Look(_)))
}

/// Builds a look-around. A short one becomes a test for each branch of its body, since a DFA can follow a
/// choice among those tests.
pub fn build(around: Around, body: Expr, sets: &Sets) -> Expr {
    if is_long(&body) {
        return Expr::Around(around, Box::new(body));
    }
    let test = |branch: &Expr| match branch {
        Expr::Look(look) if around.wanted == Wanted::NoMatch => Expr::Look(look.negated()),
        Expr::Look(_) => branch.clone(),
        _ => Expr::Around(Around { width: branch.width(sets), ..around }, Box::new(branch.clone())),
    };
    let mut tests: Vec<_> = body.branches().iter().map(test).collect();
    match around.wanted {
        Wanted::Match if tests.len() == 1 => tests.remove(0),
        Wanted::Match => Expr::Alternation(tests),
        Wanted::NoMatch => Expr::concat(tests),
    }
}
