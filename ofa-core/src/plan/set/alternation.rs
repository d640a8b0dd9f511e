//! The members of a set as one pattern, whose groups spell the index of the one that has matched.

use ofa_format::cost::Cost;

use crate::base::options::Settings;
use crate::base::part::Part;
use crate::nfa::{LazyDfa, Purpose, Scratch};
use crate::plan::automata::Automata;
use crate::plan::searches::{Floating, Skip, SpanScanner};
use crate::syntax::Expr;
use crate::vector::Prefilter;

/// The runtime's `Alternation` says what these are.
pub struct Alternation {
    pub search: Floating,
    pub bits: Option<usize>,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    First,
    Second,
    OnHeap,
}

impl Alternation {
    /// `role` is the one that it takes if it fits the stack.
    pub fn new(
        automata: &Automata<'_>,
        settings: &Settings,
        role: Role,
        prefilter: Option<Part<Prefilter>>,
    ) -> Self {
        let bits = (usize::BITS - (automata.exprs.len() - 1).leading_zeros()) as usize;
        let labelled = |(index, member): (usize, &Expr)| {
            let ones = (0..bits).filter(move |bit| index >> bit & 1 != 0);
            let groups = ones.map(|bit| Expr::Group(1 + bit, Box::new(Expr::EMPTY)));
            Expr::concat([member.without_groups()].into_iter().chain(groups))
        };
        let join = |members: &[Expr]| {
            Expr::Alternation(members.iter().enumerate().map(labelled).collect())
        };
        let lazy = automata.joint_lazy_dfa(join, Purpose::seldom_run(2 * bits, settings));
        let role = if lazy.scratch == Scratch::Stack { role } else { Role::OnHeap };
        Self { search: floating(Part::new(lazy), prefilter), bits: Some(bits), role }
    }

    /// A large set is spared a further copy of its NFA.
    pub fn of_share(lazy: Part<LazyDfa>) -> Self {
        Self { search: floating(lazy, None), bits: None, role: Role::OnHeap }
    }
}

fn floating(lazy: Part<LazyDfa>, prefilter: Option<Part<Prefilter>>) -> Floating {
    Floating {
        skip: Skip { prefilter, pace: Cost::LAZY_BYTE },
        tries: None,
        scanner: SpanScanner::Lazy(lazy),
    }
}
