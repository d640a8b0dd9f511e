//! Look-arounds in the tree.

use ofa_common::nfa::{Toward, Wanted};
use ofa_common::plan::Context;

use super::expr::{Around, Expr};
use super::sets::Sets;
use crate::base::error::Error;
use crate::base::limits;

/// How deep its look-arounds are nested.
pub fn nesting(expr: &Expr) -> usize {
    match expr {
        Expr::Around(_, body) => 1 + nesting(body),
        _ => expr.children().iter().map(nesting).max().unwrap_or(0),
    }
}

/// All that a search has to see around a position, to decide the look-arounds there.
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

/// Whether every match has as many bytes, or as many characters. A look-behind then has one start.
pub fn has_one_length(body: &Expr, sets: &Sets) -> bool {
    let has_raw_bytes =
        body.has(&|part| matches!(part, Expr::Set(set) if sets[*set].has_raw_bytes()));
    body.width(sets).fixed().is_some()
        || (!has_raw_bytes && body.width_in_chars(sets).fixed().is_some())
}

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

fn branches(body: &Expr) -> &[Expr] {
    if let Expr::Alternation(branches) = body { branches } else { std::slice::from_ref(body) }
}

/// Whether a look-around with this body tests more than one character.
pub fn is_long(body: &Expr) -> bool {
    !branches(body).iter().all(|branch| matches!(branch, Expr::Set(_) | Expr::Look(_)))
}

/// The look-around. Choices among neighbours and assertions are made outside, where a DFA can follow them.
pub fn test(around: Around, body: Expr, sets: &Sets) -> Expr {
    if is_long(&body) {
        return Expr::Around(around, Box::new(body));
    }
    let test = |branch: &Expr| match branch {
        Expr::Look(look) if around.wanted == Wanted::NoMatch => Expr::Look(look.negated()),
        Expr::Look(_) => branch.clone(),
        _ => Expr::Around(Around { width: branch.width(sets), ..around }, Box::new(branch.clone())),
    };
    let mut tests: Vec<_> = branches(&body).iter().map(test).collect();
    match around.wanted {
        Wanted::Match if tests.len() == 1 => tests.remove(0),
        Wanted::Match => Expr::Alternation(tests),
        Wanted::NoMatch => Expr::concat(tests),
    }
}
