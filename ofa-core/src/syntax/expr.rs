//! The expression tree, and what can be read off it.

use super::{Look, Sets, Side};
use crate::ids::SetId;

#[derive(Clone, Debug)]
pub enum Expr {
    /// One byte or character of a set.
    Set(SetId),
    Look(Look),
    Group(usize, Box<Expr>),
    Concat(Vec<Expr>),
    /// Earlier branches win.
    Alternation(Vec<Expr>),
    Repeat(Repeat, Box<Expr>),
}

#[derive(Clone, Copy, Debug)]
pub struct Repeat {
    pub min: usize,
    pub max: Option<usize>,
    pub greed: Greed,
    /// Whether regex-syntax finds that the body is never empty. The regex crate shapes the loop
    /// by that verdict, and the shape decides priorities.
    pub always_advances: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Greed {
    Greedy,
    Lazy,
}

/// Bounds on the length of a match, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Width {
    pub min: usize,
    pub max: Option<usize>,
}

impl Width {
    pub const ZERO: Self = Self { min: 0, max: Some(0) };

    pub fn then(self, next: Self) -> Self {
        let max = self.max.zip(next.max).map(|(a, b)| a + b);
        Self { min: self.min + next.min, max }
    }

    pub fn or(self, other: Self) -> Self {
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Self { min: self.min.min(other.min), max }
    }

    pub fn fixed(self) -> Option<usize> {
        self.max.filter(|&max| max == self.min)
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

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Set(_) | Self::Look(_) => &[],
            Self::Group(_, body) | Self::Repeat(_, body) => std::slice::from_ref(body),
            Self::Concat(items) | Self::Alternation(items) => items,
        }
    }

    /// Visits this expression and all within it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// An upper bound on the NFA's states. Once this is within the limit, widths cannot overflow.
    pub fn size(&self) -> usize {
        let inner = self.children().iter().map(Self::size).fold(0, usize::saturating_add);
        match self {
            Self::Set(_) | Self::Look(_) => 1,
            Self::Group(..) => inner.saturating_add(2),
            Self::Concat(_) => inner,
            Self::Alternation(branches) => inner.saturating_add(branches.len()),
            Self::Repeat(repeat, _) => {
                let copies = repeat.max.unwrap_or(repeat.min).max(1);
                let splits = repeat.max.map_or(2, |max| max - repeat.min);
                inner.max(1).saturating_mul(copies).saturating_add(splits)
            }
        }
    }

    pub fn width(&self, sets: &Sets) -> Width {
        let inner = self.children().iter().map(|child| child.width(sets));
        match self {
            Self::Set(set) => sets[*set].width(),
            Self::Alternation(_) => inner.reduce(Width::or).unwrap_or(Width::ZERO),
            Self::Repeat(repeat, body) => {
                let body = body.width(sets);
                let max = body.max.zip(repeat.max).map(|(width, count)| width * count);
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

    /// Whether the empty string matches between these two neighbours.
    pub fn matches_empty(&self, before: Side, after: Side) -> bool {
        !self.requires(&|part| match part {
            Self::Set(_) => true,
            Self::Look(look) => !look.holds(before, after),
            _ => false,
        })
    }
}
