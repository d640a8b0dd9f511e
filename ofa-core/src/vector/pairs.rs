//! Pairs of bytes that a short input must contain, somewhere, for each member of a set to match.

use ofa_format::filter::PAIR_BITS as BITS;
use ofa_format::nfa::Toward;

use crate::alphabet::prior;
use crate::base::byte_set::ByteSet;
use crate::base::ids::Interner;
use crate::base::sort::Sort;
use crate::syntax::{Expr, Sets};

const PAIRS_PER_MEMBER: usize = 16;

/// A byte of the first set, or the start of input, and then a byte of the second.
pub type Pair = [ByteSet; 2];

#[derive(Debug)]
pub struct PairFilter {
    pub pairs: Vec<Pair>,
    /// For each member, a bit for each pair that the input must have.
    pub needs: Vec<u64>,
}

impl PairFilter {
    /// `None` if there are too many members.
    pub fn new(members: &[Expr], sets: &Sets) -> Option<Self> {
        if members.len() > BITS {
            return None;
        }
        let lists: Vec<_> = members.iter().map(|expr| Outline::of(expr, sets).required).collect();
        let mut pairs = Interner::<usize, Pair>::default();
        let mut needs = vec![0; members.len()];
        // Every member gets its rarest pair before any gets its second.
        for rank in 0..PAIRS_PER_MEMBER {
            for (list, needs) in lists.iter().zip(&mut needs) {
                if let Some(pair) = list.get(rank)
                    && (pairs.len() < BITS || pairs.get(pair).is_some())
                {
                    *needs |= 1 << pairs.intern(pair);
                }
            }
        }
        Some(Self { pairs: pairs.values().to_vec(), needs })
    }
}

pub fn edge_bytes(expr: &Expr, sets: &Sets, toward: Toward) -> ByteSet {
    match (Outline::of(expr, sets), toward) {
        (Outline { can_be_empty: true, .. }, _) => ByteSet::ALL,
        (outline, Toward::Ahead) => outline.first,
        (outline, Toward::Behind) => outline.last,
    }
}

/// What all matches of an expression have in common.
#[derive(Clone)]
struct Outline {
    first: ByteSet,
    last: ByteSet,
    can_be_empty: bool,
    /// Rarest first.
    required: Vec<Pair>,
}

impl Outline {
    const EMPTY: Self =
        Self { first: ByteSet::EMPTY, last: ByteSet::EMPTY, can_be_empty: true, required: vec![] };

    fn of(expr: &Expr, sets: &Sets) -> Self {
        let parts = expr.children().iter().map(|child| Self::of(child, sets));
        let mut outline = match expr {
            Expr::Set(set) => {
                let bytes = sets[*set].possible_bytes();
                let required = vec![[ByteSet::EMPTY.complement(), bytes]];
                return Self { first: bytes, last: bytes, can_be_empty: false, required };
            }
            Expr::Alternation(_) => parts.reduce(Self::or).unwrap_or(Self::EMPTY),
            _ => parts.fold(Self::EMPTY, Self::then),
        };
        match expr {
            Expr::Repeat(repeat, _) if repeat.min == 0 => outline = outline.or(Self::EMPTY),
            Expr::Repeat(repeat, _) if repeat.min > 1 => outline = outline.clone().then(outline),
            _ => {}
        }
        let rank = |it @ [a, b]: Pair| ((prior::chance(a) * prior::chance(b)).to_bits(), it);
        let mut ranked: Vec<_> = outline.required.into_iter().map(rank).collect();
        ranked.order();
        ranked.dedup();
        outline.required = ranked.iter().take(PAIRS_PER_MEMBER).map(|it| it.1).collect();
        outline
    }

    fn then(mut self, next: Self) -> Self {
        if !self.can_be_empty && !next.can_be_empty {
            self.required.push([self.last, next.first]);
        }
        self.required.extend(next.required);
        Self {
            first: if self.can_be_empty { self.first.union(next.first) } else { self.first },
            last: if next.can_be_empty { self.last.union(next.last) } else { next.last },
            can_be_empty: self.can_be_empty && next.can_be_empty,
            required: self.required,
        }
    }

    fn or(self, other: Self) -> Self {
        let (ours, theirs) = (self.required, other.required);
        let shared = ours.iter().copied().filter(|pair| theirs.contains(pair));
        let merged = ours.iter().zip(&theirs).map(|(a, b)| [a[0].union(b[0]), a[1].union(b[1])]);
        Self {
            first: self.first.union(other.first),
            last: self.last.union(other.last),
            can_be_empty: self.can_be_empty || other.can_be_empty,
            required: shared.chain(merged).take(PAIRS_PER_MEMBER).collect(),
        }
    }
}
