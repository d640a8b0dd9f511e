//! Factors out the common prefixes of an alternation's branches. A list of words then becomes a trie, and
//! determinization follows one thread where it would follow thousands.

use super::expr::Expr;
use super::sets::Sets;
use crate::base::ids::SetId;

/// The deepest nesting of alternations that factoring adds. It bounds the recursion of every later pass.
const MAX_DEPTH: usize = 16;
/// How many earlier buckets a branch is compared with.
const MAX_SEARCH: usize = 128;

/// The items of a branch in reverse, so that `pop` takes the first.
type Branch = Vec<Expr>;

/// The alternation of `branches` with common prefixes shared. Matches and priorities stay the same.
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
    // Only a part with one path through it can be shared without a change of priorities.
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
        let buckets = buckets(branches, sets).into_iter();
        buckets.map(|bucket| factor(bucket, sets, depth + 1)).collect()
    }));
    Expr::concat(items)
}

/// Sorts branches into buckets that start with the same set. A branch moves ahead only of branches that
/// cannot match where it does, so no priority changes.
fn buckets(branches: Vec<Branch>, sets: &Sets) -> Vec<Vec<Branch>> {
    let mut buckets: Vec<Vec<Branch>> = Vec::new();
    for branch in branches {
        let own = head(&branch);
        let last_overlapping = own.and_then(|own| {
            buckets.iter_mut().rev().take(MAX_SEARCH).find(|bucket| {
                head(&bucket[0]).is_none_or(|other| sets[own].may_overlap(&sets[other]))
            })
        });
        match last_overlapping {
            Some(bucket) if head(&bucket[0]) == own => bucket.push(branch),
            _ => buckets.push(vec![branch]),
        }
    }
    buckets
}

/// The set that a branch starts with, if it starts with one.
fn head(branch: &Branch) -> Option<SetId> {
    match branch.last() {
        Some(Expr::Set(set)) => Some(*set),
        _ => None,
    }
}

fn join(branch: Branch) -> Expr {
    Expr::concat(branch.into_iter().rev())
}
