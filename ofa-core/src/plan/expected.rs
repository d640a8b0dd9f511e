//! What a type's pattern expects at each place, for the error of a text that does not match.

use super::automata::{Allowance, Anchor, Automata};
use super::engines::Basis;
use crate::base::ids::{Id, Interner, Member};
use crate::base::limits;
use crate::base::options::{CacheSize, Haystack, Settings};
use crate::base::part::Part;
use crate::groups::wording;
use crate::nfa::{LazyDfa, Purpose};
use crate::syntax::{Expr, Repeat, Sets};

/// The automaton that finds where a text stops matching, and what could have come there.
pub struct Expectations {
    /// Everything that can be expected. The last is the end of the input.
    pub all: Vec<Expectation>,
    /// Matches each prefix of a match, with every assertion taken to hold. The members that such a match names
    /// are indices into `all`.
    pub prefixes: Part<LazyDfa>,
    pub has_assertions: bool,
    pub basis: Basis,
}

/// One thing that a pattern can take, in words.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Expectation {
    pub what: String,
    /// The field that it would be a part of.
    pub field: Option<String>,
}

impl Expectations {
    /// Returns `None` for a pattern that is too large to have its NFA a third time.
    ///
    /// `field_of` gives the name of the field that takes a group.
    pub fn new<'f>(
        expr: &Expr,
        field_of: &dyn Fn(usize) -> Option<&'f str>,
        sets: Sets,
        haystack: Haystack,
        settings: &Settings,
    ) -> Option<Self> {
        if expr.size() > limits::EXPECTING_NFA_STATES {
            return None;
        }
        let mut marker = Marker { sets: &sets, field_of, all: Interner::default() };
        let prefixes = marker.mark(expr, None);
        let end = marker.name("the end".to_owned(), None);
        let all = marker.all.values().to_vec();
        let exprs = [Expr::concat([prefixes, end])];
        // Errors are rare, so the memory that was asked for the searches is not taken again.
        let cache = settings.cache.filter(|&size| size == CacheSize(0));
        let settings = &Settings { cache, ..settings.clone() };
        let automata = Automata::new(&exprs, sets, haystack, settings, Allowance::Generous);
        let prefixes = Part::new(automata.lazy_dfa(Anchor::Start, Purpose::Alternation(0)));
        let has_assertions = expr.has(&|part| matches!(part, Expr::Look(_) | Expr::Around(..)));
        Some(Self {
            all,
            basis: automata.into_basis(vec![prefixes.clone()]),
            prefixes,
            has_assertions,
        })
    }
}

/// Rewrites a pattern so that a match can end before each class, and then names what that class expects.
struct Marker<'a, 'f> {
    sets: &'a Sets,
    field_of: &'a dyn Fn(usize) -> Option<&'f str>,
    all: Interner<usize, Expectation>,
}

impl Marker<'_, '_> {
    /// An empty expression that names this expectation.
    fn name(&mut self, what: String, field: Option<&str>) -> Expr {
        let expectation = Expectation { what, field: field.map(str::to_owned) };
        Expr::Name(Member::new(self.all.intern(&expectation)))
    }

    /// Rewrites an expression that lies in `field`. Assertions are dropped.
    fn mark(&mut self, expr: &Expr, field: Option<&str>) -> Expr {
        match expr {
            Expr::Set(_) => self.sequence(std::slice::from_ref(expr), field),
            Expr::Concat(items) => self.sequence(items, field),
            Expr::Group(group, body) => self.mark(body, (self.field_of)(*group).or(field)),
            Expr::Alternation(branches) => {
                Expr::Alternation(branches.iter().map(|it| self.mark(it, field)).collect())
            }
            Expr::Repeat(Repeat { min, max, greed, .. }, body) => {
                Expr::repeat(self.mark(body, field), *min, *max, *greed)
            }
            Expr::Look(_) | Expr::Around(..) | Expr::Name(_) | Expr::Atomic(..) => Expr::EMPTY,
        }
    }

    /// Rewrites items in a row. Where fixed text begins, all of that text is expected.
    fn sequence(&mut self, items: &[Expr], field: Option<&str>) -> Expr {
        let sets = self.sets;
        let character = |item: &Expr| match item {
            Expr::Set(set) => wording::character(&sets[*set]),
            _ => None,
        };
        let mut marked = Vec::new();
        for (index, item) in items.iter().enumerate() {
            let Expr::Set(set) = item else {
                marked.push(self.mark(item, field));
                continue;
            };
            let begins_text = items[..index].last().and_then(character).is_none();
            let text: String =
                items[index..].iter().map_while(character).take_while(|_| begins_text).collect();
            let what = if text.chars().count() > 1 {
                format!("{text:?}")
            } else {
                wording::set(&sets[*set])
            };
            marked.push(Expr::Alternation(vec![item.clone(), self.name(what, field)]));
        }
        Expr::concat(marked)
    }
}
