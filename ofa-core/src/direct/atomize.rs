//! Makes short choices atomic where the next few characters decide them, though the next one does not.
//!
//! In `(?:[12][0-9]|[1-9])-`, both branches can begin with `1`. But of two paths through the group that fit
//! one input, the shorter would end before a digit, where the `-` cannot stand. So the first path that ends
//! before a `-` is the only one worth trying, and the group is `(?>(?:[12][0-9]|[1-9])(?=-))`. Nothing has to
//! backtrack into that.

use ofa_common::nfa::{Toward, Wanted};

use super::code::Guard;
use super::follow::{Analysis, Follow, Next};
use crate::base::byte_set::ByteSet;
use crate::syntax::{Around, Expr, Set, Sets, Width};

/// Most paths through a choice that are compared.
const MOST_PATHS: usize = 64;
/// Most characters on one of those paths.
const LONGEST_PATH: usize = 24;
/// Most items after a choice that are taken into it.
const MOST_ITEMS: usize = 3;

/// What stands at each position of one path through an expression.
type Path = Vec<Next>;

pub struct Atomizer<'a> {
    analysis: Analysis<'a>,
    /// The pattern's sets, and those of the look-aheads that are added.
    sets: Sets,
}

impl<'a> Atomizer<'a> {
    /// Rewrites an expression into one with the same preferred match at each position. Returns that, and its
    /// sets.
    pub fn atomize(expr: &Expr, sets: &'a Sets) -> (Expr, Sets) {
        let mut atomizer = Self { analysis: Analysis::new(sets), sets: sets.clone() };
        (atomizer.part(expr, Follow::SURE), atomizer.sets)
    }

    fn part(&mut self, expr: &Expr, follow: Follow) -> Expr {
        match expr {
            Expr::Concat(items) => self.sequence(items, follow),
            _ => self.sequence(std::slice::from_ref(expr), follow),
        }
    }

    /// Rewrites items in a row, which `follow` comes after.
    fn sequence(&mut self, items: &[Expr], follow: Follow) -> Expr {
        let mut follows = vec![follow; items.len()];
        for index in (1..items.len()).rev() {
            follows[index - 1] = self.analysis.first(&items[index], follows[index]);
        }
        let mut rewritten = Vec::new();
        let mut index = 0;
        while index < items.len() {
            let (expr, count) = self.first_items(&items[index..], &follows[index..]);
            rewritten.push(expr);
            index += count;
        }
        Expr::concat(rewritten)
    }

    /// Rewrites the first of these items, or makes one atomic group of the first few. Returns the result, and
    /// how many items it stands for. `follows` has what comes after each item.
    fn first_items(&mut self, items: &[Expr], follows: &[Follow]) -> (Expr, usize) {
        if !matches!(items[0], Expr::Group(..)) && !self.analysis.is_closed(&items[0], follows[0]) {
            let mut paths = Some(vec![Path::new()]);
            for (index, item) in items.iter().enumerate().take(1 + MOST_ITEMS) {
                paths = paths.and_then(|paths| self.extended(paths, item));
                let guard = follows[index].next().guard;
                if paths
                    .as_ref()
                    .is_some_and(|paths| follows[index].is_sure || has_one_end(paths, guard))
                {
                    let parts = items[..=index].iter().cloned().chain(self.look_ahead(guard));
                    return (Expr::concat(parts).atomic(), index + 1);
                }
            }
        }
        (self.inside(&items[0], follows[0]), 1)
    }

    /// Rewrites the parts of an expression.
    fn inside(&mut self, expr: &Expr, follow: Follow) -> Expr {
        match expr {
            Expr::Group(group, body) => Expr::Group(*group, Box::new(self.part(body, follow))),
            Expr::Alternation(branches) => {
                Expr::Alternation(branches.iter().map(|it| self.part(it, follow)).collect())
            }
            Expr::Repeat(repeat, body) if !matches!(**body, Expr::Set(_)) => {
                let follow = self.analysis.after_pass(repeat, body, follow);
                Expr::Repeat(*repeat, Box::new(self.part(body, follow)))
            }
            _ => expr.clone(),
        }
    }

    /// Extends each of these paths by each path through `expr`, unless that makes too many or too long ones.
    /// Assertions are taken to hold.
    fn extended(&self, mut paths: Vec<Path>, expr: &Expr) -> Option<Vec<Path>> {
        match expr {
            // A byte that is no character would shift the positions of one path against another's.
            Expr::Set(set) if self.analysis.sets[*set].has_raw_bytes() => return None,
            Expr::Set(set) => {
                for path in &mut paths {
                    path.push(self.analysis.next_of(*set));
                }
            }
            Expr::Alternation(branches) => {
                let before = std::mem::take(&mut paths);
                for branch in branches {
                    paths.append(&mut self.extended(before.clone(), branch)?);
                    (paths.len() <= MOST_PATHS).then_some(())?;
                }
            }
            Expr::Repeat(repeat, body) => {
                let max = repeat.max.filter(|&max| max <= LONGEST_PATH)?;
                let mut longer = std::mem::take(&mut paths);
                for passes in 0..=max {
                    if passes > 0 {
                        longer = self.extended(longer, body)?;
                    }
                    paths.extend(longer.iter().filter(|_| passes >= repeat.min).cloned());
                }
            }
            _ => {
                paths =
                    expr.children().iter().try_fold(paths, |paths, it| self.extended(paths, it))?;
            }
        }
        (paths.len() <= MOST_PATHS && paths.iter().all(|path| path.len() <= LONGEST_PATH))
            .then_some(paths)
    }

    /// A look-ahead that fails wherever the guard does, unless that passes everything.
    fn look_ahead(&mut self, guard: Guard) -> Option<Expr> {
        let (wanted, bytes) = match guard {
            Guard { may_end: true, bytes: ByteSet::ALL } => return None,
            Guard { may_end: true, bytes } => (Wanted::NoMatch, bytes.complement()),
            Guard { may_end: false, bytes } => (Wanted::Match, bytes),
        };
        let around = Around::new(Toward::Ahead, wanted, Width { min: 1, max: Some(1) });
        Some(Expr::Around(around, Box::new(Expr::Set(self.sets.intern(&Set::Bytes(bytes))))))
    }
}

/// Whether all the paths that fit one input, and end before a byte that passes the guard, have one length.
fn has_one_end(paths: &[Path], guard: Guard) -> bool {
    paths.iter().all(|short| {
        let mut longer = paths.iter().filter(|long| long.len() > short.len());
        !longer.any(|long| {
            long[short.len()].guard.meets(guard) && short.iter().zip(long).all(|(a, b)| a.meets(*b))
        })
    })
}
