//! Separates the branches of a lexer's pattern that have a lazy repeat from those that have none.
//!
//! A pattern's own match in a lexer is its longest. That would make a lazy repeat pointless, so a
//! branch that has one takes the match that `find` would. It must not impose that on its siblings.

use super::atomic::Rewriter;
use super::expr::{Expr, Greed, TakenMatch};
use super::sets::Sets;
use super::tree::{Syntax, too_large};
use crate::base::error::Error;
use crate::base::limits;

/// Some of the branches of a pattern, with all that stands before and after them.
pub struct Branch {
    pub expr: Expr,
    pub taken: TakenMatch,
}

/// Splits a pattern into branches that together have its matches.
pub fn branches(syntax: &Syntax, sets: &Sets) -> Result<Vec<Branch>, Error> {
    let mut branches = split(syntax.as_written())?;
    if let [only] = &mut branches[..] {
        only.expr = syntax.expr.clone();
    } else if syntax.unrewritten.is_some() {
        let mut rewriter = Rewriter::new(sets);
        for branch in &mut branches {
            branch.expr = rewriter.run(&branch.expr, syntax.empty_loop).map_err(|_| too_large())?;
        }
    }
    Ok(branches)
}

fn has_lazy_repeat(expr: &Expr) -> bool {
    expr.has(&|part| matches!(part, Expr::Repeat(repeat, _) if repeat.greed == Greed::Lazy))
}

/// Splits `expr` at its alternations, as far as that separates lazy repeats from the other branches.
fn split(expr: &Expr) -> Result<Vec<Branch>, Error> {
    let unsplit = |taken| Ok(vec![Branch { expr: expr.clone(), taken }]);
    let parts = expr.children();
    let lazy_parts: Vec<_> = (0..parts.len()).filter(|&it| has_lazy_repeat(&parts[it])).collect();
    match (expr, &lazy_parts[..]) {
        _ if !has_lazy_repeat(expr) => unsplit(TakenMatch::Longest),
        (Expr::Group(_, body), _) => split(body),
        (Expr::Concat(items), &[lazy]) => {
            let mut branches = split(&items[lazy])?;
            let surrounding_size = expr.size() - items[lazy].size();
            if branches.len().saturating_mul(surrounding_size) > limits::NFA_STATES {
                return Err(too_large());
            }
            for branch in &mut branches {
                let mut own = items[..lazy].to_vec();
                own.push(std::mem::replace(&mut branch.expr, Expr::EMPTY));
                own.extend_from_slice(&items[lazy + 1..]);
                branch.expr = Expr::concat(own);
            }
            Ok(branches)
        }
        (Expr::Alternation(all), _) => {
            let mut branches = Vec::new();
            let mut greedy = Vec::new();
            for alternative in all {
                for branch in split(alternative)? {
                    match branch.taken {
                        TakenMatch::Longest => greedy.push(branch.expr),
                        TakenMatch::Preferred => branches.push(branch),
                    }
                }
            }
            if !greedy.is_empty() {
                branches
                    .push(Branch { expr: Expr::alternation(greedy), taken: TakenMatch::Longest });
            }
            Ok(branches)
        }
        _ => unsplit(TakenMatch::Preferred),
    }
}
