//! The expression tree, and what can be read off it.
//!
//! The body of a look-around is tested, but is no part of a match. So there are two families of traversals:
//! `children`, `walk` and `has` stay out of such bodies, while `parts`, `walk_all` and `has_anywhere` enter
//! them.

use std::ops::Range;

use ofa_common::nfa::{Toward, Wanted};

use super::look::{Look, View};
use super::sets::{Set, Sets};
use super::width::Width;
use crate::base::ids::{Id, Member, OpenerId, SetId};

/// A pattern or a part of one. Flags have been applied, and characters and classes have become sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    /// One byte or character of a set.
    Set(SetId),
    /// An assertion about the two neighbours of a position, such as `\b`.
    Look(Look),
    /// Ends a branch of a set's alternation, and says which member has matched. It reads nothing.
    Name(Member),
    /// A look-around, and its body.
    Around(Around, Box<Expr>),
    /// A capturing group: its number, from 1, and its body.
    Group(usize, Box<Expr>),
    /// An atomic group. These are rewritten before any automaton is built.
    Atomic(Atomic, Box<Expr>),
    Concat(Vec<Expr>),
    /// A choice, in which earlier branches win.
    Alternation(Vec<Expr>),
    Repeat(Repeat, Box<Expr>),
}

/// How far an atomic group is through rewriting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Atomic {
    /// The group is as the pattern has it, at this opener.
    Written(OpenerId),
    /// The body has been rewritten, so that at most one path leads through it at any position.
    Settled,
}

/// The counts and the preference of a repeat. Without a `max`, it is a loop.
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
    /// The highest count.
    Greedy,
    /// The lowest count.
    Lazy,
}

/// Which of its matches at a position a branch takes in a lexer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TakenMatch {
    Longest,
    /// The leftmost-first match, which `find` would take.
    Preferred,
}

/// A look-ahead or a look-behind.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Around {
    pub toward: Toward,
    pub wanted: Wanted,
    /// The width of the body.
    pub width: Width,
    /// Whether the body was written with groups. If so, it matters by which path the body matches, even in
    /// a tree from which the groups have been dropped.
    pub has_groups: bool,
}

impl Around {
    /// A look-around without groups.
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

    /// The items in a row. Nested concatenations are flattened.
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

    /// A choice among the branches, of which there is at least one.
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

    /// Wraps this expression in an atomic group that needs no rewriting.
    pub fn atomic(self) -> Self {
        Self::Atomic(Atomic::Settled, Box::new(self))
    }

    /// Anchors this expression at both ends of the input.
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

    /// An identity for this node of the tree. All copies that a repeat makes of the node share it.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    /// The children, or the body of a look-around.
    pub fn parts(&self) -> &[Self] {
        if let Self::Around(_, body) = self { std::slice::from_ref(body) } else { self.children() }
    }

    /// The mutable form of [`Self::parts`].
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

    /// A copy in which each capturing group is replaced by its body.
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

    /// A copy in which every assertion and look-around is taken to hold.
    #[cfg(feature = "derive")]
    pub fn without_assertions(&self) -> Self {
        self.without(|part| matches!(part, Self::Look(_) | Self::Around(..)))
    }

    /// A copy in which the empty expression replaces each part that `is_dropped`.
    #[cfg(feature = "derive")]
    pub fn without(&self, is_dropped: fn(&Self) -> bool) -> Self {
        fn clear(expr: &mut Expr, is_dropped: fn(&Expr) -> bool) {
            if is_dropped(expr) {
                *expr = Expr::EMPTY;
            }
            expr.parts_mut().iter_mut().for_each(|part| clear(part, is_dropped));
        }
        let mut expr = self.clone();
        clear(&mut expr, is_dropped);
        expr
    }

    /// Whether there is a look-behind at any depth. After an alphabet has been chosen, those of one byte or
    /// character are assertions, and do not count.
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

    /// The branches of an alternation. Any other expression is its own only branch.
    pub fn branches(&self) -> &[Self] {
        if let Self::Alternation(branches) = self { branches } else { std::slice::from_ref(self) }
    }

    /// The items that follow one another in every match, seeing through groups.
    pub fn items(&self) -> Vec<&Self> {
        let mut items = Vec::new();
        let mut pending = vec![self];
        while let Some(next) = pending.pop() {
            match next {
                Self::Group(..) | Self::Concat(_) => pending.extend(next.children().iter().rev()),
                item => items.push(item),
            }
        }
        items
    }

    /// Visits this expression and its descendants, except in the bodies of look-arounds.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        for child in self.children() {
            child.walk(visit);
        }
    }

    /// Visits this expression and all its descendants, also in the bodies of look-arounds.
    pub fn walk_all(&self, visit: &mut dyn FnMut(&Self)) {
        self.walk(&mut |part| {
            visit(part);
            if let Self::Around(_, body) = part {
                body.walk_all(visit);
            }
        });
    }

    /// Whether this expression or a descendant passes a test, except in the bodies of look-arounds.
    pub fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.children().iter().any(|child| child.has(test))
    }

    /// Whether this expression or a descendant passes a test, also in the bodies of look-arounds.
    pub fn has_anywhere(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.parts().iter().any(|part| part.has_anywhere(test))
    }

    pub fn has_groups_in_look_around(&self) -> bool {
        self.has(&|part| matches!(part, Self::Around(around, _) if around.has_groups))
    }

    /// The smallest range that holds the tags of all groups in this expression.
    pub fn tags(&self) -> Range<usize> {
        let mut tags: Option<Range<usize>> = None;
        self.walk_all(&mut |part| {
            if let Self::Group(group, _) = part {
                let own = 2 * group - 2..2 * group;
                let known = tags.clone().unwrap_or(own.clone());
                tags = Some(known.start.min(own.start)..known.end.max(own.end));
            }
        });
        tags.unwrap_or_default()
    }

    /// Whether some group occurs more than once, as it may after an atomic group or a loop has been
    /// rewritten.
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

    /// How many members of a set the matches can name: one more than the highest [`Self::Name`].
    pub fn names(&self) -> usize {
        let mut names = 0;
        self.walk(&mut |part| {
            if let Self::Name(member) = part {
                names = names.max(member.index() + 1);
            }
        });
        names
    }

    /// The number of nodes in the tree. The body of a repeat counts once.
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

    /// Bounds on the length of a match, in bytes.
    pub fn width(&self, sets: &Sets) -> Width {
        self.measure(sets, Set::width)
    }

    /// The width where each set counts as one, whether it takes a character or a byte.
    pub fn width_in_chars(&self, sets: &Sets) -> Width {
        self.measure(sets, |_| Width { min: 1, max: Some(1) })
    }

    /// The width, if each set has the one that `of_set` gives.
    fn measure(&self, sets: &Sets, of_set: fn(&Set) -> Width) -> Width {
        let inner = self.children().iter().map(|child| child.measure(sets, of_set));
        match self {
            Self::Set(set) => of_set(&sets[*set]),
            Self::Alternation(_) => inner.reduce(Width::or).unwrap_or(Width::ZERO),
            Self::Repeat(repeat, body) => {
                let body = body.measure(sets, of_set);
                let max = match body.max {
                    Some(0) => Some(0),
                    longest => longest.zip(repeat.max).map(|(width, count)| width * count),
                };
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

    /// Whether some part reads a byte or a character.
    pub fn can_read(&self) -> bool {
        self.has(&|part| matches!(part, Self::Set(_)))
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
