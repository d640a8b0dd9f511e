//! Rewrites sets of characters as sequences of sets of bytes.

use regex_syntax::utf8::Utf8Sequences;
use rustc_hash::FxHashMap;

use super::expr::Expr;
use super::factor;
use super::sets::{CharSet, Set, Sets};
use crate::base::byte_set::ByteSet;
use crate::base::ids::SetId;
use crate::base::limits::{self, Work};

impl CharSet {
    /// The encodings of the members outside ASCII, as one set of bytes for each position.
    pub fn encodings(&self) -> impl Iterator<Item = Vec<ByteSet>> {
        let scalar = |code: u32, nearest: char| char::from_u32(code).unwrap_or(nearest);
        self.ranges()
            .iter()
            .flat_map(move |&[start, end]| {
                Utf8Sequences::new(scalar(start, '\u{E000}'), scalar(end - 1, '\u{D7FF}'))
            })
            .map(|sequence| {
                sequence
                    .as_slice()
                    .iter()
                    .map(|range| ByteSet::range(range.start, range.end))
                    .collect()
            })
    }
}

/// Rewrites expressions so that they read UTF-8 byte by byte.
pub struct Lowering<'a> {
    sets: &'a mut Sets,
    /// The result for each set of characters that has been seen.
    lowered: FxHashMap<SetId, Expr>,
    /// How many more NFA states the results may have.
    states: Work,
}

impl<'a> Lowering<'a> {
    pub fn new(sets: &'a mut Sets) -> Self {
        let states = Work::new(limits::DETERMINIZED_NFA_STATES);
        Self { sets, lowered: FxHashMap::default(), states }
    }

    /// An equivalent of `expr` that has only sets of bytes, unless that is too large to determinize.
    pub fn lower(&mut self, expr: &Expr) -> Option<Expr> {
        Some(match expr {
            Expr::Set(set) => {
                let lowered = self.set(*set);
                self.states.spend(lowered.size());
                (!self.states.is_spent()).then_some(lowered)?
            }
            Expr::Look(_) | Expr::Name(_) => expr.clone(),
            Expr::Around(around, body) => Expr::Around(*around, Box::new(self.lower(body)?)),
            Expr::Group(group, body) => Expr::Group(*group, Box::new(self.lower(body)?)),
            Expr::Atomic(atomic, body) => Expr::Atomic(*atomic, Box::new(self.lower(body)?)),
            Expr::Repeat(repeat, body) => Expr::Repeat(*repeat, Box::new(self.lower(body)?)),
            Expr::Concat(items) => Expr::concat(self.lower_all(items)?),
            Expr::Alternation(branches) => Expr::Alternation(self.lower_all(branches)?),
        })
    }

    fn lower_all(&mut self, exprs: &[Expr]) -> Option<Vec<Expr>> {
        exprs.iter().map(|expr| self.lower(expr)).collect()
    }

    fn set(&mut self, id: SetId) -> Expr {
        let Set::Chars(chars) = &self.sets[id] else { return Expr::Set(id) };
        if let Some(lowered) = self.lowered.get(&id) {
            return lowered.clone();
        }
        let mut encodings: Vec<_> = chars.encodings().collect();
        if !chars.ascii.is_empty() {
            encodings.push(vec![chars.ascii]);
        }
        let mut step = |bytes| Expr::Set(self.sets.intern(&Set::Bytes(bytes)));
        let branches =
            encodings.into_iter().map(|bytes| Expr::concat(bytes.into_iter().map(&mut step)));
        let lowered = factor::alternation(branches.collect(), self.sets);
        self.lowered.insert(id, lowered.clone());
        lowered
    }
}
