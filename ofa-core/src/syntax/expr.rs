//! The expression tree, and what can be read off it.

use std::ops::Range;

use ofa_common::nfa::{Toward, Wanted};

use super::look::{Look, View};
use super::sets::{Set, Sets};
use super::width::Width;
use crate::base::ids::{Id, Member, OpenerId, SetId};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// One byte or character of a set.
    Set(SetId),
    Look(Look),
    /// It ends a branch of a set's alternation, and says whose match that is. It reads nothing.
    Name(Member),
    Around(Around, Box<Expr>),
    Group(usize, Box<Expr>),
    /// Only the tree as it was written has these. No automaton is built from one.
    Atomic(Atomic, Box<Expr>),
    Concat(Vec<Expr>),
    /// Earlier branches win.
    Alternation(Vec<Expr>),
    Repeat(Repeat, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atomic {
    Written(OpenerId),
    /// Its body has been rewritten, and so has one way through it at most.
    Settled,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repeat {
    pub min: usize,
    pub max: Option<usize>,
    pub greed: Greed,
    /// Whether regex-syntax finds that the body is never empty. The regex crate shapes the loop
    /// by that verdict, and the shape decides priorities.
    pub always_advances: bool,
}

/// Which count a repeat prefers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    /// The highest.
    Greedy,
    /// The lowest.
    Lazy,
}

/// Which of its matches at a position a branch takes in a lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TakenMatch {
    Longest,
    Preferred,
}

/// A look-ahead or a look-behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Around {
    pub toward: Toward,
    pub wanted: Wanted,
    /// That of its body.
    pub width: Width,
    /// Whether it was written with groups. Which way its body matches then matters, also where they have been dropped.
    pub has_groups: bool,
}

impl Around {
    /// One without groups.
    pub fn new(toward: Toward, wanted: Wanted, width: Width) -> Self {
        Self { toward, wanted, width, has_groups: false }
    }
}

impl Repeat {
    /// How often the body is written out.
    pub fn copies(&self) -> usize {
        self.max.unwrap_or(self.min).max(1)
    }
}

impl Expr {
    pub const EMPTY: Self = Self::Concat(Vec::new());

    pub fn concat(items: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for item in items {
            match item {
                Self::Concat(inner) => flat.extend(inner),
                item => flat.push(item),
            }
        }
        if flat.len() == 1 { flat.remove(0) } else { Self::Concat(flat) }
    }

    /// There is at least one branch.
    pub fn alternation(mut branches: Vec<Self>) -> Self {
        if branches.len() == 1 { branches.remove(0) } else { Self::Alternation(branches) }
    }

    pub fn repeat(body: Self, min: usize, max: Option<usize>, greed: Greed) -> Self {
        match (min, max) {
            (_, Some(0)) => Self::EMPTY,
            (1, Some(1)) => body,
            _ => Self::Repeat(
                Repeat { min, max, greed, always_advances: !body.can_be_empty() },
                Box::new(body),
            ),
        }
    }

    /// The same, which gives nothing back.
    pub fn atomic(self) -> Self {
        Self::Atomic(Atomic::Settled, Box::new(self))
    }

    /// The same, for a match that spans the input.
    #[cfg(feature = "derive")]
    pub fn whole(self) -> Self {
        Self::concat([Self::Look(Look::START), self, Self::Look(Look::END)])
    }

    #[cfg(feature = "derive")]
    pub fn renumber_groups(&mut self, new_number: &dyn Fn(usize) -> usize) {
        if let Self::Group(group, _) = self {
            *group = new_number(*group);
        }
        self.parts_mut().iter_mut().for_each(|part| part.renumber_groups(new_number));
    }

    /// What tells it from any other part, and is the same for all copies of a repeat.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// The children, or a look-around's body.
    pub fn parts(&self) -> &[Self] {
        if let Self::Around(_, body) = self { std::slice::from_ref(body) } else { self.children() }
    }

    /// As [`Self::parts`].
    pub fn parts_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Set(_) | Self::Look(_) | Self::Name(_) => &mut [],
            Self::Group(_, body)
            | Self::Atomic(_, body)
            | Self::Repeat(_, body)
            | Self::Around(_, body) => std::slice::from_mut(body),
            Self::Concat(items) | Self::Alternation(items) => items,
        }
    }

    pub fn without_groups(&self) -> Self {
        let parts = |items: &[Self]| items.iter().map(Self::without_groups).collect();
        match self {
            Self::Group(_, body) => body.without_groups(),
            Self::Atomic(atomic, body) => Self::Atomic(*atomic, Box::new(body.without_groups())),
            Self::Concat(items) => Self::Concat(parts(items)),
            Self::Alternation(branches) => Self::Alternation(parts(branches)),
            Self::Repeat(repeat, body) => Self::Repeat(*repeat, Box::new(body.without_groups())),
            Self::Around(around, body) => Self::Around(*around, Box::new(body.without_groups())),
            Self::Set(_) | Self::Look(_) | Self::Name(_) => self.clone(),
        }
    }

    /// The same, with every assertion and look-around taken to hold.
    #[cfg(feature = "derive")]
    pub fn without_assertions(&self) -> Self {
        fn clear(expr: &mut Expr) {
            if let Expr::Look(_) | Expr::Around(..) = expr {
                *expr = Expr::EMPTY;
            }
            expr.parts_mut().iter_mut().for_each(clear);
        }
        let mut expr = self.clone();
        clear(&mut expr);
        expr
    }

    /// Whether it has a look-behind, at any depth. An alphabet has turned those of one unit into assertions.
    pub fn looks_behind(&self) -> bool {
        self.has_anywhere(&|part| {
            matches!(part, Self::Around(Around { toward: Toward::Behind, .. }, _))
        })
    }

    /// The parts that make up a match. A look-around's body is none of them.
    pub fn children(&self) -> &[Self] {
        match self {
            Self::Set(_) | Self::Look(_) | Self::Name(_) | Self::Around(..) => &[],
            Self::Group(_, body) | Self::Atomic(_, body) | Self::Repeat(_, body) => {
                std::slice::from_ref(body)
            }
            Self::Concat(items) | Self::Alternation(items) => items,
        }
    }

    /// The items that follow one another in every match, seeing through groups.
    pub fn items(&self) -> Vec<&Self> {
        let (mut items, mut left) = (Vec::new(), vec![self]);
        while let Some(next) = left.pop() {
            match next {
                Self::Group(..) | Self::Concat(_) => left.extend(next.children().iter().rev()),
                item => items.push(item),
            }
        }
        items
    }

    /// Visits this expression and the parts of its matches.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// The same, and the bodies of look-arounds too.
    pub fn walk_all(&self, visit: &mut dyn FnMut(&Self)) {
        self.walk(&mut |part| {
            visit(part);
            if let Self::Around(_, body) = part {
                body.walk_all(visit);
            }
        });
    }

    /// Whether this or one of the parts of its matches passes a test.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }

    /// The same, in the bodies of look-arounds too.
    pub fn has_anywhere(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has_anywhere(test))
    }

    pub fn has_groups_in_look_around(&self) -> bool {
        self.has(&|part| matches!(part, Self::Around(around, _) if around.has_groups))
    }

    /// The tags of its groups, and of any between those.
    pub fn tags(&self) -> Range<usize> {
        let mut tags: Option<Range<usize>> = None;
        self.walk_all(&mut |part| {
            if let Self::Group(group, _) = part {
                let known = tags.clone().unwrap_or(2 * group - 2..2 * group);
                tags = Some(known.start.min(2 * group - 2)..known.end.max(2 * group));
            }
        });
        tags.unwrap_or_default()
    }

    /// Whether a group stands in it more than once, as one may after an atomic group or a loop has been rewritten.
    pub fn has_copied_groups(&self) -> bool {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut has_copy = false;
        self.walk_all(&mut |part| {
            // Each member of a set numbers its own groups, and a match passes only one.
            if let Self::Name(_) = part {
                seen.clear();
            }
            has_copy |= matches!(part, Self::Group(group, _) if !seen.insert(*group));
        });
        has_copy
    }

    /// How many members of a set its matches can name.
    pub fn names(&self) -> usize {
        let mut names = 0;
        self.walk(&mut |part| {
            if let Self::Name(member) = part {
                names = names.max(member.index() + 1);
            }
        });
        names
    }

    /// The parts as they are written, with each repeat's body once.
    pub fn written_size(&self) -> usize {
        let mut parts = 0;
        self.walk_all(&mut |_| parts += 1);
        parts
    }

    /// An upper bound on the NFA's states. Once this is within the limit, widths cannot overflow.
    pub fn size(&self) -> usize {
        let inner = self.children().iter().map(Self::size).fold(0, usize::saturating_add);
        match self {
            Self::Set(_) | Self::Look(_) | Self::Name(_) => 1,
            Self::Around(_, body) => body.size().saturating_add(2),
            Self::Group(..) | Self::Atomic(..) => inner.saturating_add(2),
            Self::Concat(_) => inner,
            Self::Alternation(branches) => inner.saturating_add(branches.len()),
            Self::Repeat(repeat, _) => {
                let splits = repeat.max.map_or(2, |max| max - repeat.min);
                inner.max(1).saturating_mul(repeat.copies()).saturating_add(splits)
            }
        }
    }

    pub fn width(&self, sets: &Sets) -> Width {
        self.measure(sets, Set::width)
    }

    /// The width where each set counts as one, whether it takes a character or a byte.
    pub fn width_in_chars(&self, sets: &Sets) -> Width {
        self.measure(sets, |_| Width { min: 1, max: Some(1) })
    }

    /// The width, if each set has the one that `of_set` gives.
    pub fn measure(&self, sets: &Sets, of_set: fn(&Set) -> Width) -> Width {
        let inner = self.children().iter().map(|child| child.measure(sets, of_set));
        match self {
            Self::Set(set) => of_set(&sets[*set]),
            Self::Alternation(_) => inner.reduce(Width::or).unwrap_or(Width::ZERO),
            Self::Repeat(repeat, body) => {
                let body = body.measure(sets, of_set);
                let max = body
                    .max
                    .and_then(|width| if width == 0 { Some(0) } else { Some(width * repeat.max?) });
                Width { min: body.min * repeat.min, max }
            }
            _ => inner.fold(Width::ZERO, Width::then),
        }
    }

    /// Whether every match passes through a part for which `test` holds.
    pub fn requires(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self)
            || match self {
                Self::Alternation(branches) => branches.iter().all(|branch| branch.requires(test)),
                Self::Repeat(repeat, _) if repeat.min == 0 => false,
                _ => self.children().iter().any(|child| child.requires(test)),
            }
    }

    pub fn requires_look(&self, look: Look) -> bool {
        self.requires(&|part| matches!(part, Self::Look(found) if *found == look))
    }

    /// Whether a match could be empty, if its assertions held.
    pub fn can_be_empty(&self) -> bool {
        !self.requires(&|part| matches!(part, Self::Set(_)))
    }

    /// Whether the empty string can match between these two neighbours.
    pub fn matches_empty(&self, before: View, after: View) -> bool {
        !self.requires(&|part| match part {
            Self::Set(_) => true,
            Self::Look(look) => !look.holds(before, after),
            _ => false,
        })
    }
}
