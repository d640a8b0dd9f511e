//! Shares the common starts of an alternation's branches, so that a word list becomes a trie
//! and determinization follows one thread where it would follow thousands.

use super::expr::Expr;
use super::sets::Sets;
use crate::base::ids::SetId;

/// Bounds the recursion of every later pass.
const MAX_DEPTH: usize = 16;
/// How many earlier families a branch is compared with.
const MAX_SEARCH: usize = 128;

/// The items of a branch, last first, so that its head pops off.
type Branch = Vec<Expr>;

pub fn alternation(branches: Vec<Expr>, sets: &Sets) -> Expr {
    let reversed = branches.into_iter().map(|branch| match branch {
        Expr::Concat(items) => items.into_iter().rev().collect(),
        item => vec![item],
    });
    factor(reversed.collect(), sets, 0)
}

fn factor(mut branches: Vec<Branch>, sets: &Sets, depth: usize) -> Expr {
    if branches.len() == 1 {
        return join(branches.remove(0));
    }
    let mut items = Vec::new();
    // Only a part with one way through it can be shared without a change of priorities.
    while let Some(shared @ (Expr::Set(_) | Expr::Look(_) | Expr::Around(..))) = branches[0].last()
        && branches.iter().all(|branch| branch.last() == Some(shared))
    {
        items.push(shared.clone());
        for branch in &mut branches {
            branch.pop();
        }
    }
    items.push(Expr::Alternation(if depth == MAX_DEPTH {
        branches.into_iter().map(join).collect()
    } else {
        let families = families(branches, sets).into_iter();
        families.map(|family| factor(family, sets, depth + 1)).collect()
    }));
    Expr::concat(items)
}

/// Gathers branches with the same head. A branch moves ahead only of branches that cannot match
/// where it does, so no priority changes.
fn families(branches: Vec<Branch>, sets: &Sets) -> Vec<Vec<Branch>> {
    let mut families: Vec<Vec<Branch>> = Vec::new();
    for branch in branches {
        let own = head(&branch);
        let rival = own.and_then(|own| {
            families.iter_mut().rev().take(MAX_SEARCH).find(|family| {
                head(&family[0]).is_none_or(|other| sets[own].may_overlap(&sets[other]))
            })
        });
        match rival {
            Some(family) if head(&family[0]) == own => family.push(branch),
            _ => families.push(vec![branch]),
        }
    }
    families
}

fn head(branch: &Branch) -> Option<SetId> {
    match branch.last() {
        Some(Expr::Set(set)) => Some(*set),
        _ => None,
    }
}

fn join(branch: Branch) -> Expr {
    Expr::concat(branch.into_iter().rev())
}
