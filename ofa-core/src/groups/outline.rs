//! What a derive needs to know of a pattern, to find the group of each field.
//!
//! This file says which groups there are and where they stand. `contents` and `intent` add further methods.

use crate::ambiguity;
use crate::base::error::Error;
use crate::base::library::Library;
use crate::base::options::Haystack;
use crate::groups::fields::{self, Field, Presence};
use crate::groups::identifiers::normalized;
use crate::syntax::{Expr, Sets, Shared, Source, Syntax};

/// The groups of a valid pattern.
#[derive(Debug)]
pub struct Outline {
    /// The pattern for people to read: its references are written out, and its groups have no names.
    pub written_out: String,
    /// The line of each definition that the pattern uses.
    pub definitions: String,
    /// Each group from 1 on, with those that `{0}` keeps out of every match.
    pub numbered: Vec<OutlineGroups>,
    /// The groups of each name.
    pub named: Vec<NamedGroups>,
    /// The groups that stand in a definition.
    library_groups: Vec<usize>,
    /// The groups that hold a choice among single characters, which the tree has as one set.
    pub(super) unions: Vec<usize>,
    pub(super) syntax: Syntax,
    pub(super) sets: Sets,
    haystack: Haystack,
}

/// The groups that one field can take its text from.
#[derive(Clone, Debug)]
pub struct OutlineGroups {
    /// The numbers of the groups, ascending.
    pub numbers: Vec<usize>,
    /// Whether every match has one of them.
    pub is_certain: bool,
}

/// The groups that have one name.
#[derive(Clone, Debug)]
pub struct NamedGroups {
    /// The name as an identifier, as `groups` spells it.
    pub field: String,
    /// The groups of that name.
    pub groups: OutlineGroups,
}

impl Outline {
    /// Parses a pattern, and finds its groups.
    ///
    /// # Errors
    ///
    /// If the pattern is not valid, or is over a limit.
    pub fn new(
        pattern: &str,
        library: Option<&Library>,
        haystack: Haystack,
    ) -> Result<Self, Error> {
        let source = Source { pattern, library, haystack };
        let mut sets = Sets::default();
        let parsed = ambiguity::parse_as_written(source, &mut sets, &mut Shared::default())?;
        let syntax = parsed.syntax;
        let certain = fields::certain(syntax.as_written(), &Some);
        let numbered =
            |group| OutlineGroups { numbers: vec![group], is_certain: certain.contains(&group) };
        let named = |Field { groups, name, presence }| NamedGroups {
            field: name,
            groups: OutlineGroups { numbers: groups, is_certain: presence == Presence::Always },
        };
        Ok(Self {
            written_out: parsed.written_out,
            definitions: parsed.definitions,
            numbered: (1..syntax.names.len()).map(numbered).collect(),
            named: fields::fields(&syntax.names, syntax.as_written())?
                .into_iter()
                .map(named)
                .collect(),
            library_groups: parsed.library_groups,
            unions: parsed.unions,
            syntax,
            sets,
            haystack,
        })
    }

    /// Checks the groups that share a name, once it is known which are `listed` in a `Vec`.
    ///
    /// # Errors
    ///
    /// If one match can have two groups of one name that are not `listed`.
    pub fn check_names(
        &self,
        pattern: &str,
        library: Option<&Library>,
        listed: &[usize],
    ) -> Result<(), Error> {
        ambiguity::names::check(
            Source { pattern, library, haystack: self.haystack },
            &self.syntax,
            listed,
        )
    }

    /// Whether one match can have more than one text for these groups, which have one name.
    #[must_use]
    pub fn can_have_several(&self, groups: &[usize]) -> bool {
        let pairs = || {
            groups.iter().enumerate().flat_map(|(at, &a)| groups[..at].iter().map(move |&b| (a, b)))
        };
        groups.iter().any(|&group| self.is_repeated(group))
            || pairs().any(|(a, b)| !self.are_alternatives(a, b))
    }

    /// Whether one of these groups stands in a look-around.
    #[must_use]
    pub fn is_in_look_around(&self, groups: &[usize]) -> bool {
        let holds_one = |body: &Expr| groups.iter().any(|&group| has_group(body, group));
        self.syntax
            .as_written()
            .has_anywhere(&|part| matches!(part, Expr::Around(_, body) if holds_one(body)))
    }

    /// The groups whose name is this identifier, as rustc compares identifiers.
    #[must_use]
    pub fn find(&self, identifier: &str) -> Option<&OutlineGroups> {
        let wanted = normalized(identifier);
        self.named
            .iter()
            .find(|named| normalized(&named.field) == wanted)
            .map(|named| &named.groups)
    }

    /// Whether `group` stands in a definition, where the pattern does not show it.
    #[must_use]
    pub fn is_in_library(&self, group: usize) -> bool {
        self.library_groups.contains(&group)
    }

    /// The groups that have the same name as `group`, with `group` itself.
    #[must_use]
    pub fn namesakes(&self, group: usize) -> Option<&OutlineGroups> {
        self.named.iter().map(|named| &named.groups).find(|it| it.numbers.contains(&group))
    }

    /// The name of `group`.
    #[must_use]
    pub fn name(&self, group: usize) -> Option<&str> {
        self.syntax.names[group].as_deref()
    }

    /// Whether `group` and `other` hold the same pattern.
    #[must_use]
    pub fn are_alike(&self, group: usize, other: usize) -> bool {
        self.body(group).is_some() && self.body(group) == self.body(other)
    }

    /// Whether one match can pass through `group` more than once.
    #[must_use]
    pub fn is_repeated(&self, group: usize) -> bool {
        self.syntax.as_written().has_anywhere(&|part| {
            matches!(part, Expr::Repeat(repeat, body) if repeat.max != Some(1) && has_group(body, group))
        })
    }

    /// Whether `group` and `other` lie in different branches of one alternation.
    #[must_use]
    pub fn are_alternatives(&self, group: usize, other: usize) -> bool {
        self.syntax.as_written().has_anywhere(&|part| {
            let Expr::Alternation(branches) = part else { return false };
            let branch_of = |group| branches.iter().position(|it| has_group(it, group));
            branch_of(group).zip(branch_of(other)).is_some_and(|(own, other)| own != other)
        })
    }

    /// The body of `group`, unless `{0}` has dropped it. Group 0 is the whole pattern.
    pub(super) fn body(&self, group: usize) -> Option<&Expr> {
        let mut part = self.syntax.as_written();
        loop {
            match part {
                _ if group == 0 => return Some(part),
                Expr::Group(number, body) if *number == group => return Some(body),
                _ => part = part.parts().iter().find(|child| has_group(child, group))?,
            }
        }
    }
}

/// Whether `expr` is `group`.
pub(super) fn is_group(expr: &Expr, group: usize) -> bool {
    matches!(expr, Expr::Group(number, _) if *number == group)
}

/// Whether `expr` is or holds `group`.
pub(super) fn has_group(expr: &Expr, group: usize) -> bool {
    expr.has_anywhere(&|part| is_group(part, group))
}
