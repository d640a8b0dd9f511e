//! Makes short choices atomic where the next few characters decide them, though the next one does not.
//!
//! In `(?:[12][0-9]|[1-9])-`, both branches can begin with `1`. But of two ways through the group that fit one input,
//! the shorter would end before a digit, where the `-` cannot stand. So the first way that ends before a `-` is the
//! only one worth trying, and the group is `(?>(?:[12][0-9]|[1-9])(?=-))`. Nothing has to come back into that.

use ofa_common::nfa::{Toward, Wanted};

use super::code::Guard;
use super::follow::{Analysis, Follow, Next};
use crate::base::byte_set::ByteSet;
use crate::syntax::{Around, Expr, Set, Sets, Width};

/// Most ways through a choice that are compared, and most characters in one.
const MOST_WAYS: usize = 64;
const LONGEST_WAY: usize = 24;
/// Most items after a choice that are taken into it.
const MOST_ITEMS: usize = 3;

/// What stands at each position of one way through an expression.
type Way = Vec<Next>;

pub struct Settler<'a> {
    analysis: Analysis<'a>,
    /// The pattern's sets, and those of the look-aheads that are added.
    sets: Sets,
}

impl<'a> Settler<'a> {
    /// An expression with the same preferred match at each position, and its sets.
    pub fn settle(expr: &Expr, sets: &'a Sets) -> (Expr, Sets) {
        let mut settler = Self { analysis: Analysis::new(sets), sets: sets.clone() };
        (settler.part(expr, Follow::SURE), settler.sets)
    }

    fn part(&mut self, expr: &Expr, follow: Follow) -> Expr {
        match expr {
            Expr::Concat(items) => self.sequence(items, follow),
            _ => self.sequence(std::slice::from_ref(expr), follow),
        }
    }

    fn sequence(&mut self, items: &[Expr], follow: Follow) -> Expr {
        let mut follows = vec![follow; items.len()];
        for index in (1..items.len()).rev() {
            follows[index - 1] = self.analysis.first(&items[index], follows[index]);
        }
        let mut settled = Vec::new();
        let mut index = 0;
        while index < items.len() {
            let (expr, count) = self.first_items(&items[index..], &follows[index..]);
            settled.push(expr);
            index += count;
        }
        Expr::concat(settled)
    }

    /// What stands for the first of these items, or for the first few, and their number.
    fn first_items(&mut self, items: &[Expr], follows: &[Follow]) -> (Expr, usize) {
        if !matches!(items[0], Expr::Group(..)) && !self.analysis.is_closed(&items[0], follows[0]) {
            let mut ways = Some(vec![Way::new()]);
            for (index, item) in items.iter().enumerate().take(1 + MOST_ITEMS) {
                ways = ways.and_then(|ways| self.extended(ways, item));
                let guard = follows[index].next().guard;
                if ways
                    .as_ref()
                    .is_some_and(|ways| follows[index].is_sure || has_one_end(ways, guard))
                {
                    let parts = items[..=index].iter().cloned().chain(self.peek(guard));
                    return (Expr::concat(parts).atomic(), index + 1);
                }
            }
        }
        (self.inside(&items[0], follows[0]), 1)
    }

    /// The same with its parts settled.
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

    /// Each of these ways, and then each through `expr`, if those are few. Assertions are taken to hold.
    fn extended(&self, mut ways: Vec<Way>, expr: &Expr) -> Option<Vec<Way>> {
        match expr {
            // A byte that is no character would shift the positions of one way against another's.
            Expr::Set(set) if self.analysis.sets[*set].has_raw_bytes() => return None,
            Expr::Set(set) => ways.iter_mut().for_each(|way| way.push(self.analysis.next_of(*set))),
            Expr::Alternation(branches) => {
                let before = std::mem::take(&mut ways);
                for branch in branches {
                    ways.append(&mut self.extended(before.clone(), branch)?);
                    (ways.len() <= MOST_WAYS).then_some(())?;
                }
            }
            Expr::Repeat(repeat, body) => {
                let max = repeat.max.filter(|&max| max <= LONGEST_WAY)?;
                let mut longer = std::mem::take(&mut ways);
                for passes in 0..=max {
                    if passes > 0 {
                        longer = self.extended(longer, body)?;
                    }
                    ways.extend(longer.iter().filter(|_| passes >= repeat.min).cloned());
                }
            }
            _ => {
                ways = expr.children().iter().try_fold(ways, |ways, it| self.extended(ways, it))?;
            }
        }
        (ways.len() <= MOST_WAYS && ways.iter().all(|way| way.len() <= LONGEST_WAY)).then_some(ways)
    }

    /// A look-ahead that fails wherever the guard does, unless that passes everything.
    fn peek(&mut self, guard: Guard) -> Option<Expr> {
        let (wanted, bytes) = match guard {
            Guard { may_end: true, bytes: ByteSet::ALL } => return None,
            Guard { may_end: true, bytes } => (Wanted::NoMatch, bytes.complement()),
            Guard { may_end: false, bytes } => (Wanted::Match, bytes),
        };
        let around = Around::new(Toward::Ahead, wanted, Width { min: 1, max: Some(1) });
        Some(Expr::Around(around, Box::new(Expr::Set(self.sets.intern(&Set::Bytes(bytes))))))
    }
}

/// Whether all the ways that fit one input, and end before a byte that passes the guard, have one length.
fn has_one_end(ways: &[Way], guard: Guard) -> bool {
    ways.iter().all(|short| {
        let mut longer = ways.iter().filter(|long| long.len() > short.len());
        !longer.any(|long| {
            long[short.len()].guard.meets(guard) && short.iter().zip(long).all(|(a, b)| a.meets(*b))
        })
    })
}
